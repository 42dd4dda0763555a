"""The one reader of users' tables: from bytes to a grid of cells, and from that to the values of named columns."""
