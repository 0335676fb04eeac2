"""Files of cells, sites and daily curves, for the small-area forecast."""
