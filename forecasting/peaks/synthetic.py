"""Seeded synthetic substations, for examples and for checks that need a known truth."""

import numpy as np

from forecasting.numerics.arrays import Array

KINDS = ("steady", "flat", "fast", "block-loads", "saturation", "decline")


def synthetic_peaks(kind: str, years: int, random: np.random.Generator) -> Array:
    """Monthly peaks from January, of about 1 at the start.

    The noise is deliberately unlike any method's model: weather is shared by a year's months and
    carries over from one month to the next.
    """
    t = np.arange(12 * years) / 12
    season = random.uniform(0.05, 0.2) * np.cos(2 * np.pi * (t - 6.5 / 12))
    spells = random.gumbel(size=len(t) + 1) - np.euler_gamma
    weather = random.uniform(0.012, 0.03) * (spells[1:] + 0.4 * spells[:-1])
    weather += np.repeat(random.normal(0, random.uniform(0.01, 0.03), years), 12)
    wander = np.cumsum(random.normal(0, 0.003, len(t)))
    return _level(kind, t, random) * np.exp(season + weather + wander)


def _level(kind: str, t: Array, random: np.random.Generator) -> Array:
    if kind == "saturation":
        start, rate = random.uniform(0.25, 0.6), random.uniform(0.15, 0.3)
        return 1 / (start + (1 - start) * np.exp(-rate * t))
    if kind == "block-loads":
        # About one in six years, of 5 to 20%; a quarter are transfers away.
        sizes = random.uniform(0.05, 0.2, len(t)) * random.choice([1, 1, 1, -1], len(t))
        return np.exp(0.01 * t + np.cumsum(sizes * (random.random(len(t)) < 1 / 72)))
    rates = {"steady": (1, 4), "flat": (-0.5, 0.5), "fast": (5, 9), "decline": (-3, -0.5)}
    return np.exp(random.uniform(*rates[kind]) / 100 * t)
