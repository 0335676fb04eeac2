"""A forecast curve with its bands, by the spline methods."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from forecasting.messages import FitError
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import NORMAL_95
from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.day_types import DAY_TYPES, is_type
from forecasting.shortterm.hourly.readings import HourlyLoad
from forecasting.shortterm.hourly.samples import sample_days
from forecasting.shortterm.hourly.spline import Spline, fit_spline

_ERROR_MONTHS = 24
_LEAST_ERRORS = 80  # days; fewer cannot place the 2.5% tails


@dataclass(frozen=True, eq=False)
class Curve:
    """`loads` is (24,). Each band is its lower and upper end, as (2, 24)."""

    loads: Array
    bands: Mapping[str, Array]
    spline: Spline | None = None


def recorded(load: HourlyLoad, month: np.datetime64, day_type: str, country: str) -> Array:
    """The month's days of one type, as (days, 24)."""
    return load.loads[(load.months == month) & is_type(load.days, day_type, country)]


def spline_curve(past: HourlyLoad, month: np.datetime64, day_type: str, choices: Choices) -> Curve:
    spline = fit_spline(sample_days(past, month, day_type, choices))
    ends = np.array([[-NORMAL_95], [NORMAL_95]])
    variances = {"residual": spline.residual_variance, "gsjs": spline.gsjs_variance}
    bands = {
        f"{of}-{estimator}": spline.curve + ends * np.sqrt(variance * (own + spline.leverage))
        for of, own in (("day", 1), ("mean", 0))
        for estimator, variance in variances.items()
    }
    return Curve(spline.curve, bands, spline)


@dataclass(frozen=True, eq=False)
class SplineForecaster:
    """Forecasts any month from the days before it, and remembers how far off it was."""

    load: HourlyLoad
    choices: Choices
    _errors: dict[np.datetime64, Array] = field(default_factory=dict)

    def held_out(self, months: Sequence[np.datetime64], day_type: str) -> dict[int, Curve]:
        """By position in `months`, for those that can be forecast."""
        curves = {}
        for at, month in enumerate(months):
            with suppress(FitError):
                curves[at] = self._curve(self.load.before(month), month, day_type)
        return curves

    def forecast(self, month: np.datetime64, day_type: str) -> Curve:
        return self._curve(self.load, month, day_type)

    def _curve(self, past: HourlyLoad, month: np.datetime64, day_type: str) -> Curve:
        curve = spline_curve(past, month, day_type, self.choices)
        errors = np.concatenate([self._missed(month - 1 - back) for back in range(_ERROR_MONTHS)])
        if np.isfinite(errors).sum(axis=0).min() < _LEAST_ERRORS:
            return curve
        band = curve.loads + _tails(errors) * _size(curve)
        return replace(curve, bands={"errors": band, **curve.bands})

    def _missed(self, month: np.datetime64) -> Array:
        """Every day's errors in a month, over the size of its curve."""
        if month not in self._errors:
            past, rows = self.load.before(month), [np.empty((0, 24))]
            for day_type in DAY_TYPES:
                with suppress(FitError):
                    curve = spline_curve(past, month, day_type, self.choices)
                    actual = recorded(self.load, month, day_type, self.choices.country)
                    rows.append((actual - curve.loads) / _size(curve))
            self._errors[month] = np.concatenate(rows)
        return self._errors[month]


def _tails(errors: Array) -> Array:
    """Each hour's ranked errors that a new one passes 2.5% of the time at most, as (2, 24)."""
    counts = np.isfinite(errors).sum(axis=0)
    outside = (counts + 1) // 40
    low, high = np.take_along_axis(
        np.sort(errors, axis=0), np.stack([outside - 1, counts - outside]), axis=0
    )
    # A run of growth can put every error on one side, but the band should hold its own curve.
    return np.stack([np.minimum(low, 0), np.maximum(high, 0)])


def _size(curve: Curve) -> float:
    return float(np.abs(curve.loads).mean())
