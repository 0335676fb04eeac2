"""A table of ratings: what each column is, and the capacities in each row."""
