"""Future paths of a regression with ARIMA errors, with every parameter uncertain."""

import numpy as np

from forecasting.arima import arma
from forecasting.arima.likelihood import Estimate, Solution, restricted_log_likelihoods
from forecasting.extrapolation.paths import PATHS, scale_draws
from forecasting.numerics.arrays import Array

_CANDIDATES = 80
_KEPT = 20  # sets of ARMA coefficients; each needs its own factorisation of the whole horizon


def simulate(estimate: Estimate, rng: np.random.Generator) -> Array:
    """(future rows of the design, PATHS), conditional on the observed months."""
    parts = [_continue(solution, count, rng) for solution, count in _plausible(estimate, rng)]
    past, differences = (np.hstack(arrays) for arrays in zip(*parts, strict=True))
    return estimate.best.model.orders.integrate(past, differences)


def slope_draws(estimate: Estimate, rng: np.random.Generator) -> Array:
    """(columns of the design, PATHS)."""
    draws = [_unknowns(solution, count, rng)[0] for solution, count in _plausible(estimate, rng)]
    return np.hstack(draws)[len(estimate.best.model.gaps) :]


def _plausible(estimate: Estimate, rng: np.random.Generator) -> list[tuple[Solution, int]]:
    """Solutions and their numbers of paths, by importance resampling.

    A plain normal draw often lands where the data rule it out, as when AR and MA terms cancel.
    """
    model, (candidates, log_densities) = estimate.best.model, _candidates(estimate, rng)
    if len(candidates) < _KEPT:
        return [(estimate.best, PATHS)]
    log_weights = restricted_log_likelihoods(model, candidates) - log_densities
    weights = np.exp(log_weights - log_weights.max())
    weights = np.minimum(weights, weights.mean() * np.sqrt(len(weights)))  # none may dominate
    # Evenly spaced picks from an ordered list cover the range better than random ones.
    picks = np.searchsorted(np.cumsum(weights) / weights.sum(), (np.arange(_KEPT) + 0.5) / _KEPT)
    kept, repeats = np.unique(picks, return_counts=True)
    return [
        (Solution(model, coefficients), times * PATHS // _KEPT)
        for coefficients, times in zip(candidates[kept], repeats, strict=True)
    ]


def _candidates(estimate: Estimate, rng: np.random.Generator) -> tuple[Array, Array]:
    """Stationary normal draws of the coefficients around the estimate, and their log densities."""
    best = estimate.best
    if not (estimate.is_clear and best.coefficients.size):
        return np.empty(0), np.empty(0)
    half = rng.standard_normal((_CANDIDATES // 2, best.coefficients.size))
    root = np.linalg.cholesky(estimate.covariance)
    draws = np.array(sorted([*half, *-half], key=lambda draw: draw[0]))
    candidates = np.array([best.coefficients + root @ draw for draw in draws])
    usable = [arma.is_stationary(coefficients, best.model.orders) for coefficients in candidates]
    return candidates[usable], -(draws[usable] ** 2).sum(axis=1) / 2


def _unknowns(solution: Solution, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Draws of the gaps and slopes, and the size of each draw's shocks."""
    scales = scale_draws(solution.model.freedom, count, rng)
    errors = solution.unknowns_root @ rng.standard_normal((len(solution.unknowns), count))
    return solution.unknowns[:, None] + errors * scales, solution.shock_size * scales


def _continue(solution: Solution, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Each path's past with its gaps drawn, and its future differences."""
    model, known = solution.model, len(solution.whitened)
    design = model.orders.difference(model.design)
    unknowns, sizes = _unknowns(solution, count, rng)
    past = np.repeat(model.values[:, None], count, axis=1)
    past[model.gaps], slopes = np.split(unknowns, [len(model.gaps)])
    past_shocks = solution.whitened[:, -1:] - solution.whitened[:, :-1] @ unknowns
    shocks = np.vstack([past_shocks, sizes * rng.standard_normal((len(design) - known, count))])
    root = arma.covariance_root(solution.coefficients, model.orders, len(design))
    return past, design[known:] @ slopes + root[known:] @ shocks
