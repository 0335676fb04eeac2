"""Every substation, ranked by its first year at risk."""
