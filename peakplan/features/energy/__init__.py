"""Energy at risk, and its cost."""
