"""Naming the range of a table's POE levels."""

import pandas as pd

_OUTER_LEVELS = {"poe90", "poe10", "poe10_at_horizon", "poe10_without", "poe_range"}


def range_of(table: pd.DataFrame, chosen: str) -> str | None:
    """None for a table with no level but POE50. Past forecasts always allow for everything."""
    if _OUTER_LEVELS.isdisjoint(table.columns):
        return None
    return "all" if "actual" in table.columns else chosen


def with_range(table: pd.DataFrame, chosen: str) -> pd.DataFrame:
    """With `poe_range` last, as scripts may count on the place of each older column."""
    if (poe_range := range_of(table, chosen)) is None:
        return table
    return table.drop(columns="poe_range", errors="ignore").assign(poe_range=poe_range)
