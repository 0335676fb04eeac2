"""How a substation's peaks answer to heat and to cold.

    log peak = weather-free log peak + slope · (degrees - the calendar month's usual degrees)

Degrees are those by which a month's hottest day passes one knee, or its coldest is below another.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.drift.decomposition import OUTLYING, Decomposition, decompose
from forecasting.drift.lessons import Slopes
from forecasting.drift.priors import Priors
from forecasting.numerics.arrays import Array, known_median
from forecasting.peaks.climate import Climate
from forecasting.peaks.history import PeakHistory

LEAST_YEARS = 3
_KNEES = (0.6, 0.4)  # quantiles of the months' extremes, so that they suit any climate
_MOST_MISSING = 2  # months of a year that is replayed
_LEAST_MONTHS = 18
_CLEAR = 2.5  # standard errors; a fleet has many slopes, and some pass two by chance
_HARSH = 2 / 3  # the quantile of degrees from which a month's days speak for the peak season
_DAYS_APART = 0.004  # by which the slope over all harsh days may differ from that of the extremes


@dataclass(frozen=True, eq=False)
class Degrees:
    climate: Climate

    @classmethod
    def of(cls, history: PeakHistory) -> "Degrees | None":
        """None without monthly peaks and enough weather, some of it in their months."""
        if history.climate is None or history.periods:
            return None
        months = history.climate.months[np.isfinite(history.climate.extremes).all(axis=1)]
        shared = np.isin(months, history.months[history.peaks > 0]).sum()
        enough = len(months) >= 12 * LEAST_YEARS and shared >= _LEAST_MONTHS
        return cls(history.climate) if enough else None

    @cached_property
    def knees(self) -> Array:
        columns = zip(self.climate.extremes.T, _KNEES, strict=True)
        return np.array(
            [np.quantile(column[np.isfinite(column)], share) for column, share in columns]
        )

    def beyond_knees(self, warming: float = 0) -> Array:
        """(months, 2) of the whole record."""
        return np.maximum((self.climate.extremes + warming - self.knees) * [1, -1], 0)

    def usual(self, warming: float = 0) -> Array:
        """(12, 2) from January."""
        degrees = self.beyond_knees(warming)
        calendar = np.eye(12)[:, self.climate.months % 12]
        return calendar @ np.nan_to_num(degrees) / np.maximum(calendar @ np.isfinite(degrees), 1)

    @cached_property
    def _unusual(self) -> Array:
        return self.beyond_knees() - self.usual()[self.climate.months % 12]

    def unusual(self, months: Array) -> Array:
        """Degrees over the usual in these month numbers, on a last axis of 2. NaN if unknown."""
        at = months - self.climate.start
        inside = (at >= 0) & (at < len(self._unusual))
        return np.where(inside[..., None], self._unusual.take(at, axis=0, mode="clip"), np.nan)


@dataclass(frozen=True, eq=False)
class Response:
    """`slopes` and their `errors` are log load for each °C of heat, and of cold."""

    degrees: Degrees
    slopes: Array
    errors: Array

    def effect(self, months: Array) -> Array:
        """On the log peak of these month numbers. A month with no weather counts as usual."""
        return np.nan_to_num(self.degrees.unusual(months)) @ self.slopes

    def corrected(self, history: PeakHistory) -> PeakHistory:
        return replace(history, peaks=history.peaks * np.exp(-self.effect(history.months)))

    def decomposed(self, history: PeakHistory, priors: Priors) -> Decomposition:
        return replace(decompose(self.corrected(history), priors), weather_free=True)

    def replays(self, first_month: int) -> tuple[Array, Array]:
        """The record's planning years, and their effects as (years, 12); NaN with many gaps."""
        first, last = (self.degrees.climate.months[[0, -1]] - first_month + 1) // 12
        years = np.arange(first, last + 1)
        months = 12 * years[:, None] + first_month - 1 + np.arange(12)
        missing = np.isnan(self.degrees.unusual(months)).any(axis=2).sum(axis=1)
        usable = missing <= max(_MOST_MISSING, missing.min())
        return years, np.where(usable[:, None], self.effect(months), np.nan)

    def of_warming(self, warming: float) -> Array:
        """The mean effect on each calendar month, from January, of that many more °C."""
        return (self.degrees.usual(warming) - self.degrees.usual()) @ self.slopes


def own_slopes(parts: Decomposition, degrees: Degrees) -> Array:
    """(2, 2): the slopes from this substation alone, and their variances.

    They come from the residuals, so neither growth nor a transfer can pass for weather.
    """
    months = parts.ends[:, None] - 12 + np.arange(12)
    x = degrees.unusual(months)
    used = np.isfinite(parts.residuals) & np.isfinite(x).all(axis=2)
    limit = OUTLYING * parts.spread
    y = np.where(used, parts.residuals, 0).clip(-2 * limit, 2 * limit)
    x, y = _within(np.where(used[..., None], x, 0), used), _within(y[..., None], used)[..., 0]
    x, y = x[used], y[used]
    inverse = np.linalg.inv(x.T @ x + 1e-6 * np.eye(2))
    slopes = inverse @ x.T @ y
    errors = (y - x @ slopes).clip(-limit, limit)
    slopes += inverse @ x.T @ errors
    freedom = max(len(y) - used.any(axis=1).sum() - 13, 1)
    # A summer's peaks scatter more than an autumn's, so each month counts with its own error.
    scatter = (x.T * np.maximum(errors**2, np.median(errors**2))) @ x * len(y) / freedom
    variances = np.diag(inverse @ scatter @ inverse) + 1e-6 * np.diag(inverse) + 1e-8
    return _with_days(np.array([slopes, variances]), degrees)


def _within(values: Array, used: Array) -> Array:
    """Less each year's and each calendar month's mean."""
    for axis in (1, 0, 1, 0):
        counts = np.maximum(used.sum(axis=axis, keepdims=True), 1)[..., None]
        values = (values - values.sum(axis=axis, keepdims=True) / counts) * used[..., None]
    return values


def _with_days(monthly: Array, degrees: Degrees) -> Array:
    if degrees.climate.daily is None:
        return monthly
    beyond = np.nan_to_num(degrees.beyond_knees())
    harsh = beyond > np.quantile(beyond, _HARSH, axis=0)
    freedom, xx, xy, yy = (degrees.climate.daily * harsh[..., None]).sum(axis=0).T
    slopes = xy / np.maximum(xx, 1e-9)
    variances = (yy - slopes * xy) / np.maximum((freedom - 1) * xx, 1e-9) + _DAYS_APART**2
    precisions = np.array([1 / monthly[1], np.where(freedom > _LEAST_MONTHS, 1 / variances, 0)])
    total = precisions.sum(axis=0)
    return np.array([(precisions * [monthly[0], slopes]).sum(axis=0) / total, 1 / total])


def fleet_slopes(own: Sequence[Array], trust: float, priors: Priors) -> Slopes:
    """`own` has each substation's `own_slopes`. `trust` is the weight of what they show."""
    usual = Slopes.built_in(priors)
    if not own:
        return usual
    slopes, variances = np.transpose(own, (1, 2, 0))
    middle = known_median(slopes)
    between = np.maximum(slopes.var(axis=1) - known_median(variances), 0)
    mean = (1 - trust) * np.array(usual.mean) + trust * np.maximum(middle, 0)
    spread = np.sqrt((1 - trust) * np.square(usual.spread) + trust * between)
    return Slopes(tuple(mean.round(4).tolist()), tuple(spread.round(4).tolist()))


def respond(degrees: Degrees, own: Array, fleet: Slopes) -> Response | None:
    """Slopes drawn toward the fleet's. One that is unclear, or likelier nil, is nil."""
    (slopes, variances), mean, between = own, np.array(fleet.mean), np.square(fleet.spread)
    total = variances + between
    odds = slopes**2 / variances - (slopes - mean) ** 2 / total - np.log(total / variances)
    drawn = (slopes * between + mean * variances) / total
    responds = (odds > 0) & (slopes > _CLEAR * np.sqrt(variances))
    if not responds.any():
        return None
    return Response(degrees, drawn * responds, np.sqrt(variances * between / total) * responds)
