"""Known loads, transfers and scenarios, taken out of a history and laid over a forecast."""
