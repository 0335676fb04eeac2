"""Files of temperatures."""
