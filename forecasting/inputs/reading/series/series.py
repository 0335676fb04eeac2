"""From one table to a run of readings for each substation in it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array
from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import listing, not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.cells.rows import data_rows, read_names
from forecasting.inputs.reading.cells.table import Table, no_rows
from forecasting.inputs.reading.layout import Layout, describe
from forecasting.inputs.reading.meaning import roles
from forecasting.inputs.reading.meaning.axes import Axes, column_named, find_axes
from forecasting.inputs.reading.meaning.rating_columns import RatingColumn, ratings_by_owner
from forecasting.inputs.reading.meaning.stated_units import column_unit, row_units
from forecasting.inputs.reading.meaning.timeline import Timeline, read_timeline
from forecasting.inputs.reading.series.intervals import Resolution, resolve
from forecasting.messages import InputError, Message


@dataclass(frozen=True)
class Series:
    """One substation's readings from one table, in the order of the file.

    `time` is a month number where the resolution is monthly, else the interval's start in seconds.
    `name` is empty where the table gives none.
    """

    name: str
    place: str
    resolution: Resolution
    unit: str
    time: Array
    load: Array
    row: Array
    others: dict[str, Array]
    ratings: tuple[RatingColumn, ...] = ()


@dataclass(frozen=True)
class _Columns:
    """The columns that do not hold time. `others` are the numeric ones that are not load."""

    label: str | None
    unit: str | None
    loads: list[str]
    others: list[str]


def read_series(table: Table) -> tuple[list[Series], Layout]:
    axes = find_axes(table)
    timeline = read_timeline(table, axes)
    columns = _assign_columns(table, axes, timeline)
    label, loads = columns.label, columns.loads
    keep = data_rows(table, axes, timeline.month != NONE, loads, label)
    table, timeline = table.where(keep), timeline.where(keep)
    if not len(table):
        raise no_rows(table.place)
    values, decimal = table.matrix(loads)
    names, codes = read_names(table, label)
    check_substations(len(names) * (1 if axes.across else len(loads)))
    resolution, times, stamps = resolve(table, timeline, codes)
    others = {} if axes.across else _others(table, columns, decimal)
    units, values = row_units(table, loads, columns.unit, values, codes, len(names), axes)
    stated = [column_unit(table, column) for column in (loads[:1] if axes.across else loads)]
    suffixes = [""] if axes.across or (label and len(loads) == 1) else load_owners(table, loads)
    rated = ratings_by_owner(others, suffixes)

    series = []
    for code, rows in enumerate(row_groups(codes, len(names))):
        real = timeline.month[rows].ravel() != NONE  # not the 31st of a short month
        kept = slice(None) if real.all() else real
        time, row = times[rows].ravel()[kept], np.repeat(table.rows[rows], times.shape[1])[kept]
        own = {name: column[rows] for name, column in others.items()}
        for at, suffix in enumerate(suffixes):
            load = (values[rows].ravel() if axes.across else values[rows, at])[kept]
            name, unit = f"{names[code]} {suffix}".strip(), units[code] or stated[at]
            ratings = tuple(
                RatingColumn(c, kind, table.unit_of(c), parse_period(c).season, time, own[c])
                for c, kind in rated[suffix].items()
            )
            series.append(
                Series(name, table.place, resolution, unit, time, load, row, own, ratings)
            )
    tell_columns(table, loads, columns.others, several=len(suffixes) > 1 and not label)
    unit = listing(dict.fromkeys(one.unit for one in series if one.unit))
    return series, describe(
        table, axes, label, loads, timeline.date_order, decimal, unit, resolution, stamps
    )


def _assign_columns(table: Table, axes: Axes, timeline: Timeline) -> _Columns:
    chosen = {table.find(name) for name in table.options.load_columns}
    used = {*axes.down.values(), *axes.labels, *chosen}
    free = [column for column in table.columns if column not in used]
    unit = roles.unit_column(table, free)
    free = [column for column in free if column != unit]
    times = timeline.times[:, 0].astype(np.int64)
    label = roles.substation_column(table, free, times, bool(axes.across))
    dated = table.where((timeline.month != NONE).any(axis=1))
    measures = roles.measures(dated, [column for column in free if column != label])
    loads = list(axes.labels) or roles.load_columns(dated, measures, one=bool(label))
    if axes.across and chosen:
        _check_chosen(table, loads)
    taken = set(loads)
    return _Columns(label, unit, loads, [column for column in measures if column not in taken])


def _check_chosen(table: Table, loads: list[str]) -> None:
    """Where the header holds the periods, every such column is load; others cannot be chosen."""
    for name in table.options.load_columns:
        if column_named(table, name, "load_columns") not in loads:
            raise not_a_choice("load_columns", name, loads)


def load_owners(table: Table, loads: list[str]) -> list[str]:
    """Names for the load columns' series. A lone "Peak (MW)" names nothing."""
    owners = words.owners(loads)
    if len(loads) == 1:
        return ["" if loads[0] in table.unnamed else owners[0]]
    named = len(set(owners)) == len(owners) and all(any(map(str.isalpha, o)) for o in owners)
    return owners if named else loads


def row_groups(codes: Array, count: int) -> Iterator[Array | slice]:
    if count == 1:
        yield slice(None)
        return
    order = np.argsort(codes.astype(np.uint16), kind="stable")  # a radix sort
    yield from np.split(order, np.cumsum(np.bincount(codes, minlength=count))[:-1])


def _others(table: Table, columns: _Columns, decimal: str) -> dict[str, Array]:
    """A fault in a column that may never be used is not a reason to refuse the loads."""
    others = {}
    for column in columns.others:
        if roles.is_flag(table, column):
            texts, codes = table.cells[column].distinct()
            others[column] = np.array([roles.FLAGS.get(words.fold(t), np.nan) for t in texts])[
                codes
            ]
            continue
        summed = len(columns.loads) > 1 and words.says(column, words.SUMS | words.DIFFERENCES)
        if words.is_total(column) or (summed and not words.says(column, words.NOT_LOAD)):
            continue
        try:
            others[column] = table.matrix([column], decimal)[0][:, 0]
        except InputError as error:
            table.notices.append(
                Message(
                    "Column '{column}' was left out. {reason}", column=column, reason=error.message
                )
            )
    return others


def tell_columns(table: Table, loads: list[str], unused: list[str], *, several: bool) -> None:
    """`several` says that the columns, and not the rows, name the substations."""
    if unused and not table.options.load_columns:
        table.notices.append(
            Message(
                "{place}: the load is {loads}. These columns were not taken as loads: {others}.",
                place=table.place,
                loads=listing(loads, 4),
                others=listing(unused, 4),
            )
        )
    if several and not table.options.load_columns:
        table.notices.append(
            Message(
                "{place}: each of {columns} was read as a substation. "
                "Choose among them with --load-column.",
                place=table.place,
                columns=listing(loads, 4),
            )
        )
