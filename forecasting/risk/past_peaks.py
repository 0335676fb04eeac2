"""Recorded peaks as they would be at another year's load."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.inputs.quality.anomalies import find_anomalies
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import Season, in_season
from forecasting.risk.case import Case

_LEAST_YEARS = 3
_NEIGHBOURS = 7
_STEP = 1.15  # weather does not move a year's middle month by this factor from its trend
_GROSS_STEP = 1.5  # nor does a change in growth move it by this one
_COLUMNS = ["year", "recorded", "peak", "return_period"]


class PastPeaks(NamedTuple):
    """`table` is highest first. `stepped` years are left out of it: their whole load moved."""

    table: pd.DataFrame
    stepped: tuple[int, ...] = ()

    @classmethod
    def none(cls) -> "PastPeaks":
        return cls(pd.DataFrame(columns=_COLUMNS, dtype=float))


def brought_to(
    typical: float, case: Case, year: int, season: Season, *, monthly: bool = False
) -> PastPeaks:
    """Each whole year's swing about the trend of its time, around the `typical` peak of `year`.

    Known loads do not swing, as in the forecast. Return periods are Weibull's, (n + 1) / rank.
    `monthly` takes every month of the season.
    """
    first_month = case.settings.first_month
    held = in_season(season, first_month - 1 + np.arange(12))
    years, grid = case.underlying.by_year(first_month)
    grid, recorded = grid[:, held], case.history.by_year(first_month)[1][:, held]
    whole = np.isfinite(grid).all(axis=1) & (np.median(grid, axis=1) > 0)
    if whole.sum() < _LEAST_YEARS:
        return PastPeaks.none()
    years, grid, recorded = years[whole], grid[whole], recorded[whole]
    kept = _steady(case.underlying, first_month, years, grid)
    if not monthly:
        grid, recorded = (peaks.max(axis=1, keepdims=True) for peaks in (grid, recorded))
    ratios = (grid / _local_trend(years, np.median(grid, axis=1))[:, None])[kept].ravel()
    swinging = max(typical - _known_load(case, 12 * year + first_month - 1, held), 0)
    columns = {
        "year": np.repeat(years[kept], grid.shape[1]),
        "recorded": recorded[kept].ravel(),
        "peak": np.maximum(typical + swinging * (ratios / np.median(ratios) - 1), 0),
    }
    table = pd.DataFrame(columns).sort_values("peak", ascending=False, ignore_index=True)
    periods = (len(table) + 1) / np.arange(1, len(table) + 1)
    return PastPeaks(table.assign(return_period=periods), tuple(years[~kept].tolist()))


def _steady(history: PeakHistory, first_month: int, years: Array, grid: Array) -> Array:
    """Years that no step has taken off their trend. Annual peaks cannot tell a step from weather.

    To be off the trend is not enough, as a year also leaves it when growth slows.
    """
    every = np.ones(len(years), dtype=bool)
    if history.periods or grid.shape[1] < 3:
        return every
    middle = np.median(grid, axis=1)
    off = np.abs(np.log(middle / _local_trend(years, middle)))
    logs = np.log(np.where(history.peaks > 0, history.peaks, np.nan))
    months = history.start + np.array([at for at, _ in find_anomalies(logs, history.start)[1]])
    near_step = (np.abs(years[:, None] - (months - first_month + 1) // 12) <= 1).any(axis=1)
    steady = off <= np.log(np.where(near_step, _STEP, _GROSS_STEP))
    return steady if steady.sum() >= _LEAST_YEARS else every


def _known_load(case: Case, start: int, held: Array) -> float:
    """Of the changes that are more likely than not, in the year from month number `start`."""
    months = start + np.flatnonzero(held)
    likely = (change for change in case.changes if change.probability > 0.5)
    return float(sum(change.since(case.history.start, months).mean() for change in likely))


def _local_trend(years: Array, loads: Array) -> Array:
    """Theil and Sen's line through the nearest years' logarithms, which no freak year moves."""
    trend = []
    for year in years:
        near = np.argsort(np.abs(years - year), kind="stable")[:_NEIGHBOURS]
        x, y = years[near] - year, np.log(loads[near])
        earlier, later = np.triu_indices(len(near), 1)
        slope = np.median((y[earlier] - y[later]) / (x[earlier] - x[later]))
        trend.append(np.median(y - slope * x))
    return np.exp(trend)
