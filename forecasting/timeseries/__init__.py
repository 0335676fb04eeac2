"""Building blocks that the time-series methods share.

SciPy, statsmodels, statsforecast and scikit-learn are slow to import, so each is imported
inside the function that needs it.
"""
