"""Block loads and load transfers: out of the history, and into the forecast."""
