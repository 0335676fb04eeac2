"""Future peaks at chosen probabilities of exceedance."""
