"""A substation's cyclic ratings, from its load curves and its transformers."""
