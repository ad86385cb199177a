"""The steps that are no formula: searches, readings of tables, and choices among cases."""
