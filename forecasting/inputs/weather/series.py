"""From a table of weather to its series: one for each place and kind of temperature."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from forecasting.inputs import Table
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import is_counter, is_numeric
from forecasting.inputs.reading.cells.dates import DAY, NONE
from forecasting.inputs.reading.cells.merged import carried_down
from forecasting.inputs.reading.meaning import roles
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.inputs.reading.meaning.time_by_values import time_axes
from forecasting.inputs.reading.meaning.timeline import read_timeline
from forecasting.inputs.weather.by_hand import KINDS, given, stated_headings
from forecasting.inputs.weather.headings import Heading, explained, read_heading, temperatures_among
from forecasting.inputs.weather.marks import without_marks
from forecasting.inputs.weather.service_dates import DAYS_IN_CENTURY, with_usual_dates
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.weather import FIRST_YEAR, LAST_YEAR

STATION = words.vocabulary("station stations estacion estacao stn weather meteo")


class Series(NamedTuple):
    """`times` are seconds since 1970, or in a monthly file months since then."""

    heading: Heading
    times: Array
    values: Array


def date_of(time: int, monthly: bool) -> str:
    return str(np.array(time, np.int64).astype("M8[M]" if monthly else "M8[s]"))[:10]


def column_roles(table: Table) -> dict[str, str]:
    """What each column is taken for, in the words with which a user can correct it."""
    table, early = with_usual_dates(table)
    axes = time_axes(table)
    element, label, headings = _columns(table, axes, _times(table, axes, early)[0])
    of_kind = {kind: role for role, kind in KINDS.items()}
    found = {column: of_kind[heading.kind] for column, heading in headings.items()}
    found |= dict.fromkeys(axes.down.values(), "date")
    return found | {label or "": "station", element or "": "quantity"}


def _columns(
    table: Table, axes: Axes, times: Array
) -> tuple[str | None, str | None, dict[str, Heading]]:
    """The one that says which temperature a row has, the stations' one, and those of values."""
    taken = {*axes.labels, *axes.down.values(), *dict(table.options.roles)}
    free = [column for column in table.columns if column not in taken]
    named = given(table, "quantity") or (c for c in free if _names_elements(table, c))
    element = next(iter(named), None)
    free = [column for column in free if column != element]
    label = next(iter(given(table, "station")), None)
    label = label or _label(table, free, times[:, 0], bool(axes.across))
    free = [column for column in free if column != label]
    headings = dict.fromkeys(axes.labels, Heading("")) or stated_headings(table, free)
    return element, label, headings or _value_columns(table, free)


def read_series(table: Table) -> tuple[list[Series], bool]:
    """The series, and whether they are monthly."""
    table, early = with_usual_dates(table)
    axes = time_axes(table)
    times, dated, monthly = _times(table, axes, early)
    element, label, headings = _columns(table, axes, times)
    keep = dated.sum(axis=1) > 0
    table.tell_left_out(np.flatnonzero(~keep))
    legend = _legend(table, list(headings), int(keep.argmax()))
    table, times, dated = table.where(keep), times[keep], dated[keep]
    values = table.scaled(without_marks(table, list(headings)).matrix(list(headings))[0])
    headings = explained(headings, legend)
    times, dated = (np.broadcast_to(axis, values.shape) for axis in (times, dated))
    found = []
    for name, measured, rows in _groups(table, label, element):
        for at, heading in enumerate(headings.values()):
            own = " ".join(filter(None, (name, heading.name if len(headings) > 1 else "")))
            heading = heading._replace(name=own or heading.name)
            if measured:
                heading = measured._replace(
                    name=name,
                    scale=measured.scale or heading.scale,
                    tenths=measured.tenths or heading.tenths,
                )
            known = rows[dated[rows, at] & ~np.isnan(values[rows, at])]
            found.append(Series(heading, times[known, at], values[known, at]))
    return found, monthly


def _legend(table: Table, columns: list[str], first: int) -> list[str]:
    """The lines above the table, and any row of units between its headings and its `first` date."""
    titles = [" ".join(filter(None, row)) for row in table.header.titles if any(row)]
    units = ((column, table.cells[column][at]) for at in range(min(first, 3)) for column in columns)
    return titles + [f"{column} = {unit}" for column, unit in units if read_heading(unit).scale]


def _times(table: Table, axes: Axes, early: Array) -> tuple[Array, Array, bool]:
    timeline = read_timeline(table, axes)
    months = timeline.month.astype(np.int64)
    dated = months != NONE
    if not dated.any() or (dated & ((months < 12 * FIRST_YEAR) | (months > 12 * LAST_YEAR))).any():
        raise InputError(
            Message(
                "{place}: temperatures need calendar dates from {first} to {last}. Give the years "
                "in full.",
                place=table.place,
                first=FIRST_YEAR,
                last=LAST_YEAR,
            )
        )
    if timeline.moment is not None:
        moments = timeline.moment - (0 if timeline.late is None else timeline.late)
        if len(np.unique(moments[dated])) > len(np.unique(months[dated])):
            return moments - early[:, None] * (DAYS_IN_CENTURY * DAY), dated, False
    return months - 12 * (1970 + 100 * early[:, None]), dated, True


def _names_elements(table: Table, column: str) -> bool:
    """As where rows of TMAX, TMIN and PRCP take turns."""
    if is_numeric(table, column):
        return False
    texts = table.cells[column].distinct()[0]
    named = (read_heading(text) for text in texts[:50])
    return any(
        heading.sure and not heading.name and heading.kind != Heading("").kind for heading in named
    )


def _label(table: Table, free: list[str], times: Array, wide: bool) -> str | None:
    """The column that says whose each row is. A station goes by a name sooner than by a number."""
    if not table.options.substation_column:
        whole = words.NAME | words.CODE | STATION | {"bureau", "of", "meteorology"}
        named = [c for c in free if set(words.words(c)) <= whole and words.says(c, STATION)]
        if named:
            return min(named, key=lambda column: is_numeric(table, column))
    free = [c for c in free if not (read_heading(c).sure or words.says(c, words.LOAD))]
    # A word after some rows, such as "Provisional", names nobody.
    free = [c for c in free if c not in table.unnamed or table.cells[c][0]]
    return roles.substation_column(table, free, times, wide)


def _value_columns(table: Table, free: list[str]) -> dict[str, Heading]:
    counter = [c for c in free if c in table.unnamed and is_counter(table, c)]
    numeric = [
        column
        for column in free
        if column not in counter
        and (is_numeric(table, column) or read_heading(column).sure or not table.sample(column))
    ]
    found = temperatures_among(numeric)
    if not found:
        raise InputError(
            Message(
                "{place} has no temperatures among the columns {columns}. Add a column such as "
                "tmax_C or tmax_F.",
                place=table.place,
                columns=listing(table.columns),
            )
        )
    if unused := [c for c in numeric if c not in found and table.sample(c)]:
        table.notices.append(
            Message(
                "{place}: these columns were not taken as air temperatures: {columns}.",
                place=table.place,
                columns=listing(unused),
            )
        )
    return found


def _groups(
    table: Table, label: str | None, element: str | None
) -> Iterator[tuple[str, Heading | None, Array]]:
    """The rows of each place, and of each kind of temperature where a column names that."""
    names, kinds = [""], [""]
    whose = which = np.zeros(len(table), np.int64)
    if label:
        names, whose = table.cells[label].distinct()
        whose = carried_down(whose, ~table.cells[label].filled())
    if element:
        kinds, which = table.cells[element].distinct()
    measured = temperatures_among(kinds) if element else {}
    codes = whose.astype(np.int64) * len(kinds) + which
    order = np.argsort(codes, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        name, kind = names[whose[rows[0]]], kinds[which[rows[0]]]
        if not element or kind in measured:
            yield words.unescaped(name), measured.get(kind), rows
