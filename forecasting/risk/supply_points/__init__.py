"""A supply point's history, and what it inherits from the substations that it feeds."""
