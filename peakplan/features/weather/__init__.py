"""The correction of the history for weather."""
