"""Temperatures lent to a substation's fit, and what they explain."""
