"""A workbook, read as a sheet with queries. It is a transcript and no proof. Nothing in it is executed or fetched."""
