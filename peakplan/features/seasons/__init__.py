"""The planning year and its seasons."""
