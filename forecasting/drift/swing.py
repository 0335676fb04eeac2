"""How much of a load's change from one year to the next passes, and how much lasts."""

import numpy as np

from forecasting.drift.decomposition import OUTLYING, Decomposition
from forecasting.numerics.normal import MAD_TO_SD

_STEPS = np.linspace(-3.5, 3.5, 29)  # prior standard deviations
_PRIOR_WIDTH = 0.7  # [log]: the forecast's own sizes may be out by a factor of two
_LEAST_CHANGES = 3
_MOST_CHANGES = 30


def passing_size(parts: Decomposition, year_effect: float, shift: float) -> float:
    """The standard deviation of the year effect [log], from the changes in the yearly value.

        change[t] = growth + shift[t] + effect[t] - effect[t - 1]

    A year effect is undone a year later and a shift is not, so the changes' likelihood tells them
    apart. The forecast needs mainly their sum, and leans towards shifts, which would understate the
    swing. So wide priors share the variance of its `year_effect` and `shift` evenly between them.
    """
    usable = (parts.seen[1:] >= 0.5) & (parts.seen[:-1] >= 0.5)
    years = np.flatnonzero(usable)[-_MOST_CHANGES:]
    if len(years) < _LEAST_CHANGES:
        return year_effect
    changes = np.diff(parts.yearly)[years]
    changes -= np.median(changes)
    limit = OUTLYING * MAD_TO_SD * np.median(np.abs(changes))  # a transfer is not swing
    changes = changes.clip(-limit, limit)

    # Both covariances are diagonal in the eigenvectors of the year effects' own.
    neighbours = np.abs(years[:, None] - years) == 1
    scales, vectors = np.linalg.eigh(2 * np.eye(len(years)) - neighbours)
    changes, growth = changes @ vectors, vectors.sum(axis=0)
    size = np.hypot(year_effect, shift) / np.sqrt(2)
    factors = np.exp(_PRIOR_WIDTH * _STEPS)
    precision = size**-2 / (factors[:, None, None] ** 2 * scales + factors[:, None] ** 2)
    # The restricted likelihood, which takes the growth out.
    of_growth = precision @ growth**2
    misfit = precision @ changes**2 - (precision @ (changes * growth)) ** 2 / of_growth
    scores = np.log(precision).sum(axis=2) - np.log(of_growth) - misfit
    scores -= _STEPS[:, None] ** 2 + _STEPS**2
    weights = np.exp((scores - scores.max()) / 2).sum(axis=1)
    return float(size * np.sqrt(weights @ factors**2 / weights.sum()))
