"""Suspect readings, and what the user decides about each."""
