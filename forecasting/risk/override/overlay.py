"""A forecast moved to another typical peak in each year, with its spread and seasons kept."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array


class Move(NamedTuple):
    """Each year's peaks are multiplied by its `scale`, which is above zero, and get its `shift`."""

    scale: Array
    shift: Array


@dataclass(frozen=True, eq=False)
class _Moved(PeakDistribution):
    """`scale` and `shift` are (years, 1)."""

    base: PeakDistribution
    scale: Array
    shift: Array

    def highest(self, months: Array) -> Array:
        return self.base.highest(months) * self.scale.astype("f4") + self.shift.astype("f4")

    def month_samples(self) -> Array | None:
        if (samples := self.base.month_samples()) is None:
            return None
        return samples * self.scale[..., None].astype("f4") + self.shift[..., None].astype("f4")

    def swing(self) -> PeakDistribution:
        return replace(self, base=self.base.swing())

    def levels(self, target: Target) -> Array:
        return self.base.levels(target) * self.scale + self.shift

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        band = self.base.band(target, self.base.levels(target), interval)
        lower, upper = (end * self.scale + self.shift for end in (band.lower, band.upper))
        return Band(band.std_error * self.scale, lower, upper, band.name)


class _MovedFormula(_Moved):
    """For a base that has a formula. The overlays above tell the two apart by their class."""

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        return self.base.exceedance((limits - self.shift) / self.scale)

    def expected_overload(self, limits: Array, already: Array) -> Array:
        scale = self.scale[:, 0]
        own = (limits - self.shift) / self.scale
        return scale * self.base.expected_overload(own, already / scale)


def moved(forecast: Forecast, move: Move) -> Forecast:
    """The `move` ends with the forecast's last year. Any years before it stay as they are."""
    base, before = forecast.distribution, (len(forecast.years) - len(move.scale), 0)
    scale, shift = np.pad(move.scale, before, constant_values=1), np.pad(move.shift, before)
    kind = _Moved if type(base).exceedance is PeakDistribution.exceedance else _MovedFormula
    return replace(forecast, distribution=kind(base, scale[:, None], shift[:, None]))
