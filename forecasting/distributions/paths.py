"""A distribution given as simulated months."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forecasting.distributions.base import PeakDistribution, Target
from forecasting.distributions.swing import Scaled
from forecasting.horizon import Horizon
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array

_LEAST_FACTOR = 1e-9  # a month that is not counted is -inf, and zero times that is not a number


@dataclass(frozen=True, eq=False)
class MonthlyPaths(PeakDistribution):
    """`peaks` is (years, 12, paths), with -inf for months before the end of the data.

    Paths mix the swing with every other doubt. So `measure_swing` gives the swing that the history
    shows, over the same years and at any level.
    """

    peaks: Array
    measure_swing: Callable[[], PeakDistribution] | None = None

    @classmethod
    def from_steps(cls, horizon: Horizon, steps: Array) -> "MonthlyPaths":
        """From (horizon.steps, paths): row 0 is the month after the last peak."""
        with np.errstate(over="ignore"):
            values = np.asarray(steps, dtype=np.float32)
        if not np.isfinite(values).all():
            raise FitError(
                Message("The forecast grows without limit. Shorten the horizon or change method.")
            )
        peaks = np.full((horizon.months.size, values.shape[1]), -np.inf, dtype=np.float32)
        peaks[-horizon.steps :] = np.maximum(values, 0)
        return cls(peaks.reshape(len(horizon.years), 12, -1))

    def highest(self, months: Array) -> Array:
        return np.array(
            [
                year[counted].max(axis=0, initial=-np.inf)
                for year, counted in zip(self.peaks, months, strict=True)
            ]
        )

    def swing(self) -> PeakDistribution:
        if self.measure_swing is None:
            return super().swing()
        measured = self.measure_swing()
        middle = Target(np.array([0.5]), np.isfinite(self.peaks[..., 0]))
        factor = self.levels(middle) / measured.levels(middle)
        return Scaled(measured, np.maximum(factor, _LEAST_FACTOR).astype(np.float32))
