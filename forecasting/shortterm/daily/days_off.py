"""Holidays, and the weeks in which they run together."""

from collections.abc import Sequence

import pandas as pd

from forecasting.inputs.reading.cells import words

_EXTENDED = frozenset({"extended", "extendido", "extendida", "extendidas", "prolongado"})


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
