"""What a fleet has taught: a small value that every one of its substations is then fitted with."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forecasting.drift.hypotheses import Shares
from forecasting.drift.priors import Priors
from forecasting.numerics.arrays import Array


@dataclass(frozen=True)
class SharedCourse:
    """What the fleet's substations did together, in years of which the last ends before `end`.

    `weather` has a value for each past year. `growth` has one for each past year and then for each
    year ahead, and `error` is the standard error of that growth summed over 0, 1, 2... years ahead.
    """

    end: int
    weather: tuple[float, ...]
    growth: tuple[float, ...]
    error: tuple[float, ...]

    def weather_at(self, ends: Array) -> Array:
        """For years that end before these month numbers."""
        padded = (0, *self.weather, 0)
        return np.interp(self._place(ends) + 1, np.arange(len(padded)), padded)

    def growth_at(self, ends: Array) -> Array:
        return np.interp(self._place(ends), np.arange(len(self.growth)), self.growth)

    def error_at(self, ahead: Array) -> Array:
        return np.interp(ahead, np.arange(len(self.error)), self.error)

    @property
    def weather_spread(self) -> float:
        return float(np.sqrt(np.mean(np.square(self.weather))))

    def _place(self, ends: Array) -> Array:
        return (ends - self.end) / 12 + len(self.weather) - 1


class Slopes(NamedTuple):
    """A typical substation's log load for each °C of heat and of cold, and how those differ."""

    mean: tuple[float, ...]
    spread: tuple[float, ...]

    @classmethod
    def built_in(cls, priors: Priors) -> "Slopes":
        return cls((priors.weather_slope,) * 2, (priors.weather_slope_spread,) * 2)


@dataclass(frozen=True)
class Lessons:
    """`substations` is how many were learned from, and 0 for the built-in values.

    `shape` and `month_spread` are those of a typical substation's GEV.
    """

    substations: int
    shared: SharedCourse
    shares: Shares
    shape: float
    month_spread: float
    slopes: Slopes
