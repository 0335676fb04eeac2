"""A straight line plus an offset for each calendar month."""

import numpy as np

from forecasting.numerics.arrays import Array


def trend_and_month_design(months: Array) -> Array:
    """Columns: 1, years since the first of these month numbers, then February to December."""
    years = (months - months[0]) / 12
    return np.column_stack([np.ones(len(months)), years, months[:, None] % 12 == np.arange(1, 12)])


def baseline(values: Array, steps: int = 0) -> Array:
    """Least squares through consecutive months (NaN for a gap), carried `steps` months on.

    A calendar month with no value takes the mean offset of the others.
    """
    time, known = np.arange(len(values) + steps), np.flatnonzero(np.isfinite(values))
    design = np.column_stack([time / 12, time[:, None] % 12 == np.arange(12)])
    solution = np.linalg.lstsq(design[known], values[known], rcond=None)[0]
    offsets, seen = solution[1:], np.isin(np.arange(12), known % 12)
    return solution[0] * time / 12 + np.where(seen, offsets, offsets[seen].mean())[time % 12]
