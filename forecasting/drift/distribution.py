"""Future peaks under the drifting-level model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.arrays import Array
from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.distributions.base import upper_quantiles
from forecasting.drift.growth import LevelPaths, simulate_levels
from forecasting.drift.model import DriftModel
from forecasting.drift.shocks import PATHS, Shocks, shocks_for
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.normal import NORMAL_95

# Months are drawn once. Each year takes them this many paths along, so years stay independent.
_STRIDE = 769


@dataclass(frozen=True, eq=False)
class DriftingPeaks(PeakDistribution):
    """`within` (12, paths) is each month's peak over the year's typical peak."""

    level: LevelPaths
    within: Array
    open_months: Array
    first_row: int
    shift: float = 0

    @classmethod
    def of(cls, model: DriftModel, horizon: Horizon) -> "DriftingPeaks":
        shocks = shocks_for(model.settings.seed, model.priors)
        within = _months(model, shocks)
        simulated = float(within.max(axis=0).mean())
        # A hot spell lifts neighbouring months together, so independent months overstate the
        # usual annual peak. The recorded annual peaks say where it really lies.
        excess = simulated if np.isnan(model.excess) else model.excess
        level = simulate_levels(model, shocks, excess)
        return cls(level, np.exp(within - simulated), horizon.open, int(not horizon.starts_midyear))

    @cached_property
    def _yearly(self) -> Array:
        logs = self.level.yearly(self.shift)[self.first_row :]
        return np.exp(logs, out=logs)

    @cached_property
    def _annual(self) -> Array:
        peaks = self._highest(self.open_months)
        peaks.flags.writeable = False
        return peaks

    def highest(self, months: Array) -> Array:
        return self._annual if np.array_equal(months, self.open_months) else self._highest(months)

    def _highest(self, months: Array) -> Array:
        peaks = np.empty((len(months), PATHS), dtype=np.float32)
        peaks[~months.any(axis=1)] = -np.inf
        tops: dict[bytes, Array] = {}
        for row in np.flatnonzero(months.any(axis=1)):
            key = months[row].tobytes()
            if key not in tops:
                tops[key] = np.tile(self.within[months[row]].max(axis=0), 2)
            start = _STRIDE * row
            np.multiply(self._yearly[row], tops[key][start : start + PATHS], out=peaks[row])
        return peaks

    def levels(self, target: Target) -> Array:
        wanted = target.months.any(axis=1)
        if target.one_month or not np.array_equal(target.months[wanted], self.open_months[wanted]):
            return super().levels(target)
        levels = np.full((len(target.months), len(target.exceedance)), -np.inf)
        for row in np.flatnonzero(wanted):
            levels[row] = upper_quantiles(self._annual[row : row + 1], target.exceedance)
        return levels

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        if self.level.ceiling is None:
            factor = np.exp(NORMAL_95 * self.level.error[self.first_row :])
            lower, upper = levels / factor, levels * factor
        else:
            lower, upper = (replace(self, shift=z).levels(target) for z in (-NORMAL_95, NORMAL_95))
        with np.errstate(invalid="ignore"):
            error = (upper - lower) / (2 * NORMAL_95)
        name = Message("95% interval of the level, from the error in today's load and growth rate")
        return Band(error, lower, upper, name)


def _months(model: DriftModel, shocks: Shocks) -> Array:
    """Each path has its own scale and shape, drawn from their errors."""
    within = np.empty((12, PATHS), dtype=np.float32)
    for tail in model.tails:
        shape = np.clip(tail.shape + tail.shape_error * shocks.tail[0], -0.6, 0.3)
        shape[np.abs(shape) < 1e-6] = 1e-6
        scale = tail.scale * np.exp(tail.scale_error * shocks.tail[1])
        values = np.expm1(shape * shocks.months[tail.months]) * (scale / shape) + tail.location
        offsets = model.parts.offsets[tail.months, None].astype(np.float32)
        within[tail.months] = values * tail.stretch[:, None].astype(np.float32) + offsets
    # The residuals' weighted mean is part of the yearly value, and so of the year effect.
    weights = model.parts.weights
    return within - (weights.astype(np.float32) @ within - float(weights @ model.parts.offsets))
