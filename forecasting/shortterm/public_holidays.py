"""Public holidays, for the daily peak and the hourly curve alike."""

import re
import warnings
from functools import cache, lru_cache

import numpy as np

from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array


@cache
def countries() -> dict[str, list[str]]:
    """ISO 3166 codes, each with the codes of its regions."""
    import holidays

    return holidays.list_supported_countries(include_aliases=False)


def is_holiday(place: str, days: Array) -> Array:
    """`place` is a country's code, or a region's: MX, AU-VIC. `days` are in order."""
    days = days.astype("datetime64[D]")
    if not (place and days.size):
        return np.zeros(len(days), bool)
    return np.isin(days, _holidays(place, days[0].item().year, days[-1].item().year))


def _compact(code: str) -> str:
    return re.sub(r"\s", "", code).upper()


@lru_cache(maxsize=256)
def _holidays(place: str, first: int, last: int) -> Array:
    import holidays

    country, _, region = _compact(place).partition("-")
    known = holidays.list_supported_countries()  # with the three-letter codes
    regions = {_compact(code): code for code in known.get(country, ())}
    if country not in known or (region and region not in regions):
        examples = [f"{country}-{code}" for code in regions.values()] or ["MX", "VE", "AU-VIC"]
        raise InputError(
            Message(
                "No holidays are known for '{place}'. Use a code such as: {known}.",
                place=place,
                known=listing(examples, 60),
            )
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # some calendars warn of years that they only estimate
        found = holidays.country_holidays(country, regions.get(region), range(first, last + 1))
    return np.array(list(found), dtype="datetime64[D]")
