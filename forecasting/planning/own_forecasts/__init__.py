"""The utility's own forecasts, set beside ours (Ramírez Jiménez, 2008, table 4.3)."""
