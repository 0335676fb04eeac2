"""The utility's own forecasts, as the page and the report both show them."""

import pandas as pd

from forecasting.messages import Message

OWN_NOTE = Message(
    "For a year that has come in, our POE50 is from the data that yours had. "
    "For a later one it is today's."
)


def own_columns(table: pd.DataFrame) -> pd.DataFrame:
    return table.drop(columns=["substation", "unit"], errors="ignore").dropna(axis=1, how="all")
