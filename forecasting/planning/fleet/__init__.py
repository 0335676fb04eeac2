"""A whole study at once: its ranking, and the methods' record on it."""
