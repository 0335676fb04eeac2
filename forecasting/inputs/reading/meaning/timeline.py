"""Put the parts of time together, to give every cell of load its month or its moment."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.date_columns import read_dates
from forecasting.inputs.reading.cells.dates import (
    DAY,
    NONE,
    month_named,
    parse_clock,
    parse_month,
    parse_year,
    period_number,
    whole_number,
)
from forecasting.inputs.reading.cells.merged import carried_down, carried_rows
from forecasting.inputs.reading.cells.period_labels import month_of_financial_year
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.inputs.reading.meaning.titles import month_in_title, tab_months
from forecasting.inputs.reading.meaning.years import calendar_years, first_of_run, label_years
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

Resolution = Literal["annual", "seasonal", "monthly", "daily", "intraday"]


@dataclass(frozen=True)
class Timeline:
    """Arrays of (rows, 1), or (rows, columns) where the header holds a part of time.

    `month` is a month number, NONE where the time cannot be read. `moment` is in seconds since
    1970 on the file's own clock, or None where the file has no days. `stamps` is "start" or "end"
    where the way the times are written shows which they are. `late` marks 24:00, the one moment
    that is not within the day it is written under.
    """

    month: Array
    moment: Array | None
    date_order: str | None
    stamps: str | None
    late: Array | None = None

    @property
    def times(self) -> Array:
        return self.month if self.moment is None else self.moment

    def where(self, keep: Array) -> "Timeline":
        if keep.all():
            return self
        moment, late = (None if a is None else a[keep] for a in (self.moment, self.late))
        return replace(self, month=self.month[keep], moment=moment, late=late)


def month_starts(months: Array) -> Array:
    return (months - 12 * 1970).astype("datetime64[M]").astype("datetime64[s]").view(np.int64)


def months_of(moments: Array) -> Array:
    return moments.view("datetime64[s]").astype("datetime64[M]").view(np.int64) + 12 * 1970


class _Parts:
    """The cells for each part of time, wherever they are, shaped to broadcast together."""

    def __init__(self, table: Table, axes: Axes) -> None:
        self.table, self.axes = table, axes

    def __contains__(self, part: str) -> bool:
        return part in self.axes.down or part == self.axes.across

    def cells(self, part: str) -> Cells:
        if part == self.axes.across:
            return Cells.of(list(self.axes.labels.values()))
        if part in self.axes.down:
            cells = self.table.cells[self.axes.down[part]]
            if part in ("year", "month") and self.axes.down.get("year") == self.axes.down.get(
                "month"
            ):
                texts, codes = cells.distinct()
                halves = [month_of_financial_year(text)[part == "month"] or text for text in texts]
                return Cells.of([halves[code] for code in codes])
            return cells
        if part == "year" and self.axes.years:
            return Cells.of(list(self.axes.years.values()))
        titled = {"year": self.axes.year, "month": self.axes.month, "date": self.axes.date}
        return Cells.of([str(titled[part] or "")])

    def shaped(self, part: str, values: Array) -> Array:
        if part == self.axes.across or (part == "year" and self.axes.years):
            return values[None, :]
        finer = {"year": "month", "month": "day", "day": "clock", "date": "clock"}.get(part)
        if part in self.axes.down and finer in self.axes.down:
            values = carried_down(values, ~self.cells(part).filled())
        return values[:, None]

    def read(self, part: str, parse: Callable[[str], int]) -> Array:
        texts, codes = self.cells(part).distinct()
        return self.shaped(part, np.array([parse(text) for text in texts], np.int32)[codes])


def read_timeline(table: Table, axes: Axes) -> Timeline:
    parts = _Parts(table, axes)
    day = clock = order = stamps = None
    if "date" in parts or axes.date:
        order = table.options.date_order or (_order_of_tabs(table) if axes.date else None)
        dates = read_dates(parts.cells("date"), order, table.place)
        table.notices.extend([dates.notice] if dates.notice else [])
        rows = np.arange(len(dates.year), dtype=np.int32)
        if "clock" in axes.down and "date" in axes.down:
            rows = carried_rows(parts.cells("date"), rows)
        shape = (1, -1) if axes.across == "date" else (-1, 1)
        year, month, days, clocks = (
            values[rows].reshape(shape)
            for values in (dates.year, dates.month, dates.day, dates.clock)
        )
        order = dates.order
        if (days > 0).any():
            day, clock = np.maximum(days, 1), np.maximum(clocks, 0)
    else:
        year, month = _years_and_months(parts)
    if "day" in parts:
        day = parts.read("day", whole_number)
    known = (year != NONE) & (month != NONE)
    months = np.where(known, 12 * year.astype(np.int32) + month - 1, NONE)
    if day is None:
        return Timeline(_spread(months, table), None, order, None)
    if "clock" in parts and (clock is None or np.ptp(clock) == 0):
        clock, stamps = _clocks(parts)
    starts = month_starts(np.arange(max(months.max(), 0) + 2))
    known = known & (day >= 1) & (day <= (np.diff(starts) // DAY).astype(np.int8)[months])
    moment = starts[months] + (day - 1).astype(np.int32) * DAY
    if clock is not None:
        known = known & (clock != NONE)
        clock = _late_midnights(moment, clock)
        moment = moment + clock
        stamps = stamps or ("end" if (clock == DAY).any() and (clock != 0).all() else None)
    names = " ".join(axes.down.get(part, "") for part in ("date", "clock"))
    for side, vocabulary in (("start", words.STARTING), ("end", words.ENDING)):
        stamps = stamps or (side if words.says(names, vocabulary) else None)
    months = np.where(known, months, NONE)
    late = None if clock is None else _spread(clock == DAY, table)
    return Timeline(_spread(months, table), _spread(moment, table), order, stamps, late)


def _order_of_tabs(table: Table) -> str | None:
    """One tab's 01.02.2024 is settled by another's 13.02.2024."""
    return read_dates(Cells.of(table.grid.sheets), None, table.grid.source).order


def _spread(values: Array, table: Table) -> Array:
    return np.broadcast_to(values, (len(table), values.shape[1]))


def _years_and_months(parts: _Parts) -> tuple[Array, Array]:
    labels, codes = parts.cells("year").distinct()
    years = label_years(labels)
    # A counted year among calendar years is a slip, and the other way round.
    calendar = (years[codes] >= 1900).sum() >= ((years[codes] >= 0) & (years[codes] < 1900)).sum()
    years[(years >= 1900) != calendar] = NONE
    year, month = parts.shaped("year", years[codes]), parts.read("month", parse_month)
    financial = words.says(parts.axes.down.get("year", ""), words.FINANCIAL)
    start = parts.table.options.year_start
    if parts.axes.month:
        named = month_in_title(parts.table)
        if named and named.year and parse_year(named.year)[1] == "plain":
            return year, month
        start = start or first_of_run(tab_months(parts.table))
    elif start and _counts_periods(parts):
        month = np.where(month == NONE, NONE, (month + start - 2) % 12 + 1)
    return calendar_years(parts.table, labels, year, month, financial=financial, start=start), month


def _counts_periods(parts: _Parts) -> bool:
    """Period 1 is the first month of the financial year, whereas month 1 is January."""
    axes = parts.axes
    if axes.years:  # months numbered as in the calendar would not begin each year with 1
        first = [text for text in axes.labels.values() if month_named(text) == NONE][:1]
        return [parse_month(text) for text in first] == [1]
    texts = list(axes.labels) if axes.across == "month" else parts.cells("month").sample()
    numbered = [text for text in texts if re.fullmatch(r"(?i)(p|period)? ?\d+", text)]
    heading = axes.down.get("month", "")
    named = words.says(heading, words.PERIOD) or not all(map(str.isdigit, numbered))
    return named and 2 * len(numbered) > len(texts)


def _clocks(parts: _Parts) -> tuple[Array, str | None]:
    """Seconds into the day from clock times, hour or period numbers, HHMM, or parts of a day."""
    texts = parts.cells("clock").distinct()[0]
    if any(parse_clock(text) != NONE for text in texts):
        ranges = any(re.match(r"\d\d?:\d\d ?-[^:]*:[^:]*$", text) for text in texts)
        return parts.read("clock", _clock_or_fraction), "start" if ranges else None
    if 2 * sum(0 < _clock_or_fraction(text) < DAY for text in texts) >= len(texts):
        return parts.read("clock", _clock_or_fraction), None
    counts = parts.read("clock", period_number)
    written = counts[counts != NONE]
    # Near the last count of a day, so that a total or a mistyped hour does not change the interval.
    first, usual = written.min(initial=1), np.quantile(written, 0.9) if written.size else np.inf
    if "minute" in parts:
        minutes = parts.read("minute", whole_number)
        seconds = 3600 * (counts - (first == 1 and 24 in written)) + 60 * minutes
        return np.where((counts == NONE) | (minutes == NONE) | (counts > 24), NONE, seconds), None
    if 1000 <= usual <= 2400:
        valid = (counts != NONE) & (counts <= 2400) & (counts % 100 < 60)
        return np.where(valid, counts // 100 * 3600 + counts % 100 * 60, NONE), None
    per_day = next((count for count in (24, 48, 96, 288) if usual <= count), None)
    if per_day is None:
        raise InputError(
            Message(
                "{place}: the times of day ({texts}) cannot be read. Write them as 14:30.",
                place=parts.table.place,
                texts=listing(texts, 4),
            )
        )
    # The day the clocks go back has an hour more; it is folded into that day's last interval.
    seconds = np.minimum(counts - first, per_day - 1) * (DAY // per_day)
    valid = (counts != NONE) & (counts <= per_day * 25 // 24)
    return np.where(valid, seconds, NONE), "numbered" if first else None


def _clock_or_fraction(text: str) -> int:
    try:
        fraction = float(text.replace(",", "."))
    except ValueError:
        return parse_clock(text)
    whole_day_or_part = 0 <= fraction <= 1
    return round(fraction * 1440) * 60 if whole_day_or_part else NONE


def _late_midnights(day: Array, clock: Array) -> Array:
    """Where each date's readings run 00:30 to 23:30 and then 00:00, that last one is 24:00."""
    days, clocks = (values.ravel() for values in np.broadcast_arrays(day, clock))
    zeros = np.flatnonzero(clocks[2:] == 0) + 2
    late = (days[zeros - 1] == days[zeros]) & (clocks[zeros - 1] >= DAY - 3600)
    if 2 * late.sum() <= (clocks[zeros - 1] != 0).sum():
        return clock
    return np.where(clock == 0, DAY, clock)
