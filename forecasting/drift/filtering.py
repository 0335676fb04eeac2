"""Today's level and growth rate, by a Kalman filter run for a grid of noise sizes at once."""

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array
from forecasting.drift.decomposition import Decomposition
from forecasting.drift.priors import Priors

# Prior standard deviations from each median. The top steps reach a young, erratic substation.
_STEPS = np.arange(-2.0, 4.0)
_LEVEL_STEPS = np.arange(-2.0, 3.1, 0.5)  # finer, as its prior is the widest
# Larger shifts, every year, would compound to absurd tails. Beyond this size the prior falls off
# faster, so that only a gross step in the data can call on them.
_ERRATIC, _ERRATIC_PENALTY = 0.08, 5.0
_AXES = np.arange(3), _LEVEL_STEPS, _STEPS, _STEPS
_POINTS = np.array(np.meshgrid(*_AXES, indexing="ij")).reshape(4, -1)
_SPEED, _GRID = _POINTS[0].astype(int), _POINTS[1:]
_FILLING_GROWTH = 0.1  # the first growth rate of an area that is filling up, give or take as much
_VAGUE = 1.0  # variance of the level before the first year


@dataclass(frozen=True, eq=False)
class State:
    """The last year's state for each point of the grid, and that point's posterior `weight`.

    `speed` is an index into the priors' dampings, in rising order.
    `noise` is (3, grid): level, growth, year. `covariance` is (3, grid): level, both, growth.
    `last_share` is how much of the last year's departure from the level is its year effect.
    """

    weight: Array
    speed: Array
    noise: Array
    level: Array
    growth: Array
    covariance: Array
    last_share: Array


def filter_years(parts: Decomposition, priors: Priors) -> State:
    # A load whose months are erratic has erratic years too.
    year_noise = priors.year_noise * max(parts.spread / priors.month_spread, 1)
    medians = np.array([priors.level_noise, priors.growth_noise, year_noise])
    widths = np.array([priors.level_width, priors.noise_width, priors.noise_width])
    noise = medians[:, None] * np.exp(widths[:, None] * _GRID)
    level_var, growth_var, year_var = noise**2
    score = np.log(priors.damping_shares)[_SPEED] - 0.5 * (_GRID**2).sum(axis=0)
    score -= _ERRATIC_PENALTY * np.log(np.maximum(noise[0] / _ERRATIC, 1))
    phi, usual = np.array(priors.dampings)[_SPEED], priors.long_run_growth
    ones = np.ones(len(score))
    level = parts.yearly[parts.seen > 0][0] * ones
    growth = np.array([usual, usual, _FILLING_GROWTH])[_SPEED]
    spread = np.array([priors.growth_spread, priors.growth_spread, _FILLING_GROWTH])[_SPEED]
    p11, p12, p22 = _VAGUE * ones, 0 * ones, spread**2
    error_var = year_var
    for value, seen in zip(parts.yearly, parts.seen, strict=True):
        growth = usual + phi * (growth - usual)
        level = level + growth
        p12, p22 = phi * p12, phi**2 * p22 + growth_var
        p11, p12 = p11 + 2 * p12 + p22 + level_var, p12 + p22
        if seen > 0:
            # A year with months missing is a rougher measure of the level.
            error_var = year_var + parts.spread**2 * (1 / seen - 1) / 4
            total, miss = p11 + error_var, value - level
            score -= 0.5 * (np.log(total) + miss**2 / total)
            level, growth = level + p11 / total * miss, growth + p12 / total * miss
            p11, p12, p22 = p11 * error_var / total, p12 * error_var / total, p22 - p12**2 / total
    weight = np.exp(score - score.max())
    covariance = np.array([p11, p12, p22])
    return State(
        weight / weight.sum(), _SPEED, noise, level, growth, covariance, year_var / error_var
    )
