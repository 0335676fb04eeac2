"""Faster and slower growth: within the default model, or laid over another method's forecast."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import SATURATING
from forecasting.settings import Growth, GrowthRate, Settings

_FASTEST = 50  # percent a year, either way: the most that a GrowthRate takes


def rate_around(central: float, old: GrowthRate | None = None) -> GrowthRate:
    """What a rate stated without a range means: the `old` range moved, or a point either way."""
    low, high = central - 1, central + 1
    if old:
        low, high = (round(end + central - old.central, 9) for end in (old.low, old.high))
    low, high = min(low, central), max(high, central)
    return GrowthRate(central, max(low, -_FASTEST), min(high, _FASTEST))


def faster(growth: Growth, extra: float) -> Growth:
    """For a method that takes growth into its model, with `extra` percent a year on top."""
    if not extra:
        return growth
    if growth.rate is None:
        return replace(growth, extra=_compound(growth.extra, 1 + extra / 100))
    return replace(growth, rate=_times(growth.rate, 1 + extra / 100))


def towards(stated: GrowthRate, end: float) -> tuple[GrowthRate, float]:
    """The rate, and the extra growth on top of it, that together come to stating `end` alone."""
    factor = (100 + end) / (100 + stated.central)
    return _times(rate_around(end), 1 / factor, digits=12), 100 * factor - 100


def _times(rate: GrowthRate, factor: float, digits: int = 9) -> GrowthRate:
    rates = (_compound(percent, factor, digits) for percent in (rate.central, rate.low, rate.high))
    return GrowthRate(*(min(max(percent, -_FASTEST), _FASTEST) for percent in rates))


def _compound(percent: float, factor: float, digits: int = 9) -> float:
    return round((100 + percent) * factor - 100, digits)


@dataclass(frozen=True, eq=False)
class _Grown(PeakDistribution):
    """`base` times a factor for each year, which fades to nothing as a peak nears the ceiling."""

    base: PeakDistribution
    factor: Array
    ceiling: float | None

    def _grow(self, peaks: Array) -> Array:
        if self.ceiling is None:
            return peaks * self.factor
        # A logistic curve with a higher rate: the odds of the load to the room left are scaled.
        used = np.clip(peaks / self.ceiling, 0, 1)
        return peaks * (self.factor / (1 + (self.factor - 1) * used))

    def highest(self, months: Array) -> Array:
        return self._grow(self.base.highest(months))

    def swing(self) -> PeakDistribution:
        return replace(self, base=self.base.swing())

    def levels(self, target: Target) -> Array:
        return self._grow(self.base.levels(target))

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        band = self.base.band(target, self.base.levels(target), interval)
        lower, upper = self._grow(band.lower), self._grow(band.upper)
        with np.errstate(invalid="ignore", divide="ignore"):
            stretch = np.nan_to_num((upper - lower) / (band.upper - band.lower), nan=1.0)
        return Band(stretch * band.std_error, lower, upper, band.name)


def grown(forecast: Forecast, extra: float) -> Forecast:
    """With `extra` percent a year on top, for a method that cannot take it into its model."""
    if not extra:
        return forecast
    horizon = forecast.horizon
    ahead = np.arange(len(horizon.years)) + (not horizon.starts_midyear)
    factor = ((1 + extra / 100) ** ahead[:, None]).astype(np.float32)
    ceiling = forecast.settings.growth.ceiling if _heeds_ceiling(forecast.settings) else None
    return replace(forecast, distribution=_Grown(forecast.distribution, factor, ceiling))


def _heeds_ceiling(settings: Settings) -> bool:
    if settings.method == "gev":
        return settings.growth.trend in SATURATING
    return settings.method in ("trend-saturating", "combination")
