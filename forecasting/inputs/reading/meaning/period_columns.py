"""Decide which columns of a table without months hold the peaks, and whose they are."""

from dataclasses import replace

from forecasting.inputs.options import Ambiguous, NoPeaks, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE
from forecasting.inputs.reading.cells.forecast_marks import says_forecast
from forecasting.inputs.reading.cells.period_labels import SEASON_WORDS
from forecasting.inputs.reading.cells.quantities import quantity_named
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning import roles
from forecasting.inputs.reading.meaning.axes import column_named
from forecasting.inputs.reading.meaning.loads import load_columns, load_owners
from forecasting.inputs.reading.meaning.period_axes import CALENDAR_COLUMNS, PeriodAxes
from forecasting.inputs.reading.meaning.rating_columns import rating_kind
from forecasting.messages import Control, InputError, Message


def number_columns(table: Table, axes: PeriodAxes) -> list[str]:
    used = {axes.year, axes.season, axes.label, axes.group, axes.unit, axes.measure}
    free = [c for c in table.columns if c not in used.union(axes.dates, CALENDAR_COLUMNS)]
    measures = set(roles.measures(table, free))
    return [
        column
        for column in free
        if column in measures
        or (column in axes.headings and not roles.is_other(column))
        or (rating_kind(column) and table.sample(column))
    ]


def peak_columns(table: Table, axes: PeriodAxes, numbers: list[str]) -> dict[str, str]:
    """Each column of peaks, and the substation it names; empty where it names none."""
    chosen = [column_named(table, name, "load_columns") for name in table.options.load_columns]
    usable = [c for c in numbers if not (roles.is_other(c) or rating_kind(c))]
    usable = [column for column in usable if not says_forecast(column)]
    headed = [column for column in usable if column in axes.headings]
    if any(period.year != NONE for period in axes.headings.values()):
        usable = headed = [column for column in headed if axes.headings[column].year != NONE]
        _check_no_slips(table, axes, numbers)
    if not (usable or chosen):
        raise NoPeaks(
            Message(
                "{place}: no column of peaks was found among {columns}. "
                "Add the load, or name its column with {control}.",
                place=table.place,
                columns=listing(table.columns),
                control=Control("load_columns"),
            )
        )
    if headed and set(chosen) <= axes.headings.keys():
        return _headed_columns(table, axes, headed, chosen)
    # Whether Fuente Álamo is a place is for its values to say.
    unsure = {c for c in numbers if not (quantity_named(c).sure or rating_kind(c))}
    usable = [column for column in numbers if column in unsure or column in usable]
    loads = load_columns(table, usable, labelled=bool(axes.label), label=axes.label)
    lone = axes.label and len(loads) == 1
    return dict(zip(loads, [""] if lone else load_owners(table, loads), strict=True))


def _headed_columns(
    table: Table, axes: PeriodAxes, headed: list[str], chosen: list[str]
) -> dict[str, str]:
    """Headings that differ only in their period are one quantity, and are taken or left as one."""
    rests = {column: axes.headings[column].rest for column in (*headed, *chosen)}
    owners = {column: _owner(rest) for column, rest in rests.items()}
    unlike = any(words.says(rest, words.LESSER | words.SUMS) for rest in rests.values())
    if axes.label:  # the rows say whose load it is, so "2026 POE10" is another quantity
        unlike |= len(set(owners.values())) > 1
        owners = dict.fromkeys(owners, "")
    periods = {(replace(axes.headings[c], rest=""), owners[c]) for c in headed}
    if len(periods) == len(headed) and not unlike:
        return {column: owners[column] for column in chosen or headed}
    if len(chosen) > 1:
        return {column: owners[column] for column in chosen}
    examples = {rests[column] or "peak": column for column in reversed(headed)}
    wanted = [rests[column] or "peak" for column in chosen]
    if not wanted:
        cells = {rest: table.cells[column] for rest, column in reversed(examples.items())}
        quantities = replace(table, cells=cells, _samples={})
        try:
            wanted = load_columns(quantities, list(cells), labelled=bool(axes.label))
        except Ambiguous as error:
            choices = [examples[rest] for rest in error.choices]
            raise Ambiguous(error.question, error.option, choices) from error
    return {column: owners[column] for column in rests if (rests[column] or "peak") in wanted}


def _owner(rest: str) -> str:
    owner = words.owner(rest)
    return "" if set(words.words(owner)) <= SEASON_WORDS | words.YEAR else owner


def _check_no_slips(table: Table, axes: PeriodAxes, numbers: list[str]) -> None:
    """A mistyped or repeated year among the headings would be lost without a word."""
    dated = [c for c in table.columns if c in axes.headings and axes.headings[c].year != NONE]
    between = table.columns[table.columns.index(dated[0]) : table.columns.index(dated[-1]) + 2]
    for column in between:
        figures = sum(map(str.isdigit, column)) >= 3 and column in numbers and column not in dated
        repeated = column in dated and axes.headings[column].rest == "(2)"
        if repeated or (figures and not roles.is_other(column) and column != between[-1]):
            raise InputError(
                Message(
                    "{place}, row {row}: '{text}' is among the years, but it repeats a year or "
                    "is not a year. Correct the heading.",
                    place=table.place,
                    row=table.header.row,
                    text=column,
                )
            )
