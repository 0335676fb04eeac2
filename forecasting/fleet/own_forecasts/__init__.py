"""The utility's own forecasts, set against ours."""
