"""The numbers of box plots of the last year's hourly loads."""

import numpy as np
import pandas as pd

from forecasting.numerics.arrays import Array
from forecasting.shortterm.hourly.day_types import weekdays
from forecasting.shortterm.hourly.readings import HourlyLoad

_DAYS = 365
_QUANTILES = {"lowest": 0, "q1": 0.25, "median": 0.5, "q3": 0.75, "highest": 1}


def by_hour(load: HourlyLoad) -> pd.DataFrame:
    return _boxes(load, np.arange(24)).rename_axis("hour").reset_index()


def by_weekday(load: HourlyLoad) -> pd.DataFrame:
    """0 is Monday."""
    return _boxes(load, weekdays(load.days[-_DAYS:])[:, None]).rename_axis("weekday").reset_index()


def _boxes(load: HourlyLoad, groups: Array) -> pd.DataFrame:
    year = load.loads[-_DAYS:]
    grouped = pd.Series(year.ravel()).groupby(np.broadcast_to(groups, year.shape).ravel())
    return pd.DataFrame({name: grouped.quantile(q) for name, q in _QUANTILES.items()}).dropna()
