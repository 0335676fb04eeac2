"""A cubic smoothing spline of load on the hour (Barrientos, Olaya and González, 2007).

SciPy's smoothing spline takes no repeated hours and does not give the smoother matrix, which the
bands need. With 24 knots that matrix is small enough to write out.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array

_PENALTIES = np.logspace(-4, 5, 361)


@dataclass(frozen=True, eq=False)
class Spline:
    """`days` (days, 24) are the loads fitted. `curve` has variance `leverage` times the noise's."""

    days: Array
    curve: Array
    leverage: Array
    penalty: float
    freedom: float

    @property
    def residuals(self) -> Array:
        return self.days - self.curve

    @property
    def residual_variance(self) -> float:
        return float(np.nansum(self.residuals**2) / (np.isfinite(self.days).sum() - self.freedom))

    @property
    def gsjs_variance(self) -> float:
        """Gasser, Sroka and Jennen-Steinmetz's, with the days laid end to end as in the paper."""
        return float(np.nanmean(np.diff(self.days.ravel(), 2) ** 2) / 6)


@cache
def _roughness() -> Array:
    """K, where f'Kf is the integral of the squared second derivative of the spline through f."""
    second = np.diff(np.eye(24), 2, axis=0)
    overlap = (4 * np.eye(22) + np.eye(22, k=1) + np.eye(22, k=-1)) / 6
    return second.T @ np.linalg.solve(overlap, second)


def fit_spline(days: Array) -> Spline:
    """With the penalty that minimises generalised cross-validation over every reading."""
    counts = np.isfinite(days).sum(axis=0)
    if counts.min() < 2:
        raise FitError(
            Message("Too few days of this type have readings. Add data or try another method.")
        )
    means, root = np.nanmean(days, axis=0), np.sqrt(counts)
    # In this basis (Demmler and Reinsch's) the penalty only shrinks each coordinate.
    stiffness, basis = np.linalg.eigh(_roughness() / np.outer(root, root))
    stiffness[:2] = 0  # straight lines, but for rounding
    kept = 1 / (1 + np.outer(_PENALTIES, stiffness))
    squares = np.nansum((days - means) ** 2) + (1 - kept) ** 2 @ (basis.T @ (root * means)) ** 2
    best = int(np.argmin(squares / (counts.sum() - kept.sum(axis=1)) ** 2))
    smoother = (basis * kept[best]) @ basis.T / root[:, None]
    curve, leverage = smoother @ (root * means), (smoother**2).sum(axis=1)
    return Spline(days, curve, leverage, float(_PENALTIES[best]), float(kept[best].sum()))
