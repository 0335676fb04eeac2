"""Peaks explained by the user's other columns, and the future of those columns.

statsmodels is slow to import, so it is imported inside the functions that need it.
"""
