"""Rules that carry a monthly series on, and the sample paths around them."""
