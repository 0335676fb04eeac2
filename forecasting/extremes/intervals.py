"""Confidence intervals for return levels: delta method, profile likelihood and bootstrap."""

from functools import lru_cache

import numpy as np

from forecasting.distributions.base import CONFIDENCE
from forecasting.extremes.fitting import SHAPE_BOUNDS, likelihood_of
from forecasting.extremes.levels import LevelProblem
from forecasting.extremes.model import GevModel
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import NORMAL_95

BOOTSTRAP_SAMPLES = 1000
_OFF_SUPPORT = 1e6  # a finite stand-in, so that the optimiser's line search can step back

Interval = tuple[Array, Array, Array]


def delta(problem: LevelProblem, levels: Array) -> Interval:
    """Standard error, lower and upper end. Seasons are fitted apart, so their variances add."""
    gradient = problem.gradient(problem.best, levels)
    covariance = np.array([fit.covariance for fit in problem.model.fits])
    error = np.sqrt(np.einsum("csp,spq,csq->c", gradient, covariance, gradient))
    return error, levels - NORMAL_95 * error, levels + NORMAL_95 * error


def bootstrap(problem: LevelProblem, seed: int) -> Interval:
    """Percentiles of the levels refitted to series simulated from the model."""
    levels = problem.levels(_refits(problem.model, seed))
    lower, upper = np.quantile(levels, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
    return levels.std(axis=0, ddof=1), lower, upper


@lru_cache(maxsize=8)
def _refits(model: GevModel, seed: int) -> Array:
    random = np.random.default_rng(seed)
    thetas, converged = [], np.ones(BOOTSTRAP_SAMPLES, dtype=bool)
    for fit in model.fits:
        refits = fit.refit(fit.simulate(BOOTSTRAP_SAMPLES, random))
        thetas.append(refits.theta)
        converged &= refits.converged
    if converged.mean() < 0.8:
        raise FitError(
            Message("Too many bootstrap fits failed. Use the delta method, or a simpler trend.")
        )
    return np.stack(thetas, axis=1)[converged]


def profile(problem: LevelProblem, levels: Array) -> Interval:
    """The least and greatest level over the parameters a likelihood-ratio test would accept.

    An end the optimiser cannot confirm is NaN. The standard error is the delta method's.
    """
    error = delta(problem, levels)[0]
    region = _LikelihoodRegion(problem.model)
    lower, upper = (
        np.array([region.extreme(problem.case(at), side) for at in range(len(levels))])
        for side in (-1, 1)
    )
    return error, lower, upper


class _LikelihoodRegion:
    """Works in whitened steps from the optimum, where the region is nearly a ball."""

    def __init__(self, model: GevModel) -> None:
        self.best = np.array([fit.theta for fit in model.fits])
        values, vectors = np.linalg.eigh([fit.covariance for fit in model.fits])
        self.root = vectors * np.sqrt(values.clip(0))[:, None, :]
        self.likelihoods = [
            likelihood_of(
                fit.peaks[None],
                fit.predictors.year_index(fit.months),
                fit.predictors.curve,
                fit.predictors.extra(fit.months),
            )[0]
            for fit in model.fits
        ]
        self.last: tuple[bytes, float, Array] = (b"", 0.0, self.best)
        self.limit = self._misfit(np.zeros(self.best.size))[0] + NORMAL_95**2 / 2

    def _theta(self, step: Array) -> Array:
        return self.best + np.einsum("spq,sq->sp", self.root, step.reshape(self.best.shape))

    def _whiten(self, gradient: Array) -> Array:
        return np.einsum("spq,sp->sq", self.root, gradient).ravel()

    def _misfit(self, step: Array) -> tuple[float, Array]:
        if step.tobytes() != self.last[0]:
            pairs = zip(self.likelihoods, self._theta(step), strict=True)
            parts = [likelihood.evaluate(theta[None]) for likelihood, theta in pairs]
            value = min(float(sum(part[0][0] for part in parts)), _OFF_SUPPORT)
            slope = self._whiten(np.array([part[1][0] for part in parts]))
            self.last = (step.tobytes(), value, slope if value < _OFF_SUPPORT else step * value)
        return self.last[1:]

    def extreme(self, case: LevelProblem, side: int) -> float:
        from scipy.optimize import minimize

        centre = case.levels(self.best)
        direction = self._whiten(case.gradient(self.best, centre)[0])
        unit = side * float(np.linalg.norm(direction))

        def objective(step: Array) -> tuple[float, Array]:
            theta = self._theta(step)
            level = case.levels(theta)
            slope = self._whiten(case.gradient(theta, level)[0])
            return float(centre[0] - level[0]) / unit, -slope / unit

        inside = {
            "type": "ineq",
            "fun": lambda step: self.limit - self._misfit(step)[0],
            "jac": lambda step: -self._misfit(step)[1],
        }
        regular = {"type": "ineq", "fun": lambda step: self._theta(step)[:, -1] - SHAPE_BOUNDS[0]}
        for reach in (1.5, 0.5, 0.1):
            with np.errstate(all="ignore"):
                found = minimize(
                    objective,
                    reach * direction / unit,
                    jac=True,
                    method="SLSQP",
                    constraints=[inside, regular],
                    options={"ftol": 1e-6, "maxiter": 200},
                )
            if found.success and found.fun < 0 and self._misfit(found.x)[0] < self.limit + 1e-3:
                return float(centre[0] - found.fun * unit)
        return np.nan
