"""A distribution without its first years."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.distributions.base import Band, PeakDistribution, Target
from forecasting.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class LaterYears(PeakDistribution):
    """Nothing that happens in the `skipped` years counts, not even towards "by then"."""

    base: PeakDistribution
    skipped: int

    def _padded(self, values: Array, fill: float) -> Array:
        front = np.full((self.skipped, *values.shape[1:]), fill, dtype=values.dtype)
        return np.concatenate([front, values])

    def _whole(self, target: Target) -> Target:
        return target._replace(months=self._padded(target.months, False))

    def highest(self, months: Array) -> Array:
        return self.base.highest(self._padded(months, False))[self.skipped :]

    def swing(self) -> PeakDistribution:
        return replace(self, base=self.base.swing())

    def month_samples(self) -> Array | None:
        samples = self.base.month_samples()
        return None if samples is None else samples[self.skipped :]

    def levels(self, target: Target) -> Array:
        return self.base.levels(self._whole(target))[self.skipped :]

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        band = self.base.band(self._whole(target), self._padded(levels, -np.inf), interval)
        kept = slice(self.skipped, None)
        return Band(band.std_error[kept], band.lower[kept], band.upper[kept], band.name)

    def expected_overload(self, limits: Array, already: Array) -> Array:
        whole = self._padded(limits, np.inf), self._padded(already, 0)
        return self.base.expected_overload(*whole)[self.skipped :]

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        each, by_then = self.base.exceedance(self._padded(limits, np.inf))
        return each[self.skipped :], by_then[self.skipped :]
