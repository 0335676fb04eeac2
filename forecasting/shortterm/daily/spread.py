"""How large the errors are, learnt from forecasts of days that the model had not seen."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.numerics.arrays import Array

BAND = 0.8  # the share of days that the band should hold
LEAST_ERRORS = 28
_FREEDOM = 5  # of Student's t: load errors have heavier tails than the normal
_RIDGE = 1.0  # pulls the size towards one value for all days when errors are few
_STEPS = 12
_LEAST_ERROR = 1e-6


@dataclass(frozen=True, eq=False)
class Spread:
    """The log of actual over forecast is Student's t times a scale that depends on the day."""

    slopes: Array
    degrees: tuple[float, float]

    def scales(self, days: pd.DataFrame) -> Array:
        """The band is widened to reach the peak that was `held_back` beyond the record."""
        usual = np.exp(_features(days, self.degrees) @ self.slopes)
        return np.hypot(usual, np.asarray(days.get("held_back", 0)) / half_band())


def chance_below(standardised: Array) -> Array:
    from scipy.special import stdtr

    return stdtr(_FREEDOM, standardised)


def half_band() -> float:
    """In scales."""
    from scipy.special import stdtrit

    return float(stdtrit(_FREEDOM, (1 + BAND) / 2))


def fit_spread(errors: pd.DataFrame) -> Spread:
    """A gamma regression of the errors' sizes, scaled so that the band holds its share of them."""
    sizes = np.abs(np.log(errors["actual"] / errors["peak"]).to_numpy()) + _LEAST_ERROR
    sizes = np.minimum(sizes, 3 * np.quantile(sizes, BAND))  # a meter fault must not set the band
    degrees = errors["temperature"].min(), errors["temperature"].max()
    features = _features(errors, degrees)
    penalty = np.diag([0] + [_RIDGE] * (features.shape[1] - 1))
    slopes = np.zeros(features.shape[1])
    slopes[0] = np.log(sizes.mean())
    for _ in range(_STEPS):
        score = features.T @ (sizes / np.exp(features @ slopes) - 1) - penalty @ slopes
        slopes += np.linalg.solve(features.T @ features + penalty, score)
    slopes[0] += np.log(np.quantile(sizes / np.exp(features @ slopes), BAND) / half_band())
    return Spread(slopes, degrees)


def _features(days: pd.DataFrame, degrees: tuple[float, float]) -> Array:
    """Errors grow with the lead, on holidays, and in extreme weather."""
    low, high = degrees
    warmth = np.clip((2 * days["temperature"].to_numpy() - low - high) / max(high - low, 1), -1, 1)
    lead = np.log(days["ahead"].to_numpy())
    return np.column_stack([np.ones(len(days)), lead, days["holiday"], warmth, warmth**2])
