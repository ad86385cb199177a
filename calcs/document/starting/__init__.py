"""Starting a report file: first inputs, the examples, and a schema for editors."""
