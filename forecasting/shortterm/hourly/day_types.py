"""The kinds of day that share a curve."""

from functools import lru_cache

import numpy as np

from forecasting.arrays import Array
from forecasting.messages import Message, unknown_choice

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
    if country and days.size:
        first, last = days[0].item().year, days[-1].item().year
        types[np.isin(days, _holidays(country, first, last))] = "sun"
    return types == day_type


def countries() -> list[str]:
    import holidays

    return sorted(holidays.list_supported_countries(include_aliases=False))


@lru_cache(maxsize=256)
def _holidays(country: str, first: int, last: int) -> Array:
    import holidays

    try:
        found = holidays.country_holidays(country.upper(), years=range(first, last + 1))
    except NotImplementedError as error:
        raise unknown_choice(country, countries()) from error
    return np.array(list(found), dtype="datetime64[D]")
