"""The report file in a browser, on loopback: as a form, or as a page that follows the file."""
