"""A substation's history with its station's climate, for a fit."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.inputs.quality.edits import Edit
from forecasting.peaks.climate import Days
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.remembered import Remembered
from forecasting.peaks.weather import Station
from forecasting.shortterm.daily.days import daily_maxima
from forecasting.shortterm.stored import Meter


class _Loan(NamedTuple):
    station: Station
    meter: Meter | None = None
    faulty: tuple[tuple[int, int], ...] = ()


def with_climate(
    history: PeakHistory, station: Station, meter: Meter | None, edits: tuple[Edit, ...]
) -> PeakHistory:
    """The days of a month whose peak was excluded or replaced are not trusted either."""
    if meter is None or station.monthly:
        return _lent(history, (_Loan(station),))
    faulty = tuple((e.first, e.last) for e in edits if e.action in ("exclude", "correct"))
    return _lent(history, (_Loan(station, meter, faulty),))


def _lend(history: PeakHistory, loans: tuple[_Loan, ...]) -> PeakHistory:
    station, meter, faulty = loans[0]
    if meter is None:
        return replace(history, climate=station.climate)
    highest, whole = daily_maxima(meter.frame()["load"])
    dates = highest.index.to_numpy().astype("M8[D]")
    months = dates.astype("M8[M]").astype(int) + 12 * 1970
    kept = whole.to_numpy() & np.isin(months, history.months[history.peaks > 0])
    for first, last in faulty:
        kept &= (months < first) | (months > last)
    peaks = Days(dates[kept], highest.to_numpy()[kept])
    return replace(history, climate=station.climate_with(peaks))


_lent = Remembered(_lend)
