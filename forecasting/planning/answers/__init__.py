"""What one substation's assessment comes to: its verdict and its return levels."""
