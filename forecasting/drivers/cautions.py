"""What a reader must know before trusting a regression on drivers."""

import numpy as np

from forecasting.arrays import Array
from forecasting.drivers.columns import varies, zero_warnings
from forecasting.drivers.model import DriverModel
from forecasting.drivers.selection import COLLINEAR
from forecasting.messages import Message
from forecasting.timeseries.tables import SIGNIFICANCE

NOT_COINTEGRATED = Message(
    "No cointegration was shown: the peaks may drift away from the drivers, and out of the band."
)
_TWINS = float(np.sqrt(1 - 1 / COLLINEAR))  # the correlation at which a pair reaches that limit
_TRENDING_ERRORS = 0.5


def cautions(model: DriverModel) -> list[Message]:
    names = [term.name for term in model.candidates]
    found = zero_warnings(model.history, names, model.choices)
    if model.unusable:
        text = ", ".join(model.unusable)
        found.append(Message("Left out as constant or too often blank: {names}.", names=text))
    if not model.drivers:
        found.append(Message("No driver improves the fit, so the forecast uses none."))
    if collinear := collinearity(model):
        found.append(collinear)
    if model.cointegration and model.cointegration.p_value >= SIGNIFICANCE:
        found.append(NOT_COINTEGRATED)
    if _misses_trend(model):
        found.append(Message("The drivers miss a trend in the peaks, and so does the forecast."))
    return found


def collinearity(model: DriverModel) -> Message | None:
    """Of the drivers fitted or, failing that, of those that selection had to choose between."""
    if inflated := [name for name, factor in model.inflation.items() if factor > COLLINEAR]:
        return Message(
            "Nearly collinear: {names}. Their separate effects, and scenarios that move them "
            "apart, cannot be trusted.",
            names=", ".join(inflated),
        )
    twins = [
        one.name
        for one in model.candidates
        if any(
            one is not other
            and (one in model.terms or other in model.terms)
            and abs(correlation(one.columns[:, 0], other.columns[:, 0])) > _TWINS
            for other in model.candidates
        )
    ]
    if not twins:
        return None
    return Message(
        "Nearly collinear: {names}. The one in use stands for those like it.",
        names=", ".join(twins),
    )


def correlation(first: Array, second: Array) -> float:
    """Pearson's, over the months that have both; NaN if either is constant there."""
    both = np.isfinite(first + second)
    if not (varies(first[both]) and varies(second[both])):
        return np.nan
    return float(np.corrcoef(first[both], second[both])[0, 1])


def _misses_trend(model: DriverModel) -> bool:
    residuals = model.fit.residuals
    return abs(correlation(residuals, np.arange(len(residuals)))) > _TRENDING_ERRORS
