"""The methods side by side, scored on held-out years."""
