"""Ratings on their way into a study: from a file, a sheet or a flag."""
