"""Log peaks as a yearly value, plus a monthly offset, plus what is left."""

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array
from forecasting.drift.priors import Priors
from forecasting.normal import MAD_TO_SD

_SWEEPS = 6
_OUTLYING = 3.5  # robust standard deviations


@dataclass(frozen=True, eq=False)
class Decomposition:
    """`residuals` is (years, 12), NaN in gaps. `seen` is the weight of each year's known months."""

    yearly: Array
    seen: Array
    offsets: Array
    residuals: Array
    spread: float
    recency: Array
    weights: Array


def decompose(logs: Array, priors: Priors) -> Decomposition:
    """Outliers are reined in for the yearly value and offsets, but stay whole in the residuals."""
    known = np.isfinite(logs)
    recency = priors.recency ** np.arange(len(logs))[::-1]
    weights, offsets, reined = np.full(12, 1 / 12), np.zeros(12), np.where(known, logs, 0)
    for _ in range(_SWEEPS):
        yearly = _mean(reined - offsets, known * weights, axis=1)
        offsets = _fill_unseen(_mean(reined - yearly[:, None], known * recency[:, None], axis=0))
        fitted = yearly[:, None] + offsets
        residuals = logs - fitted
        spread = max(MAD_TO_SD * float(np.median(np.abs(residuals[known]))), 1e-2)
        limit = _OUTLYING * spread
        reined = np.where(known, fitted + residuals.clip(-limit, limit), 0)
        peakiness = np.exp((offsets - offsets.max()) / (2 * spread))
        weights = priors.peak_weight * peakiness / peakiness.sum() + (1 - priors.peak_weight) / 12
    # An outage says nothing about the upper tail, but would widen the fitted scale.
    residuals = np.maximum(residuals, -limit)
    top = offsets.max()
    return Decomposition(
        yearly + top, known @ weights, offsets - top, residuals, spread, recency, weights
    )


def _mean(values: Array, weights: Array, axis: int) -> Array:
    total = weights.sum(axis=axis)
    weighted = np.where(weights > 0, values * weights, 0).sum(axis=axis)
    return np.divide(weighted, total, out=np.full(total.shape, np.nan), where=total > 0)


def _fill_unseen(offsets: Array) -> Array:
    seen = np.flatnonzero(np.isfinite(offsets))
    return offsets if len(seen) == 12 else np.interp(np.arange(12), seen, offsets[seen], period=12)
