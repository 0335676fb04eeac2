"""Load factors, and the coincident peak and diversity of several substations."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import APPARENT_POWER, POWER, convert_power
from forecasting.shortterm.hourly.readings import HourlyLoad

_DAYS = 365


@dataclass(frozen=True, eq=False)
class Diversity:
    """Of hourly means, over the `hours` that every substation has. `table` has a row for each."""

    peak: float
    time: datetime
    hours: int
    unit: str
    table: pd.DataFrame

    @property
    def factor(self) -> float:
        """The sum of the substations' own peaks over the peak of their sum."""
        return float(self.table.peak.sum() / self.peak)


def load_factor(loads: Array) -> float:
    """Mean over peak; NaN for a load that never draws power."""
    peak = np.nanmax(loads)
    return float(np.nanmean(loads) / peak) if peak > 0 else np.nan


def summary(load: HourlyLoad) -> pd.DataFrame:
    """One row, on the hourly means of the last 365 days."""
    year = load.loads[-_DAYS:]
    row = {
        "hours": int(np.isfinite(year).sum()),
        "peak": np.nanmax(year),
        "mean": np.nanmean(year),
        "load_factor": load_factor(year),
    }
    return pd.DataFrame([row])


def diversity(loads: Sequence[HourlyLoad]) -> Diversity:
    """Over the last 365 days that they share, in the unit of the first."""
    last = min(load.days[-1] for load in loads)
    days = np.arange(max(last - _DAYS + 1, *(load.days[0] for load in loads)), last + 1)
    unit = loads[0].unit
    grid = np.array([_in_unit(load, unit)[np.isin(load.days, days)].ravel() for load in loads])
    shared = np.flatnonzero(np.isfinite(grid).all(axis=0))
    grid = grid[:, shared]
    if not shared.size or grid.sum(axis=0).max() <= 0:
        raise InputError(
            Message("The substations share no hours of load. Give them the same period.")
        )
    top = int(grid.sum(axis=0).argmax())
    peaks = grid.max(axis=1)
    table = pd.DataFrame(
        {
            "substation": [load.name for load in loads],
            "peak": peaks,
            "at_coincident_peak": grid[:, top],
            "contribution_factor": grid[:, top] / np.where(peaks > 0, peaks, np.nan),
            "load_factor": [load_factor(row) for row in grid],
        }
    )
    time = (days[0] + np.timedelta64(int(shared[top]), "h")).item()
    return Diversity(float(grid[:, top].sum()), time, len(shared), unit, table)


def _in_unit(load: HourlyLoad, unit: str) -> Array:
    if load.unit == unit:
        return load.loads
    units = {load.unit, unit}
    if not units <= POWER.keys() or len(units & APPARENT_POWER.keys()) == 1:
        raise InputError(Message("These loads cannot be added up. Give them all the same unit."))
    return load.loads * convert_power(1, load.unit, unit)
