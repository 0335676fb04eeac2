"""The kinds of day that share a curve."""

import numpy as np

from forecasting.messages import Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.shortterm.public_holidays import is_holiday

DAY_TYPES = {
    "tue-fri": Message("Tuesday to Friday"),
    "mon": Message("Monday"),
    "sat": Message("Saturday"),
    "sun": Message("Sunday"),
}
_OF_WEEKDAY = np.array(["mon", *["tue-fri"] * 4, "sat", "sun"])


def weekdays(days: Array) -> Array:
    """0 for Monday."""
    return (days.astype(np.int64) + 3) % 7


def is_type(days: Array, day_type: str, country: str = "") -> Array:
    """A country's public holidays count as Sundays."""
    if day_type not in DAY_TYPES:
        raise unknown_choice(day_type, DAY_TYPES)
    types = _OF_WEEKDAY[weekdays(days)]
    types[is_holiday(country, days)] = "sun"
    return types == day_type
