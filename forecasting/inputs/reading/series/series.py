"""From one table to a run of readings for each substation in it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import FLAGS, is_flag
from forecasting.inputs.reading.cells.dates import NONE
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.cells.table import Table, no_rows
from forecasting.inputs.reading.layout import Layout, describe
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.inputs.reading.meaning.columns import Columns, assign_columns
from forecasting.inputs.reading.meaning.loads import load_owners
from forecasting.inputs.reading.meaning.rating_columns import RatingColumn, ratings_by_owner
from forecasting.inputs.reading.meaning.recognition import given_roles, with_given_roles
from forecasting.inputs.reading.meaning.row_labels import RowLabel, read_labels
from forecasting.inputs.reading.meaning.rows import data_rows
from forecasting.inputs.reading.meaning.stated_units import column_unit, row_units
from forecasting.inputs.reading.meaning.time_by_values import time_axes
from forecasting.inputs.reading.meaning.timeline import Resolution, Timeline, read_timeline
from forecasting.inputs.reading.series.channels import Companions, choose_channels
from forecasting.inputs.reading.series.faults import sentinels
from forecasting.inputs.reading.series.intervals import resolve
from forecasting.inputs.reading.series.load_cells import marked_bad, read_loads, unstamped_rows
from forecasting.inputs.reading.series.power import Companion, as_power
from forecasting.messages import Control, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.names import fold


@dataclass(frozen=True)
class Series:
    """One substation's readings from one table, in the order of the file.

    `time` is a month number where the resolution is monthly, else the interval's start in seconds.
    `name` is empty where the table gives none. `substation` is set where a column says that this
    is one of its transformers. `faults` counts the readings that became gaps, by keys of FAULTS.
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
    substation: str = ""
    faults: Mapping[str, int] = field(default_factory=dict)
    non_coincident: bool = False


@dataclass(frozen=True)
class _Rows:
    """The rows that are used. `codes` index `labels`, and `chosen` has those that are loads."""

    table: Table
    timeline: Timeline
    labels: list[RowLabel]
    codes: Array
    chosen: dict[int, Companions]
    unstamped: int


def read_series(whole: Table) -> tuple[list[Series], Layout]:
    table = with_given_roles(whole)
    axes = time_axes(table)
    timeline = read_timeline(table, axes)
    columns = assign_columns(table, axes, timeline)
    rows = _used_rows(table, axes, timeline, columns)
    table, timeline, label, loads = rows.table, rows.timeline, columns.label, columns.loads
    check_substations(len(rows.chosen) * (1 if axes.across else len(loads)))
    resolution, times, stamps = resolve(table, timeline, rows.codes)
    values, decimal, faults = _values(rows, columns, resolution)
    others = {} if axes.across else _others(table, columns, decimal, resolution)
    units, values = row_units(table, loads, None, values, rows.codes, 1, axes)
    stated = [column_unit(table, column) for column in (loads[:1] if axes.across else loads)]
    suffixes = [""] if axes.across or (label and len(loads) == 1) else load_owners(table, loads)
    rated = rating_columns(table, list(others), suffixes)
    groups = list(row_groups(rows.codes, len(rows.labels)))
    converts = table.options.load_as == "apparent"

    def cells(array: Array, code: int, at: int | None = None) -> Array:
        """One series' part of an array of (rows, columns), without the 31st of a short month."""
        if not axes.across:
            return array[:, at or 0][groups[code]]
        return array[groups[code]].ravel()[timeline.month[groups[code]].ravel() != NONE]

    series: list[Series] = []
    numbers = np.broadcast_to(table.rows[:, None], times.shape)
    for code, needed in rows.chosen.items():
        row_label, time, row = rows.labels[code], cells(times, code), cells(numbers, code)
        own = {name: column[groups[code]] for name, column in others.items()}
        for at, suffix in enumerate(suffixes):
            load, unit = cells(values, code, at), row_label.quantity.unit or units[0] or stated[at]
            counts = {k: int(cells(flags, code, at).sum()) for k, flags in faults.items()}
            counts["stamp"] = 0 if series else rows.unstamped
            if (coded := sentinels(load, monthly=resolution == "monthly")).any():
                load, counts["sentinel"] = np.where(coded, np.nan, load), int(coded.sum())
            kind = (
                row_label.quantity
                if row_label.quantity.role
                else columns.kinds.get(loads[at], row_label.quantity)
            )
            if converts or kind.role == "current":
                beside = _beside(columns, loads[at], time, own) | {
                    role: Companion(rows.labels[c].text, cells(times, c), cells(values, c, at))
                    for role, c in needed.items()
                }
                text = row_label.text if row_label.quantity.role else loads[at]
                load, unit = as_power(table, text, kind, unit, time, load, beside)
            ratings = tuple(
                RatingColumn(c, rating, table.unit_of(c), parse_period(c).season, time, own[c])
                for c, rating in rated[suffix].items()
            )
            name = f"{row_label.name} {suffix}".strip()
            counts = {fault: count for fault, count in counts.items() if count}
            fields = ratings, row_label.substation if len(suffixes) == 1 else "", counts
            series.append(
                Series(name, table.place, resolution, unit, time, load, row, own, *fields)
            )
    tell_columns(table, loads, columns.others, several=len(suffixes) > 1 and not label)
    unit = listing(dict.fromkeys(part.unit for part in series if part.unit))
    found = timeline.date_order, decimal, unit, resolution, stamps
    return series, describe(whole, axes, label, loads, *found, columns.roles() | given_roles(whole))


def _used_rows(table: Table, axes: Axes, timeline: Timeline, columns: Columns) -> _Rows:
    unstamped = unstamped_rows(table, axes, timeline)
    lost = int(table.cells[columns.loads[0]].where(unstamped).filled().sum())
    table, timeline = table.where(~unstamped), timeline.where(~unstamped)
    keep = data_rows(table, axes, timeline.month != NONE, columns.loads, columns.label)
    table, timeline = table.where(keep), timeline.where(keep)
    if not len(table):
        raise no_rows(table.place)
    labels, codes = read_labels(table, columns.label, columns.transformer, columns.quantities)
    if not columns.quantities:
        return _Rows(table, timeline, labels, codes, {at: {} for at in range(len(labels))}, lost)
    chosen = choose_channels(table, labels, codes, timeline.times[:, 0])
    used = sorted({*chosen, *(at for needed in chosen.values() for at in needed.values())})
    index, keep = {at: new for new, at in enumerate(used)}, np.isin(codes, used)
    chosen = {index[at]: {k: index[c] for k, c in own.items()} for at, own in chosen.items()}
    labels, codes = [labels[at] for at in used], np.searchsorted(used, codes[keep])
    return _Rows(table.where(keep), timeline.where(keep), labels, codes, chosen, lost)


def _values(
    rows: _Rows, columns: Columns, resolution: Resolution
) -> tuple[Array, str, dict[str, Array]]:
    """The loads as (rows, columns), their decimal mark, and which cells were no readings."""
    values, decimal, worded = read_loads(rows.table, columns.loads, monthly=resolution == "monthly")
    faults = {} if worded is None else {"text": worded}
    if columns.qualities:
        months = rows.timeline.month.max(axis=1).astype(np.int64)
        groups = months * len(rows.labels) + rows.codes
        faults["quality"] = marked_bad(rows.table, columns.qualities, columns.loads, values, groups)
        values = np.where(faults["quality"], np.nan, values)
    return values, decimal, faults


def _beside(
    columns: Columns, load: str, time: Array, others: dict[str, Array]
) -> dict[str, Companion]:
    """A load's own columns of reactive power and voltage. A lone voltage serves all."""
    found = {}
    for role in ("reactive", "voltage"):
        fit = [column for column in others if columns.kinds[column].role == role]
        own = [c for c in fit if columns.kinds[c].whose == columns.kinds[load].whose]
        if not own and (len(columns.loads) == 1 or role == "voltage") and len(fit) == 1:
            own = fit
        own.sort(key=lambda column: columns.kinds[column].rank != columns.kinds[load].rank)
        if own:
            found[role] = Companion(own[0], time, others[own[0]])
    return found


def rating_columns(
    table: Table, columns: list[str], owners: list[str]
) -> dict[str, dict[str, str]]:
    """Each owner's ratings, by their headings unless the user gave a role."""
    given = given_roles(table)
    rated = ratings_by_owner([c for c in columns if given.get(c, "rating") == "rating"], owners)
    for column in (column for column in columns if given.get(column) == "rating"):
        for owner in owners:
            if len(owners) == 1 or set(words.words(owner)) <= set(words.words(column)):
                rated[owner].setdefault(column, "normal")
    return rated


def row_groups(codes: Array, count: int) -> Iterator[Array | slice]:
    if count == 1:
        yield slice(None)
        return
    order = np.argsort(codes.astype(np.uint16), kind="stable")  # a radix sort
    yield from np.split(order, np.cumsum(np.bincount(codes, minlength=count))[:-1])


def _others(
    table: Table, columns: Columns, decimal: str, resolution: Resolution
) -> dict[str, Array]:
    """A fault in a column that may never be used is not a reason to refuse the loads."""
    others = {}
    for column in columns.others:
        if is_flag(table, column):
            texts, codes = table.cells[column].distinct()
            others[column] = np.array([FLAGS.get(fold(t), np.nan) for t in texts])[codes]
            continue
        summed = len(columns.loads) > 1 and words.says(column, words.SUMS | words.DIFFERENCES)
        if words.is_total(column) or (summed and not words.says(column, words.NOT_LOAD)):
            continue
        try:
            monthly = resolution == "monthly"
            others[column] = read_loads(table, [column], monthly=monthly, decimal=decimal)[0][:, 0]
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
                "Choose among them with {control}.",
                place=table.place,
                columns=listing(loads, 4),
                control=Control("load_columns"),
            )
        )
