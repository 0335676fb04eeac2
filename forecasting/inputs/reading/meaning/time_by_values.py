"""Settle by their values what headings leave open about time."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import numpy as np

from forecasting.inputs.options import Ambiguous
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import DAY, NONE
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import Axes, find_axes
from forecasting.inputs.reading.meaning.profiles import Profiles
from forecasting.inputs.reading.meaning.recognition import given_roles
from forecasting.inputs.reading.meaning.timeline import Timeline, read_timeline
from forecasting.messages import InputError
from forecasting.numerics.arrays import Array

_NUMBERED = re.compile(r"(\D*)(\d{1,3})(\D*)")
_IN_A_DAY = (24, 25, 48, 50, 96, 100, 288)  # the day that the clocks go back has an hour more


def time_axes(table: Table) -> Axes:
    given = given_roles(table)
    dates = [column for column, role in given.items() if role == "date"]
    numeric = {column for column, role in given.items() if role not in ("date", "load")}
    table = _without(table, numeric)
    if len(dates) == 1 and not table.options.date_column:
        with suppress(InputError):
            if dates[0] in (axes := _found(table)).down.values():
                return axes
        table = _dated_by(table, dates[0])
    return _found(table)


def _without(table: Table, columns: set[str]) -> Table:
    kept = {column: cells for column, cells in table.cells.items() if column not in columns}
    return replace(table, cells=kept) if columns else table


def _dated_by(table: Table, column: str, order: str | None = None) -> Table:
    order = table.options.date_order or order
    return replace(table, options=replace(table.options, date_column=column, date_order=order))


def _found(table: Table) -> Axes:
    try:
        axes = find_axes(table)
    except Ambiguous as doubt:
        month = _month_of_peaks(table, doubt.choices) if doubt.option == "date_column" else None
        if month is None:
            raise
        return Axes({"date": month}, None, {})
    return axes if axes.across else _day_across(table) or axes


def _timelines(table: Table, column: str) -> list[Timeline]:
    """One for each order of day and month in which the column can be read."""
    found = []
    for order in (None, "dmy", "mdy"):
        with suppress(InputError):
            quiet = replace(_dated_by(table, column, order), notices=[])
            found.append(read_timeline(quiet, Axes({"date": column}, None, {})))
            if order is None:
                break
    return found


def _month_of_peaks(table: Table, columns: tuple[str, ...]) -> str | None:
    """The column of months, where the other dates fall within them, as those of peaks do."""
    readings = {column: _timelines(table, column) for column in columns}
    for column, own in readings.items():
        for months in filter(_is_monthly, own[:1]):
            if all(any(_agree(months.month, t.month) for t in ts) for ts in readings.values()):
                return column
    return None


def _is_monthly(timeline: Timeline) -> bool:
    known = timeline.month != NONE
    return len(np.unique(timeline.times[known])) == len(np.unique(timeline.month[known]))


def _agree(first: Array, second: Array) -> bool:
    """Nearly always, since a peak at midnight may be dated to the next month."""
    both = (first != NONE) & (second != NONE)
    whole = (first != NONE).sum() >= (second != NONE).sum()
    return bool(whole and both.any() and (first[both] == second[both]).mean() >= 0.95)


def _day_across(table: Table) -> Axes | None:
    """TP1 to TP48 beside a run of days are a day's readings, if each is close to the next."""
    families: defaultdict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for column in table.columns:
        if found := _NUMBERED.fullmatch(column):
            families[found[1], found[3]][column] = found[2]
    for (prefix, _), labels in families.items():
        counts = sorted(map(int, labels.values()))
        complete = counts[0] in (0, 1) and counts[-1] - counts[0] == len(set(counts)) - 1
        if not complete or len(counts) not in _IN_A_DAY or table.options.load_columns:
            continue
        if any(words.says(prefix, place) for place in words.PLACES):
            continue
        with suppress(InputError):
            rest = replace(_without(table, set(labels)), notices=[])
            axes = find_axes(rest)
            if _has_a_row_a_day(rest, axes) and _is_smooth(table, list(labels)):
                return replace(axes, across="clock", labels=labels)
    return None


def _has_a_row_a_day(table: Table, axes: Axes) -> bool:
    if axes.across:
        return False
    options = replace(table.options, date_order=table.options.date_order or "dmy")
    try:
        timeline = read_timeline(table, axes)
    except Ambiguous:
        timeline = read_timeline(replace(table, options=options), axes)
    if timeline.moment is None:
        return False
    moments = np.unique(timeline.moment[timeline.month != NONE])
    return len(moments) > 1 and bool(np.diff(moments).min() == DAY)


def _is_smooth(table: Table, columns: list[str]) -> bool:
    """One half hour is much like the next, as one substation is not."""
    profiles = Profiles(table)
    sizes = np.array([profiles.size(column) for column in columns])
    sizes = sizes[sizes > 0]
    return len(sizes) > 1 and bool(np.median(np.abs(np.diff(np.log(sizes)))) < 0.15)
