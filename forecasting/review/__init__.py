"""Data findings, and their effect on the answer."""
