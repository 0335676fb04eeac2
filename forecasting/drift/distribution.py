"""Future peaks under the drifting-level model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.arrays import Array, known_median
from forecasting.distributions import Band, PeakDistribution, Target
from forecasting.distributions.base import upper_quantiles
from forecasting.drift.growth import LevelPaths, simulate_levels
from forecasting.drift.model import DriftModel
from forecasting.drift.response import Response
from forecasting.drift.shocks import MONTH_PATHS, PATHS, Shocks, shocks_for
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.normal import NORMAL_95

# Months are drawn once. Each year takes them this many paths along, so years stay independent.
_STRIDE = 769
_LATTICE, _LATTICE_STEP = 987, 610  # Fibonacci numbers, which spread pairs most evenly
_FREAK = 1.5  # monthly spreads from the usual annual excess


@dataclass(frozen=True, eq=False)
class DriftingPeaks(PeakDistribution):
    """`within` (12, draws) is each month's peak over the year's typical peak.

    `warmed` (years, 12) is the factor by which a warming climate moves each month.
    """

    level: LevelPaths
    within: Array
    open_months: Array
    warmed: Array | None = None
    shift: float = 0

    @classmethod
    def of(cls, model: DriftModel, horizon: Horizon) -> "DriftingPeaks":
        shocks = shocks_for(model.settings.seed, model.priors)
        ahead = (horizon.months[:, -1] + 1 - model.parts.end) / 12
        offsets = _offsets(model, float(ahead[0]))
        within = _months(model, shocks, offsets)[model.parts.columns_of(horizon.months[0])]
        simulated = float(within.max(axis=0).mean())
        excess, warmed = _excess(model, offsets, simulated), None
        if response := model.response:
            within = within + _weather(response, model.settings.first_month, shocks)
            with_weather = float(within.max(axis=0).mean())
            excess, simulated = excess + with_weather - simulated, with_weather
            if rate := model.settings.warming / 10:
                effects = np.array([response.of_warming(rate * years) for years in ahead])
                warmed = np.exp(effects[:, horizon.months[0] % 12], dtype=np.float32)
        level = simulate_levels(model, shocks, ahead, excess)
        return cls(level, np.exp(within - simulated), horizon.open, warmed)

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
        peaks[~months.any(axis=1)] = -np.inf
        tops: dict[bytes, Array] = {}
        for row in np.flatnonzero(months.any(axis=1)):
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
        for row in np.flatnonzero(wanted):
            levels[row] = upper_quantiles(self._annual[row : row + 1], target.exceedance)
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


def _offsets(model: DriftModel, first: float) -> Array:
    """For the planning year, in which the fit's first months come last, and so have grown."""
    offsets = model.parts.offsets
    if not model.parts.has_months:
        return offsets
    return offsets + model.state.mean(model.growth) * ((np.arange(12) < round(12 * first)) - first)


def _months(model: DriftModel, shocks: Shocks, offsets: Array) -> Array:
    """(columns, draws). Each draw has its own scale and shape, from their errors."""
    within = np.zeros((len(offsets), MONTH_PATHS), dtype=np.float32)
    for tail in model.tails:
        shape = np.clip(tail.shape + tail.shape_error * shocks.tail[0], -0.6, 0.3)
        shape[np.abs(shape) < 1e-6] = 1e-6
        scale = tail.scale * np.exp(tail.scale_error * shocks.tail[1])
        draws = shocks.months[np.flatnonzero(tail.columns)]
        values = np.expm1(shape * draws) * (scale / shape) + tail.location
        within[tail.columns] = values * tail.stretch[:, None].astype(np.float32)
    # The residuals' weighted mean is part of the yearly value, and so of the year effect.
    within -= model.parts.weights.astype(np.float32) @ within
    return within + offsets[:, None].astype(np.float32)


def _weather(response: Response, first_month: int, shocks: Shocks) -> Array:
    """(12, draws). Each draw is one year of the record, the same at every station that has it."""
    effects = response.replays(first_month)[1].astype(np.float32)
    usable = np.flatnonzero(np.isfinite(effects[:, 0]))
    years = (shocks.weather[0] * len(effects)).astype(int)
    others = usable[(shocks.weather[1] * len(usable)).astype(int)]
    return effects[np.where(np.isin(years, usable), years, others)].T


def _excess(model: DriftModel, offsets: Array, simulated: float) -> float:
    """The log of the typical annual peak over the yearly value.

    A hot spell lifts neighbouring months together, so independent months overstate it, and the
    recorded years say where it really lies. A freak year belongs in the tail and not in the middle.
    """
    parts, priors = model.parts, model.priors
    departures = model.by_month(parts.residuals + offsets)
    lead = (model.settings.first_month - 1 - model.history.start) % 12
    whole = (len(departures) - lead) // 12
    excesses = departures[lead : lead + 12 * whole].reshape(whole, 12).max(axis=1)
    known = np.isfinite(excesses)
    if not known.any():
        return simulated
    usual, limit = known_median(excesses[None])[0], _FREAK * parts.spread
    weights = parts.recency[-whole:][known]
    total = weights @ excesses[known].clip(usual - limit, usual + limit)
    return float(total + priors.excess_years * simulated) / float(
        weights.sum() + priors.excess_years
    )
