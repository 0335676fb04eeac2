"""Peaks of periods that have not happened are forecasts, whether or not the file says so."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, month_label, month_number


def split_at_today(
    histories: list[PeakHistory],
) -> tuple[list[PeakHistory], list[PeakHistory], list[Message]]:
    """The recorded peaks, the forecast ones, and what to tell. Years counted 1, 2, 3 are past."""
    today = date.today()
    now = month_number(today.year, today.month)
    recorded: list[PeakHistory] = []
    ahead: list[PeakHistory] = []
    notices: list[Message] = []
    for history in histories:
        if history.end <= now + 1 or not (future := _future(history, now)).any():
            recorded.append(history)
            continue
        if _is_stray(history, future):
            recorded.append(replace(history, peaks=np.where(future, np.nan, history.peaks)))
            stray = Message(
                "{name} has one peak dated {month}, which has not come yet, so it was left out. "
                "If the date is mistyped, correct it and load the file again.",
                name=history.substation,
                month=month_label(history.end - 1),
            )
            notices.append(stray)
            continue
        for part, months in ((recorded, ~future), (ahead, future)):
            if not np.isnan(peaks := np.where(months, history.peaks, np.nan)).all():
                part.append(replace(history, peaks=peaks))
    if not (ahead and recorded):
        return recorded, ahead, notices
    first, last = min(ahead, key=lambda h: h.start), max(recorded, key=lambda h: h.end)
    notice = Message(
        "The peaks for {periods} cannot have been recorded yet, and were left out as forecasts. "
        "Check that the latest one kept, for {last}, is a recorded peak.",
        periods=_label(first, first.start, max(history.end for history in ahead) - 1),
        last=_label(last, last.end - 1, last.end - 1),
    )
    return recorded, ahead, [*notices, notice]


def _is_stray(history: PeakHistory, future: Array) -> bool:
    """One month, far beyond the rest, is a slip and not a forecast."""
    known = np.flatnonzero(np.isfinite(history.peaks))
    alone = history.periods is None and len(known) > 1 and future[known].sum() == 1
    return bool(alone and known[-1] - known[-2] > 1)


def _future(history: PeakHistory, now: int) -> Array:
    """In a run that goes on into the future, the period under way is a forecast too."""
    months = history.months
    if history.periods is None:
        return months >= now
    periods = history.periods.numbers(months)
    begun = np.isin(periods, periods[months <= now])
    return np.isin(periods, periods[months >= now]) if not begun.all() else ~begun


def _label(history: PeakHistory, first: int, last: int) -> str:
    if history.periods:
        return history.periods.label(first, last)
    return " – ".join(dict.fromkeys(map(month_label, (first, last))))


def recorded_readings(readings: pd.DataFrame) -> pd.DataFrame:
    """Future days keep their other columns, such as a forecast of the temperature."""
    future = readings.index >= np.datetime64(date.today()) + 2  # wherever on Earth the meter is
    return readings.assign(load=readings["load"].mask(future)) if future.any() else readings
