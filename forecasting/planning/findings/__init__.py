"""Faults in the data, weighed by what they do to a result."""
