"""The report file: read it, link its calcs and run them."""
