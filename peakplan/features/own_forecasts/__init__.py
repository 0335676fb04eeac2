"""The utility's own forecasts, beside ours."""
