"""Kolmogorov-Smirnov and chi-square tests of a distribution fitted to the same sample."""

from typing import NamedTuple

import numpy as np

from forecasting.distributions.families import Family
from forecasting.numerics.arrays import Array

_REPLICATES = 999
_LEAST_EXPECTED = 5
_CLASSES = (3, 10)


class Goodness(NamedTuple):
    ks: float
    ks_p_value: float
    chi_square: float
    chi_square_p_value: float


def goodness_of_fit(
    sample: Array, family: Family, estimator: str, rng: np.random.Generator
) -> Goodness:
    """P-values come from refitting simulated samples. Tables would pass almost any fit."""
    simulated = family.fit(sample, estimator).rvs((_REPLICATES, len(sample)), random_state=rng)
    samples = np.sort(np.vstack([sample, simulated]), axis=1)
    probabilities = family.fit(samples, estimator).cdf(samples)
    ks, chi_square = _ks(probabilities), _chi_square(probabilities)
    return Goodness(
        ks[0], np.mean(ks >= ks[0]), chi_square[0], np.mean(chi_square >= chi_square[0])
    )


def _ks(probabilities: Array) -> Array:
    count = probabilities.shape[1]
    return np.abs(probabilities - (np.arange(count) + 0.5) / count).max(axis=1) + 0.5 / count


def _chi_square(probabilities: Array) -> Array:
    """Over classes of equal probability. Whole-number sums keep ties exact."""
    count = probabilities.shape[1]
    classes = int(np.clip(count // _LEAST_EXPECTED, *_CLASSES))
    labels = np.minimum(np.floor(probabilities * classes), classes - 1)
    observed = (labels[..., None] == np.arange(classes)).sum(axis=1)
    return (observed**2).sum(axis=1) * classes / count - count
