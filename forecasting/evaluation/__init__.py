"""Backtests, and the scores by which methods are compared."""
