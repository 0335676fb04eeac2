"""Maximum likelihood for a GEV whose location follows a growth curve."""

from dataclasses import dataclass

import numpy as np

from forecasting.extremes.likelihood import Likelihood
from forecasting.extremes.starts import starting_values
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import Curve

# Below -1 the likelihood has no maximum; above 1 a monthly peak has no mean.
SHAPE_BOUNDS = (-0.99, 1.5)
# Short series can have a second optimum toward either bound, so odd fits start again from these.
_RESTART_SHAPES = (-0.85, 0.0, 0.7)
_ORDINARY_SHAPES = (-0.45, 0.45)
_TOLERANCE = 1e-9
_MAX_STEPS = 300
_BATCH_VALUES = 24_000  # keeps the working arrays in the processor's cache


@dataclass(frozen=True)
class GevFits:
    """One row for each series. `theta` (beta, log scale, shape) is for the data over `size`."""

    theta: Array
    covariance: Array
    size: Array
    negative_log_likelihood: Array
    converged: Array


def likelihood_of(
    values: Array, t: Array, curve: Curve, extra: Array | None = None
) -> tuple[Likelihood, Array]:
    """The standardised problem, and the size each series was divided by."""
    known = np.isfinite(values)
    filled = np.where(known, values, 0.0)
    size = np.full(len(values), curve.size) if curve.size else filled.sum(1) / known.sum(1)
    columns = curve.columns(t) if extra is None else np.hstack([curve.columns(t), extra])
    problem = Likelihood(filled / size[:, None], known * 1.0, columns, curve.offset(t), curve.link)
    return problem, size


def fit_many(
    values: Array, t: Array, curve: Curve, *, extra: Array | None = None, gumbel: bool = False
) -> GevFits:
    """Fit each row of `values` (series, n; NaN in gaps) at times `t` (n).

    `extra` (n, j) adds columns to the curve's. `gumbel` holds the shape at 0.
    """
    problem, size = likelihood_of(values, t, curve, extra)
    step = max(_BATCH_VALUES // len(t), 1)
    parts = [
        _descend(problem.of_series(slice(at, at + step)), 0.0 if gumbel else None, gumbel)
        for at in range(0, len(values), step)
    ]
    theta, value, hessian, converged = (np.concatenate(part) for part in zip(*parts, strict=True))
    odd = ~converged | (theta[:, -1] < _ORDINARY_SHAPES[0]) | (theta[:, -1] > _ORDINARY_SHAPES[1])
    if odd.any() and not gumbel:
        rows = np.flatnonzero(odd)
        for shape in _RESTART_SHAPES:
            again = _descend(problem.of_series(rows), shape, gumbel)
            better = again[3] & (~converged[rows] | (again[1] < value[rows] - 1e-7))
            for best, candidate in zip((theta, value, hessian, converged), again, strict=True):
                best[rows[better]] = candidate[better]
    covariance, is_minimum = _invert(hessian, gumbel | on_bound(theta[:, -1]))
    value = value + problem.known.sum(axis=1) * np.log(size)
    return GevFits(theta, covariance, size, value, converged & is_minimum)


def on_bound(shape: Array) -> Array:
    return (shape <= SHAPE_BOUNDS[0]) | (shape >= SHAPE_BOUNDS[1])


def _hold_shape(matrix: Array, held: Array) -> None:
    matrix[held, -1, :] = matrix[held, :, -1] = 0
    matrix[held, -1, -1] = 1


def _invert(hessian: Array, held: Array) -> tuple[Array, Array]:
    """The covariance, and whether the Hessian shows a true minimum. A held shape has no error."""
    identity = np.eye(hessian.shape[1])
    _hold_shape(hessian, held)
    with np.errstate(all="ignore"):
        spread = np.sqrt(np.diagonal(hessian, axis1=1, axis2=2))
        scaling = spread[:, :, None] * spread[:, None, :]
        correlation = hessian / scaling
        is_minimum = np.isfinite(correlation).all(axis=(1, 2))
        correlation[~is_minimum] = identity
        is_minimum &= np.linalg.eigvalsh(correlation)[:, 0] > 1e-13
        correlation[~is_minimum] = identity
        covariance = np.linalg.inv(correlation) / scaling
    covariance[held, -1, -1] = 0
    covariance[~is_minimum] = np.nan
    return covariance, is_minimum


def _damping_metric(problem: Likelihood, theta: Array) -> Array:
    """Roughly the expected information, so that damping does not depend on units."""
    k = problem.columns.shape[1]
    rate = problem.location(theta[:, :k])[1] * np.exp(-theta[:, k : k + 1])
    metric = np.eye(k + 2) * problem.known.sum(axis=1)[:, None, None]
    metric[:, :k, :k] = problem.weighted_cross(problem.known * rate**2) + 1e-9 * np.eye(k)
    return metric


def _descend(
    problem: Likelihood, start_shape: float | None, gumbel: bool
) -> tuple[Array, Array, Array, Array]:
    """Damped Newton steps (Levenberg-Marquardt), each series dropping out as it converges."""
    with np.errstate(all="ignore"):
        theta = starting_values(problem, start_shape)
        metric = _damping_metric(problem, theta)
    value, gradient, hessian = problem.evaluate(theta)
    damping = np.full(len(theta), 1e-2)
    converged = np.zeros(len(theta), dtype=bool)
    rows = np.flatnonzero(np.isfinite(value))
    for _ in range(_MAX_STEPS):
        slope = gradient[rows]
        matrix = hessian[rows] + damping[rows, None, None] * metric[rows]
        shape = theta[rows, -1]
        held = gumbel | (on_bound(shape) & (slope[:, -1] * shape < 0))
        if held.any():
            _hold_shape(matrix, held)
            slope[held, -1] = 0
        try:
            step = np.linalg.solve(matrix, slope[..., None])[..., 0]
        except np.linalg.LinAlgError:
            step = (np.linalg.pinv(matrix) @ slope[..., None])[..., 0]
        gain = np.vecdot(step, slope)
        done = (gain >= 0) & (gain < _TOLERANCE) & (damping[rows] < 1)
        converged[rows[done]] = True
        going = ~done & (damping[rows] < 1e12)
        rows = rows[going]
        if not rows.size:
            break
        trial = theta[rows] - step[going]
        trial[:, -1] = trial[:, -1].clip(*SHAPE_BOUNDS)
        new_value, new_gradient, new_hessian = problem.of_series(rows).evaluate(trial)
        better = new_value <= value[rows]
        moved = rows[better]
        theta[moved], value[moved] = trial[better], new_value[better]
        gradient[moved], hessian[moved] = new_gradient[better], new_hessian[better]
        damping[rows] = np.where(better, damping[rows] / 8, np.maximum(damping[rows] * 6, 0.3))
    return theta, value, hessian, converged
