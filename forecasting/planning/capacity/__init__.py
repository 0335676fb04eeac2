"""Ratings: what they are, and how they reach a study from a file, a sheet or a flag."""
