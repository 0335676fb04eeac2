"""Temperatures: reading them, keeping them in a study, and what they explain."""
