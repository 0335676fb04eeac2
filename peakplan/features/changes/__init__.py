"""Block loads, load transfers and scenarios."""
