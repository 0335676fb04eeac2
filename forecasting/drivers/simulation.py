"""Future peaks, given paths of the drivers. Coefficients and the errors' size are uncertain."""

from collections.abc import Mapping

import numpy as np

from forecasting.drivers.cointegration import lagging_changes
from forecasting.drivers.least_squares import LeastSquares
from forecasting.drivers.model import DriverModel
from forecasting.extrapolation.paths import PATHS, scale_draws
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array


def regression_paths(
    model: DriverModel, drivers: Mapping[str, Array], steps: int, rng: np.random.Generator
) -> Array:
    """(steps, PATHS). AR(1) errors go on from the last month that was fitted."""
    fit, memory = model.fit, model.fit.memory
    scales = scale_draws(fit.freedom, PATHS, rng)
    slopes = fit.slope_draws(memory, scales, rng)
    paths = slopes[0] + _sum_of_terms(model, drivers, slopes[1:], steps)[1:]
    last = np.flatnonzero(fit.used)[-1]
    error = fit.values[last] - fit.matrix[last] @ slopes
    sizes, carried = fit.error_size(memory) * scales, memory ** (len(fit.values) - last)
    for month in paths:
        error = carried * error + np.sqrt(1 - carried**2) * sizes * rng.standard_normal(PATHS)
        month += error
        carried = memory
    return model.as_peaks(paths)


def correction_paths(
    model: DriverModel,
    correction: LeastSquares,
    drivers: Mapping[str, Array],
    steps: int,
    rng: np.random.Generator,
) -> Array:
    """(steps, PATHS). Each month closes part of the gap to the long-run relation."""
    lags, width = model.choices.lags, 1 + len(model.drivers)
    first_lag = len(correction.slopes) - lags * width
    if not _settles(correction.slopes[:1], correction.slopes[first_lag::width, None]).all():
        raise FitError(
            Message("The peaks do not return to what the drivers predict. Use another form.")
        )
    scales = scale_draws(correction.freedom, PATHS, rng)
    long = model.fit.slope_draws(model.fit.memory, scales, rng)
    short = correction.slope_draws(0.0, scales, rng)
    short[0] = np.clip(short[0], -2, 0)  # beyond these, paths explode
    if lags:
        short[:, ~_settles(short[0], short[first_lag::width])] = correction.slopes[:, None]
    targets = long[0] + _sum_of_terms(model, drivers, long[1:], steps)
    paths = np.diff(_sum_of_terms(model, drivers, short[1:], steps), axis=0)
    paths += correction.error_size(0.0) * scales * rng.standard_normal(paths.shape)
    echoes = short[first_lag:].reshape(lags, width, PATHS)
    # The latest first. A change that is not on record counts as none.
    recent = np.nan_to_num(lagging_changes(model.fit, width - 1)[::-1][:lags, :, None])
    recent, level = np.repeat(recent, PATHS, axis=2), model.fit.values[-1]
    moves = [np.diff(term.scaled(drivers[term.name]), axis=0) for term in model.drivers if lags]
    for step, (month, target) in enumerate(zip(paths, targets, strict=False)):
        month += level + short[0] * (level - target) + (echoes * recent).sum(axis=(0, 1))
        if lags:
            recent = np.roll(recent, 1, axis=0)
            recent[0] = [month - level, *(move[step] for move in moves)]
        level = month
    return model.as_peaks(paths)


def _settles(pulls: Array, echoes: Array) -> Array:
    """Whether a gap dies away, for each pull and its (lags, paths) of the peak's own changes."""
    weights = np.diff(np.vstack([-1 - pulls, echoes, 0 * pulls]), axis=0)
    companion = np.tile(np.eye(len(weights), k=-1), (len(pulls), 1, 1))
    companion[:, 0] = weights.T
    return np.abs(np.linalg.eigvals(companion)).max(axis=1) < 1


def _sum_of_terms(
    model: DriverModel, drivers: Mapping[str, Array], slopes: Array, steps: int
) -> Array:
    """(1 + steps, PATHS), from the month of the last peak on."""
    total, at = np.zeros((1 + steps, PATHS)), 0
    for term in model.terms:
        own = slopes[at : (at := at + len(term.labels))]
        if term.driver is None:
            total += term.columns[-1 - steps :] @ own
        else:
            total += term.scaled(drivers[term.name]) * own
    return total
