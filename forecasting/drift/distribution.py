"""Future peaks under the drifting-level model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.distributions.base import upper_quantiles
from forecasting.drift.growth import LevelPaths, simulate_levels
from forecasting.drift.model import DriftModel
from forecasting.drift.shocks import MONTH_PATHS, PATHS, Shocks, shocks_for
from forecasting.drift.within_year import (
    annual_excess,
    month_departures,
    planning_year_offsets,
    replayed_weather,
)
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import NORMAL_95

# Months are drawn once. Each year takes them this many paths along, so years stay independent.
_STRIDE = 769
_LATTICE, _LATTICE_STEP = 987, 610  # Fibonacci numbers, which spread pairs most evenly


@dataclass(frozen=True, eq=False)
class DriftingPeaks(PeakDistribution):
    """peak[t, m] = exp(level[t] + year[t]) within[m] warmed[t, m], in the history's unit.

    `within` (12, draws) is each month's peak over the year's typical peak.
    `warmed` (years, 12) is the factor by which a warming climate moves each month.
    """

    model: DriftModel
    horizon: Horizon
    level: LevelPaths
    within: Array
    open_months: Array
    warmed: Array | None = None
    shift: float = 0

    @classmethod
    def of(cls, model: DriftModel, horizon: Horizon) -> "DriftingPeaks":
        return cls._simulated(model, horizon, shocks_for(model.settings.seed, model.priors))

    def swing(self) -> "DriftingPeaks":
        """Only the year effect, the months and the weather vary. The GEVs are as estimated."""
        shocks = shocks_for(self.model.settings.seed, self.model.priors)
        exact = replace(shocks, tail=np.zeros_like(shocks.tail))
        peaks = self._simulated(self.model, self.horizon, exact)
        return replace(peaks, level=self.level.known(self.model, shocks))

    @classmethod
    def _simulated(cls, model: DriftModel, horizon: Horizon, shocks: Shocks) -> "DriftingPeaks":
        ahead = (horizon.months[:, -1] + 1 - model.parts.end) / 12
        offsets = planning_year_offsets(model, float(ahead[0]))
        within = month_departures(model, shocks, offsets)[model.parts.columns_of(horizon.months[0])]
        simulated = float(within.max(axis=0).mean())
        excess, warmed = annual_excess(model, offsets, simulated), None
        if response := model.response:
            within = within + replayed_weather(response, model.settings.first_month, shocks)
            with_weather = float(within.max(axis=0).mean())
            excess, simulated = excess + with_weather - simulated, with_weather
            if rate := model.settings.warming / 10:
                effects = np.array([response.of_warming(rate * years) for years in ahead])
                warmed = np.exp(effects[:, horizon.months[0] % 12], dtype=np.float32)
        level = simulate_levels(model, shocks, ahead, excess)
        return cls(model, horizon, level, np.exp(within - simulated), horizon.open, warmed)

    @cached_property
    def _yearly(self) -> Array:
        logs = self.level.yearly(self.shift)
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
        counted = months.any(axis=1)
        peaks[~counted] = -np.inf
        tops: dict[bytes, Array] = {}
        for row in np.flatnonzero(counted).tolist():
            key = months[row].tobytes()
            if key not in tops or self.warmed is not None:
                within = (
                    self.within if self.warmed is None else self.within * self.warmed[row, :, None]
                )
                tops[key] = np.tile(within[months[row]].max(axis=0), PATHS // MONTH_PATHS + 1)
            start = _STRIDE * row % MONTH_PATHS
            np.multiply(self._yearly[row], tops[key][start : start + PATHS], out=peaks[row])
        return peaks

    def month_samples(self) -> Array:
        """Even quantiles of the level and of the month, paired on a lattice."""
        yearly, within = _even(self._yearly), _even(self.within)
        samples = yearly[:, None] * within[:, np.arange(_LATTICE) * _LATTICE_STEP % _LATTICE]
        return samples if self.warmed is None else samples * self.warmed[..., None]

    def levels(self, target: Target) -> Array:
        wanted = target.months.any(axis=1)
        if target.one_month or not np.array_equal(target.months[wanted], self.open_months[wanted]):
            return super().levels(target)
        levels = np.full((len(target.months), len(target.exceedance)), -np.inf)
        peaks = self._annual if wanted.all() else self._annual[wanted]
        levels[wanted] = upper_quantiles(peaks, target.exceedance)
        return levels

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        if self.level.ceiling is None:
            factor = np.exp(NORMAL_95 * self.level.error)
            lower, upper = levels / factor, levels * factor
        else:
            lower, upper = (replace(self, shift=z).levels(target) for z in (-NORMAL_95, NORMAL_95))
        with np.errstate(invalid="ignore"):
            error = (upper - lower) / (2 * NORMAL_95)
        name = Message("95% interval of the level, from the error in today's load and growth rate")
        return Band(error, lower, upper, name)


def _even(draws: Array) -> Array:
    """Means of equal slices of each row's ranked draws, so that the last holds the whole tail."""
    edges = np.arange(_LATTICE + 1) * draws.shape[1] // _LATTICE
    return np.add.reduceat(np.sort(draws, axis=1), edges[:-1], axis=1) / np.diff(edges).astype("f4")
