"""From one table to a run of readings for each substation in it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.arrays import Array
from forecasting.inputs import roles, words
from forecasting.inputs.axes import Axes, column_named, find_axes
from forecasting.inputs.dates import NONE
from forecasting.inputs.intervals import Resolution, resolve
from forecasting.inputs.layout import Layout, describe
from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import listing, not_a_choice
from forecasting.inputs.rows import data_rows, read_names
from forecasting.inputs.table import Table, no_rows
from forecasting.inputs.timeline import read_timeline
from forecasting.messages import InputError, Message
from forecasting.units import APPARENT_POWER, ENERGY, REAL_POWER, UNITS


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


def read_series(table: Table) -> tuple[list[Series], Layout]:
    axes = find_axes(table)
    timeline = read_timeline(table, axes)
    chosen = {table.find(name) for name in table.options.load_columns}
    used = {*axes.down.values(), *axes.labels, *chosen}
    free = [column for column in table.columns if column not in used]
    unit_column = roles.unit_column(table, free)
    free = [column for column in free if column != unit_column]
    times = timeline.month if timeline.moment is None else timeline.moment
    dated = (timeline.month != NONE).any(axis=1)
    label = roles.substation_column(table, free, times[:, 0].astype(np.int64), bool(axes.across))
    measures = roles.measures(table.where(dated), [column for column in free if column != label])
    loads = list(axes.labels) or roles.load_columns(table.where(dated), measures, one=bool(label))
    if axes.across and chosen:
        _check_chosen(table, loads)

    keep = data_rows(table, axes, timeline.month != NONE, loads, label)
    table, months, times = table.where(keep), timeline.month[keep], times[keep]
    if not len(table):
        raise no_rows(table.place)
    values, decimal = table.matrix(loads)
    names, codes = read_names(table, label)
    check_substations(len(names) * (1 if axes.across else len(loads)))
    resolution, times, stamps = resolve(table, timeline, months, times, codes)
    skipped = set(loads)
    others = (
        {} if axes.across else _others(table, [c for c in measures if c not in skipped], decimal)
    )
    units, values = _units(table, loads, unit_column, values, codes, len(names), axes)

    series = []
    for code, rows in enumerate(_groups(codes, len(names))):
        time, row = times[rows].ravel(), np.repeat(table.rows[rows], times.shape[1])
        real = months[rows].ravel() != NONE  # not the 31st of a short month
        own = {name: column[rows] for name, column in others.items()}
        for at, column in enumerate(loads[:1] if axes.across else loads):
            load = values[rows].ravel() if axes.across else values[rows, at]
            name = names[code]
            if not axes.across and (len(loads) > 1 or not label):
                name = f"{name} {_series_name(table, column, len(loads))}".strip()
            arrays = (time, load, row) if real.all() else (time[real], load[real], row[real])
            unit = units[code] or units_of_column(table, column)
            series.append(Series(name, table.place, resolution, unit, *arrays, own))
    _tell_columns(table, loads, label, measures, axes)
    unit = listing(dict.fromkeys(one.unit for one in series if one.unit))
    return series, describe(
        table, axes, label, loads, timeline.date_order, decimal, unit, resolution, stamps
    )


def _check_chosen(table: Table, loads: list[str]) -> None:
    """Where the header holds the periods, every such column is load; others cannot be chosen."""
    for name in table.options.load_columns:
        if column_named(table, name, "load_columns") not in loads:
            raise not_a_choice("load_columns", name, loads)


def _series_name(table: Table, column: str, count: int) -> str:
    owner = "" if column in table.unnamed else words.owner(column)
    if count == 1:
        return owner
    return owner if any(map(str.isalpha, owner)) and not table.options.load_columns else column


def _groups(codes: Array, count: int) -> Iterator[Array | slice]:
    if count == 1:
        yield slice(None)
        return
    order = np.argsort(codes.astype(np.uint16), kind="stable")  # a radix sort
    yield from np.split(order, np.cumsum(np.bincount(codes, minlength=count))[:-1])


def _others(table: Table, columns: list[str], decimal: str) -> dict[str, Array]:
    """A fault in a column that may never be used is not a reason to refuse the loads."""
    others = {}
    for column in columns:
        if roles.is_flag(table, column):
            texts, codes = table.cells[column].distinct()
            others[column] = np.array([roles.FLAGS.get(words.fold(t), np.nan) for t in texts])[
                codes
            ]
            continue
        if words.says(column, words.SUMS | words.DIFFERENCES) and not words.says(
            column, words.NOT_LOAD
        ):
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


def units_of_column(table: Table, column: str) -> str:
    titles = " ".join(cell for row in table.header.titles for cell in row[:60])
    return (
        table.unit_of(column)
        or words.unit_in(titles)
        or words.unit_in(table.columns[0])
        or words.unit_in(table.grid.sheet or "")
    )


def unit_factor(unit: str, to: str, name: str) -> float:
    """What a number in `unit` is multiplied by to join numbers in `to`."""
    if unit in ("", to):
        return 1.0
    if not any({unit, to} <= family.keys() for family in (REAL_POWER, APPARENT_POWER, ENERGY)):
        raise InputError(
            Message(
                "{name} has loads in both {first} and {second}. Keep one of the two.",
                name=name,
                first=to,
                second=unit,
            )
        )
    return UNITS[unit] / UNITS[to]


def _units(
    table: Table,
    loads: list[str],
    column: str | None,
    values: Array,
    codes: Array,
    count: int,
    axes: Axes,
) -> tuple[list[str], Array]:
    """Each substation's unit where rows or periods state their own, and the values in that unit."""
    if axes.across and len({table.unit_of(load) for load in loads} - {""}) > 1:
        stated = [table.unit_of(load) for load in loads]
        first = next(filter(None, stated))
        return [first] * count, values * [unit_factor(u, first, table.place) for u in stated]
    units = [""] * count
    if column is None:
        return units, values
    texts, unit_codes = table.cells[column].distinct()
    pairs = codes.astype(np.int64) * len(texts) + unit_codes
    for pair in pd.unique(pairs):
        code, text = pair // len(texts), texts[pair % len(texts)]
        unit = words.unit_alone(text)
        if text and not unit:
            raise InputError(
                Message(
                    "{place}, row {row}: '{text}' is not a unit of load. "
                    "Remove such rows, or use one of {units}.",
                    place=table.place,
                    row=int(table.rows[(pairs == pair).argmax()]),
                    text=text,
                    units=listing(UNITS),
                )
            )
        units[code] = units[code] or unit
        if unit not in ("", units[code]):
            factor = unit_factor(unit, units[code], table.place)
            values = values * np.where(pairs == pair, factor, 1)[:, None]
    return units, values


def _tell_columns(
    table: Table, loads: list[str], label: str | None, measures: list[str], axes: Axes
) -> None:
    taken = set(loads)
    unused = [column for column in measures if column not in taken]
    if unused and not table.options.load_columns:
        table.notices.append(
            Message(
                "{place}: the load was read from {loads}, and not from {others}.",
                place=table.place,
                loads=listing(loads, 4),
                others=listing(unused, 4),
            )
        )
    if len(loads) > 1 and not (axes.across or label or table.options.load_columns):
        table.notices.append(
            Message(
                "{place}: each of {columns} was read as a substation. "
                "Choose among them with --load-column.",
                place=table.place,
                columns=listing(loads, 4),
            )
        )
