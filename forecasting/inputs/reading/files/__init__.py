"""Bytes to grids of cells: encodings, delimited text and workbooks."""
