"""One module for each format of record."""
