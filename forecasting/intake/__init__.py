"""Puts what was read from files into a study."""
