"""Whether a new load fits: at a substation, at every level above it, and nearby."""
