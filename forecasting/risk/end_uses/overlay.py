"""A forecast whose every peak is the highest hour of its peak day, end uses included."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.distributions.base import alike_months, moved_band
from forecasting.forecast import Forecast
from forecasting.numerics.arrays import Array
from forecasting.risk.end_uses.additions import Additions

_LEAST_SHARE = 1e-6  # so that every hour's load rises with the peak, and can be inverted


def highest_hour(peaks: Array, shares: Array, added: Array) -> Array:
    """The maximum over hours of `peaks` times `shares` plus `added`. Few hours can win."""
    top = peaks.max()
    if top == -np.inf:
        return peaks
    bottom = max(peaks.min(), 0)
    low, high = bottom * shares + added, top * shares + added
    # Loads are straight lines in the peak: one below another at both ends is below it throughout.
    first, last = low.argmax(), high.argmax()
    hours = np.flatnonzero((low > low[last]) & (high > high[first]))
    result = peaks * float(shares[first]) + float(added[first])
    for hour in {last, *hours} - {first}:
        np.maximum(result, peaks * float(shares[hour]) + float(added[hour]), out=result)
    return result


def peak_before(after: Array, shares: Array, added: Array) -> Array:
    """The inverse of `highest_hour`. The hours are the last axis of `shares` and `added`."""
    return ((after[..., None] - added) / np.maximum(shares, _LEAST_SHARE)).min(axis=-1)


@dataclass(frozen=True, eq=False)
class _WithEndUses(PeakDistribution):
    """`shares` are (12, 24), and `added` (years, 12, 24)."""

    base: PeakDistribution
    shares: Array
    added: Array

    @cached_property
    def _groups(self) -> list[tuple[Array, int]]:
        return list(alike_months(self.shares.T, *self.added.transpose(0, 2, 1)))

    @cached_property
    def _latest(self) -> dict[bytes, Array]:
        """The paths last asked for, as an assessment asks for the same ones several times."""
        return {}

    @property
    def _sampled(self) -> bool:
        return type(self.base).exceedance is PeakDistribution.exceedance

    def _raised(self, peaks: Array, month: int) -> Array:
        years = zip(peaks, self.added[:, month], strict=True)
        return np.array([highest_hour(row, self.shares[month], added) for row, added in years])

    def highest(self, months: Array) -> Array:
        if (peaks := self._latest.get(key := months.tobytes())) is not None:
            return peaks
        groups = [group for group in self._groups if (months & group[0]).any()] or self._groups[:1]
        parts = (self._raised(self.base.highest(months & group), at) for group, at in groups)
        peaks = next(parts)
        for part in parts:
            np.maximum(peaks, part, out=peaks)
        peaks.flags.writeable = False
        self._latest.clear()
        self._latest[key] = peaks
        return peaks

    def swing(self) -> PeakDistribution:
        return replace(self, base=self.base.swing())

    def levels(self, target: Target) -> Array:
        if len(self._groups) == 1:  # a rising function of the peak keeps its quantiles
            return self._raised(self.base.levels(target), 0)
        levels = super().levels(target)
        if self._sampled:
            return levels
        # The base has a formula, so only the change is sampled: no effect then shows as none.
        with np.errstate(invalid="ignore"):
            error = PeakDistribution.levels(self.base, target) - self.base.levels(target)
        return levels - np.where(np.isfinite(error), error, 0)

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        if self._sampled:  # the same answer, from paths that are already worked out
            return super().exceedance(limits)
        return self.base.exceedance(peak_before(limits, self.shares, self.added))

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        """The base's band, moved with the levels: the uptake is taken as known."""
        return moved_band(self.base, target, levels, interval)


def with_additions(forecast: Forecast, additions: Additions) -> Forecast:
    shares = np.maximum(additions.shares, _LEAST_SHARE)
    return replace(
        forecast,
        distribution=_WithEndUses(forecast.distribution, shares, additions.loads),
        warnings=forecast.warnings + additions.notes,
    )
