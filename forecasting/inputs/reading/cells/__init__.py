"""Grids to tables: headers, and the numbers, dates and words in cells."""
