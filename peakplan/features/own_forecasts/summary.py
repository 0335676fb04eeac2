"""The utility's own forecasts, as the page and the report both show them."""

import pandas as pd

from forecasting.messages import Message

OWN_NOTE = Message(
    "For a year that has been recorded, our POE50 uses the same data that your forecast had. For "
    "a later year, it uses today's data."
)


def own_columns(table: pd.DataFrame) -> pd.DataFrame:
    return table.drop(columns=["substation", "unit"], errors="ignore").dropna(axis=1, how="all")
