"""Ratings and the planning criterion: their grids, files and flags."""
