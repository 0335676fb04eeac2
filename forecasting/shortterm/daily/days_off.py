"""Holidays, and the weeks in which they run together."""

import pandas as pd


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
