"""The highest peak that a daily curve may have within the limits of IEC 60076-7."""

import math
from typing import NamedTuple

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.thermal.heating import Characteristics, Day, ageing_rate, periodic_day

_LARGE = 100  # MVA, above which stray flux lowers the current allowed
LIMIT_NAMES = {
    "current": Message("current"),
    "hot_spot": Message("hot spot"),
    "top_oil": Message("top oil"),
    "ageing": Message("loss of life"),
}


class Limits(NamedTuple):
    """Per unit, °C, °C, and days of life in a day."""

    current: float
    hot_spot: float
    top_oil: float
    ageing: float


class Loading(NamedTuple):
    """`peak` is per unit of the nameplate, and `binding` is the key in LIMIT_NAMES that sets it."""

    peak: float
    binding: str
    limits: Limits
    day: Day


def cyclic_limits(nameplate: float, *, emergency: bool) -> Limits:
    """For normal cyclic or long-time emergency loading of a unit of `nameplate` MVA."""
    current = 1.3 if nameplate > _LARGE else 1.5
    return Limits(current, 140, 115, math.inf) if emergency else Limits(current, 120, 105, 1)


def highest_loading(
    curve: Array,
    ambient: float,
    unit: Characteristics,
    limits: Limits,
    *,
    upgraded_paper: bool = False,
    ageing_ambient: float | None = None,
) -> Loading:
    """Scales 24 shares of the peak up to the first limit, rounding down to a thousandth.

    Temperatures are those at `ambient`. Life is lost at `ageing_ambient`, if it is given.
    """
    from scipy.optimize import brentq

    def day(peak: float) -> Day:
        found = periodic_day(peak * curve, ambient, unit, upgraded_paper=upgraded_paper)
        if ageing_ambient is None:
            return found
        hot_spot = found.hot_spot - ambient + ageing_ambient
        rates = ageing_rate(hot_spot, upgraded_paper=upgraded_paper)
        return found._replace(ageing=float(rates.mean()))

    def excess(peak: float, name: str) -> float:
        found = day(peak)
        highest = found.ageing if name == "ageing" else getattr(found, name).max()
        return float(highest - getattr(limits, name))

    peak, binding = limits.current, "current"
    for name in ("hot_spot", "top_oil", "ageing"):
        if excess(0.001, name) >= 0:
            raise InputError(
                Message(
                    "At {ambient:g} °C the transformer exceeds a limit ({limit}) with no load. "
                    "Check the ambient temperature, the top-oil rise and the loss ratio.",
                    ambient=ambient,
                    limit=LIMIT_NAMES[name],
                )
            )
        if excess(peak, name) > 0:
            peak, binding = brentq(excess, 0, peak, (name,)), name
    peak = math.floor(round(1000 * peak, 6)) / 1000
    return Loading(peak, binding, limits, day(peak))
