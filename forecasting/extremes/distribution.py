"""Future peaks under the fixed-curve model, exact wherever a formula exists."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.distributions import Band, MonthlyPaths, PeakDistribution, Target
from forecasting.extremes import gev, intervals
from forecasting.extremes.levels import LevelProblem
from forecasting.extremes.model import GevModel
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.seasons import in_season

_PATHS = 8192
_STEPS = 600
_BAND_NAMES = {
    "delta": Message("95% confidence interval of the level, by the delta method"),
    "profile": Message("95% confidence interval of the level, by profile likelihood"),
    "bootstrap": Message("95% confidence interval of the level, by parametric bootstrap"),
}


@dataclass(frozen=True, eq=False)
class IndependentMonths(PeakDistribution):
    """`calendar` holds the month numbers forecast, as (years, 12)."""

    model: GevModel
    calendar: Array
    seed: int = 0

    @cached_property
    def _parameters(self) -> Array:
        """Location, scale and shape of each month, as (3, years, 12)."""
        parameters = np.empty((3, *self.calendar.shape))
        for fit in self.model.fits:
            held = in_season(fit.season, self.calendar)
            parameters[0, held] = fit.location(self.calendar[held])
            parameters[1, held], parameters[2, held] = fit.scale, fit.shape
        return parameters

    @cached_property
    def _paths(self) -> MonthlyPaths:
        random = np.random.default_rng(self.seed)
        evenly = -np.log(-np.log((np.arange(_PATHS) + 0.5) / _PATHS))
        peaks = [
            gev.from_gumbel(random.permutation(evenly), *month).astype(np.float32)
            for month in self._parameters.reshape(3, -1).T
        ]
        return MonthlyPaths(np.reshape(peaks, (*self.calendar.shape, _PATHS)))

    def highest(self, months: Array) -> Array:
        return self._paths.highest(months)

    def swing(self) -> PeakDistribution:
        """This model takes its curve and parameters as known, so all its spread is swing."""
        return self

    def levels(self, target: Target) -> Array:
        problem = LevelProblem.of(self.model, self.calendar, target)
        return _by_year(problem.levels(problem.best), target)

    def band(self, target: Target, levels: Array, interval: str) -> Band:
        problem = LevelProblem.of(self.model, self.calendar, target)
        cases = levels[target.months.any(axis=1)].ravel()
        if interval == "bootstrap":
            parts = intervals.bootstrap(problem, self.seed)
        else:
            parts = (intervals.profile if interval == "profile" else intervals.delta)(
                problem, cases
            )
        error, lower, upper = (_by_year(part, target) for part in parts)
        return Band(error, lower, upper, _BAND_NAMES[interval])

    def expected_overload(self, limits: Array, already: Array) -> Array:
        """The integral of the chance of each excess, out to a one-in-a-billion level."""
        reach = np.where(np.isfinite(limits), gev.level(1e-9, *self._parameters) - limits, 0)
        width = np.maximum(reach.max(axis=1) - already, 0)
        steps = (np.arange(_STEPS) + 0.5) / _STEPS  # cubed, to crowd them where the chance is high
        excess = already + width * steps[:, None] ** 3
        chance = -np.expm1(gev.log_cdf(limits + excess[..., None], *self._parameters).sum(axis=2))
        return already + width * (3 * steps**2 @ chance) / _STEPS

    def exceedance(self, limits: Array) -> tuple[Array, Array]:
        log_within = gev.log_cdf(limits, *self._parameters).sum(axis=1)
        return -np.expm1(log_within) + 0.0, -np.expm1(np.cumsum(log_within)) + 0.0


def _by_year(cases: Array, target: Target) -> Array:
    grid = np.full((len(target.months), len(target.exceedance)), -np.inf)
    grid[target.months.any(axis=1)] = cases.reshape(-1, len(target.exceedance))
    return grid
