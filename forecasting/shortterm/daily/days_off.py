"""Holidays, and the weeks in which they run together."""

import re
import warnings
from collections.abc import Sequence
from functools import cache

import pandas as pd

from forecasting.arrays import Array
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.messages import InputError, Message

_EXTENDED = frozenset({"extended", "extendido", "extendida", "extendidas", "prolongado"})


@cache
def countries() -> dict[str, list[str]]:
    """ISO 3166 codes, each with the codes of its regions."""
    import holidays

    return holidays.list_supported_countries(include_aliases=False)


def public_holidays(place: str, dates: pd.DatetimeIndex) -> Array:
    """`place` is a country's code, or a region's: MX, AU-VIC."""
    import holidays

    country, _, region = re.sub(r"\s", "", place).upper().partition("-")
    regions = {code.upper(): code for code in countries().get(country, ())}
    if country not in countries() or (region and region not in regions):
        known = [f"{country}-{code}" for code in regions] or ["MX", "VE", "AU-VIC"]
        raise InputError(
            Message(
                "No holidays are known for '{place}'. Use a code such as: {known}.",
                place=place,
                known=listing(known, 60),
            )
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # some calendars warn of years that they only estimate
        found = holidays.country_holidays(country, regions.get(region), set(dates.year))
    return dates.isin(pd.to_datetime(list(found)))


def flag_columns(columns: Sequence[str]) -> tuple[list[str], list[str]]:
    """The columns that mark holidays, and those that mark extended-holiday weeks."""
    extended = [name for name in columns if words.says(name, _EXTENDED)]
    plain = [name for name in columns if words.says(name, words.HOLIDAY) and name not in extended]
    # A school holiday is a working day.
    return [name for name in plain if "school" not in words.words(name)], extended


def with_calendar(table: pd.DataFrame) -> pd.DataFrame:
    """Adds `off`, `bridge` and `extended` to consecutive days that have `holiday` and `marked`.

    A week, Monday to Sunday, is extended if it is marked or has two holidays on weekdays, as
    Carnival and Holy Week do. A bridge is a working day between two days off.
    """
    weekend = table.index.dayofweek >= 5
    off = table["holiday"] | weekend
    weeks = table.index.to_period("W")
    lost = (table["holiday"] & ~weekend).groupby(weeks).transform("sum")
    return table.assign(
        off=off,
        bridge=~off & off.shift(1, fill_value=False) & off.shift(-1, fill_value=False),
        extended=(lost >= 2) | table["marked"].groupby(weeks).transform("any"),
    )
