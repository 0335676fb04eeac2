"""A service area's saturation load as the ceiling of a substation's growth curve."""

from dataclasses import replace

from forecasting.messages import InputError, Message, Reworded
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import POWER, REAL_POWER, convert_power
from forecasting.settings import Growth
from forecasting.spatial.service import needs_power_factor


def crosses_kinds(unit: str, to: str) -> bool:
    """Whether one is real power and the other apparent."""
    return to in POWER and (unit in REAL_POWER) != (to in REAL_POWER)


def with_ceiling(
    growth: Growth, history: PeakHistory, load: float, unit: str, power_factor: float | None = None
) -> Growth:
    """To four digits in the history's unit. Refused if not convertible, or below a known peak."""
    if history.unit not in POWER:
        raise InputError(
            Reworded(
                Message(
                    "The peaks of '{name}' have no unit of power. Pass --unit.",
                    name=history.substation,
                ),
                Message(
                    "The peaks of '{name}' have no unit of power. Choose it on the Data page.",
                    name=history.substation,
                ),
            )
        )
    if power_factor is None and crosses_kinds(unit, history.unit):
        raise needs_power_factor(history.substation, history.unit, unit)
    converted = convert_power(load, unit, history.unit, power_factor)
    capped = replace(growth, ceiling=float(f"{converted:.4g}"))
    capped.check_ceiling(history)
    return capped
