"""The two ranges of POE levels: everything that is uncertain, or the yearly swing alone."""

from dataclasses import dataclass

import numpy as np

from forecasting.distributions.base import Band, PeakDistribution, Target
from forecasting.messages import Message, unknown_choice
from forecasting.numerics.arrays import Array

POE_RANGES = {
    "all": Message("Everything that is uncertain"),
    "swing": Message("Year-to-year swing only"),
}


def check_range(poe_range: str) -> None:
    if poe_range not in POE_RANGES:
        raise unknown_choice(poe_range, POE_RANGES)


def range_note(poe_range: str) -> Message:
    """Names the range, for a caption."""
    if poe_range == "swing":
        return Message(
            "POE levels show only the swing from year to year around the central forecast. "
            "Risk, decisions and money still allow for everything that is uncertain."
        )
    return Message("POE levels allow for everything that is uncertain, including growth.")


@dataclass(frozen=True, eq=False)
class SwingLevels:
    """The levels of `swing`, moved so that their POE50 is that of the `whole` distribution.

        level(p) = whole(50) + swing(p) - swing(50)

    The swing is part of the whole, so no level lies further from POE50 than the whole's does.
    It has no paths and no probabilities, so that no risk can be worked out from it.
    """

    whole: PeakDistribution
    swing: PeakDistribution

    def levels(self, target: Target) -> Array:
        with_middle = target._replace(exceedance=np.append(target.exceedance, 0.5))
        whole, swing = self.whole.levels(with_middle), self.swing.levels(with_middle)
        middle, outer = whole[:, -1:], whole[:, :-1]
        with np.errstate(invalid="ignore"):
            moved = middle + (swing[:, :-1] - swing[:, -1:])
        moved = np.clip(moved, np.minimum(middle, outer), np.maximum(middle, outer))
        return np.where(np.isfinite(middle), moved, outer)

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        """The error of a level is the whole's. Without one, the band is the swing's own range."""
        own = self.whole.levels(target)
        band = self.whole.band(target, own, interval)
        if np.isnan(band.std_error[np.isfinite(own)]).all():
            return Band.of_peak(self.levels, target, levels)
        with np.errstate(invalid="ignore"):
            return band._replace(lower=levels + band.lower - own, upper=levels + band.upper - own)


@dataclass(frozen=True, eq=False)
class Scaled(PeakDistribution):
    """`base` times a `factor` for each year, as (years, 1)."""

    base: PeakDistribution
    factor: Array

    def highest(self, months: Array) -> Array:
        return self.base.highest(months) * self.factor
