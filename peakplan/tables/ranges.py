"""Naming the range of a table's POE levels."""

import pandas as pd

from forecasting.fleet.rows import PLACE_COLUMNS

_OUTER_LEVELS = {"poe90", "poe10", "poe10_at_horizon", "poe10_without", "poe_range"}


def range_of(table: pd.DataFrame, chosen: str) -> str | None:
    """None for a table with no level but POE50. Past forecasts always allow for everything."""
    if _OUTER_LEVELS.isdisjoint(table.columns):
        return None
    return "all" if "actual" in table.columns else chosen


def with_range(table: pd.DataFrame, chosen: str) -> pd.DataFrame:
    """With `poe_range` last but for a network's, as scripts may count on each column's place."""
    if (poe_range := range_of(table, chosen)) is None:
        return table
    table = table.drop(columns="poe_range", errors="ignore").assign(poe_range=poe_range)
    places = [name for name in table.columns if name in PLACE_COLUMNS]
    return table[[*table.columns.drop(places), *places]]
