"""Recorded peaks as they would be at another year's load."""

import numpy as np
import pandas as pd

from forecasting.arrays import Array
from forecasting.history import PeakHistory
from forecasting.seasons import Season, in_season

_LEAST_YEARS = 3
_NEIGHBOURS = 7


def brought_to(
    typical: float, history: PeakHistory, first_month: int, season: Season, *, monthly: bool
) -> pd.DataFrame:
    """Each whole year's peak over the trend of its time, scaled to a median of `typical`.

    Highest first, with Weibull's return periods: (n + 1) / rank. `monthly` takes every month.
    """
    years, grid = history.by_year(first_month)
    grid = grid[:, in_season(season, first_month - 1 + np.arange(12))]
    whole = np.isfinite(grid).all(axis=1)
    years, grid = years[whole], grid[whole]
    peaks = grid if monthly else grid.max(axis=1, keepdims=True)
    usual = np.median(peaks, axis=1)
    years, peaks, usual = years[usual > 0], peaks[usual > 0], usual[usual > 0]
    if len(years) < _LEAST_YEARS:
        return pd.DataFrame(columns=["year", "recorded", "peak", "return_period"], dtype=float)
    ratios = (peaks / np.exp(_local_trend(years, np.log(usual)))[:, None]).ravel()
    columns = {
        "year": np.repeat(years, peaks.shape[1]),
        "recorded": peaks.ravel(),
        "peak": typical * ratios / np.median(ratios),
    }
    table = pd.DataFrame(columns).sort_values("peak", ascending=False, ignore_index=True)
    return table.assign(return_period=(len(table) + 1) / np.arange(1, len(table) + 1))


def _local_trend(years: Array, values: Array) -> Array:
    """Theil and Sen's line through each year's nearest, which one freak year does not move."""
    trend = []
    for year in years:
        near = np.argsort(np.abs(years - year), kind="stable")[:_NEIGHBOURS]
        x, y = years[near] - year, values[near]
        one, other = np.triu_indices(len(near), 1)
        slope = np.median((y[one] - y[other]) / (x[one] - x[other]))
        trend.append(np.median(y - slope * x))
    return np.array(trend)
