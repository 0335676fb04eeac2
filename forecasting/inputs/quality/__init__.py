"""Faults in a history, and the edits that settle them."""
