"""The fleet's typical change from year to year, split into growth and weather.

    change[t] = growth[t] + shift[t] + weather[t] - weather[t-1] + sampling error

All four are normal, so the split is a Gaussian-process regression. It is averaged over a flat and
a trending fleet, and over mild, usual and wild weather.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forecasting.drift.decomposition import Decomposition
from forecasting.drift.lessons import SharedCourse
from forecasting.drift.priors import Priors
from forecasting.numerics.arrays import Array, known_median
from forecasting.numerics.normal import MAD_TO_SD
from forecasting.settings import MOST_YEARS

_AHEAD = MOST_YEARS + 1
_LONGEST = 40  # years
_NEARLY_WHOLE = 0.7
_TRIMMED = 1.5  # robust standard deviations; transfers and jumps lie beyond
_LEAST_SCATTER = 0.01
_WEATHERS = {0.5: 0.25, 1: 0.45, 2: 0.25, 4: 0.05}  # times the usual weather, and how likely


class _Trend(NamedTuple):
    share: float
    mean: float
    spread: float
    damping: float


class _Split(NamedTuple):
    score: float
    weather: Array
    growth: Array
    error: Array


def _trends(priors: Priors) -> tuple[_Trend, _Trend]:
    return (
        _Trend(1 - priors.trend_share, 0, priors.flat_spread, priors.flat_damping),
        _Trend(priors.trend_share, priors.own_growth, priors.trend_spread, priors.trend_damping),
    )


def flat_course(priors: Priors) -> SharedCourse:
    """With no fleet to follow."""
    nothing = np.full(0, np.nan)
    split = _split(nothing, nothing, _trends(priors)[0], priors.weather_noise, priors)
    return _course(0, [split])


def shared_course(fleet: Sequence[Decomposition], priors: Priors) -> SharedCourse:
    ends, counts = np.unique([parts.end for parts in fleet], return_counts=True)
    end = int(ends[counts == counts.max()][-1])
    changes, variances = _typical_changes(_yearly_values(fleet, end), priors)
    if not np.isfinite(changes).any():
        return flat_course(priors)
    splits = [
        _split(changes, variances, trend._replace(share=trend.share * share), noise, priors)
        for trend in _trends(priors)
        for noise, share in ((k * priors.weather_noise, p) for k, p in _WEATHERS.items())
    ]
    return _course(end, splits)


def _yearly_values(fleet: Sequence[Decomposition], end: int) -> Array:
    """(years, substations), each value in the nearest of the years that end before `end`."""
    values = np.full((_LONGEST, len(fleet)), np.nan)
    for at, parts in enumerate(fleet):
        rows = _LONGEST - 1 - (end - parts.ends + 6) // 12
        used = (rows >= 0) & (rows < _LONGEST) & (parts.seen > _NEARLY_WHOLE)
        values[rows[used], at] = parts.yearly[used]
    return values[np.isfinite(values).any(axis=1).argmax() :]


def _typical_changes(values: Array, priors: Priors) -> tuple[Array, Array]:
    """Each year's winsorised mean change, NaN if under two substations have one, and its variance.

    Unrelated series scatter widely about it, and so teach each other little.
    """
    changes = np.diff(values, axis=0)
    counts = np.isfinite(changes).sum(axis=1)
    changes[counts < 2] = np.nan
    if np.isnan(changes).all():
        return np.full(0, np.nan), np.full(0, np.nan)
    middle = known_median(changes)
    gaps = changes - middle[:, None]
    scatter = max(MAD_TO_SD * float(known_median(np.abs(gaps).reshape(1, -1))[0]), _LEAST_SCATTER)
    trimmed = np.nansum(gaps.clip(-_TRIMMED * scatter, _TRIMMED * scatter), axis=1)
    others = np.maximum(counts - 1, 1)
    return middle + trimmed / (others + 1), priors.fleet_sampling * scatter**2 / others


def _split(changes: Array, variances: Array, trend: _Trend, noise: float, priors: Priors) -> _Split:
    past, seen = len(changes), np.flatnonzero(np.isfinite(changes))
    years = np.arange(past + _AHEAD)
    of_growth = trend.spread**2 * trend.damping ** np.abs(years[:, None] - years)
    # Row t takes the weather of year t + 1 less that of year t.
    differences = np.diff(np.eye(past + 1), axis=0)[seen]
    of_changes = of_growth[np.ix_(seen, seen)] + noise**2 * differences @ differences.T
    of_changes += np.diag(priors.fleet_shift**2 + variances[seen])
    inverse, surprise = np.linalg.inv(of_changes), changes[seen] - trend.mean
    pull = inverse @ surprise
    score = np.log(trend.share) - 0.5 * (surprise @ pull + np.linalg.slogdet(of_changes)[1])
    growth = trend.mean + of_growth[:, seen] @ pull
    left = (of_growth - of_growth[:, seen] @ inverse @ of_growth[seen])[past:, past:]
    error = np.sqrt(np.diag(left.cumsum(axis=0).cumsum(axis=1)))
    weather = noise**2 * differences.T @ pull
    return _Split(float(score), weather, np.append(growth[0], growth), np.append(0, error))


def _course(end: int, splits: Sequence[_Split]) -> SharedCourse:
    """Rounded, so that the order of a sum does not change the value."""
    scores, *parts = (np.array(part) for part in zip(*splits, strict=True))
    weights = np.exp(scores - scores.max())
    averages = (np.average(part, axis=0, weights=weights).round(4) for part in parts)
    return SharedCourse(end, *(tuple(average.tolist()) for average in averages))
