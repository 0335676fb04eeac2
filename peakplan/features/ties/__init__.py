"""The ties over which neighbours can take each other's load."""
