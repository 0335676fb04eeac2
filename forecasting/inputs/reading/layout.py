"""The record of how a sheet was understood, for the user to check and correct."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from forecasting.inputs.reading.cells.header import distinct_names
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.inputs.reading.meaning.blocks import Block
from forecasting.messages import Message

PREVIEW_ROWS = 12
PREVIEW_COLUMNS = 60


@dataclass(frozen=True)
class Layout:
    """Fields named as in ReadOptions hold a value it accepts, or None where it does not apply.

    `date_columns` lists every column that time was read from. `unit` is what the file states.
    `form` describes the table's shape. `resolution` is "annual", "seasonal", "monthly", "daily"
    or "intraday". `preview` is the top left of the sheet as written, from row 1.
    `roles` pairs each of `columns` with a key of ROLES, and `positions` gives each one's place in
    the sheet's rows, from 0.
    """

    source: str
    sheets: tuple[str, ...]
    sheet: str | None
    encoding: str | None
    separator: str | None
    header_row: int
    columns: tuple[str, ...]
    date_columns: tuple[str, ...]
    substation_column: str | None
    load_columns: tuple[str, ...]
    date_order: str | None
    decimal: str
    unit: str
    form: Message
    resolution: str
    stamps: str | None
    preview: tuple[tuple[str, ...], ...]
    roles: tuple[tuple[str, str], ...] = ()
    positions: tuple[int, ...] = ()


def describe(
    table: Table,
    axes: Axes,
    label: str | None,
    loads: list[str],
    date_order: str | None,
    decimal: str,
    unit: str,
    resolution: str,
    stamps: str | None,
    roles: Mapping[str, str] | None = None,
) -> Layout:
    """`roles` has those of the columns that are not time, the substation or the load."""
    grid = table.grid
    known = {**(roles or {}), **dict.fromkeys(axes.down.values(), "date")}
    known |= {label or "": "substation", **dict.fromkeys(loads, "load")}
    places = {name: at for at, name in enumerate(distinct_names(table.header.names))}
    return Layout(
        source=grid.source,
        sheets=grid.sheets,
        sheet=grid.sheet,
        encoding=grid.encoding,
        separator=grid.separator,
        header_row=table.header.row,
        columns=table.columns,
        date_columns=tuple(dict.fromkeys(axes.down.values())),
        substation_column=label,
        load_columns=tuple(loads),
        date_order=date_order,
        decimal=decimal,
        unit=unit,
        form=_form(axes.across, len(loads)),
        resolution=resolution,
        stamps=stamps,
        preview=tuple(grid.top(table.header.last + PREVIEW_ROWS, PREVIEW_COLUMNS)),
        roles=tuple((column, known.get(column, "ignored")) for column in table.columns),
        positions=tuple(places.get(column, at) for at, column in enumerate(table.columns)),
    )


def _form(across: str | None, loads: int) -> Message:
    match across:
        case "month":
            return Message("A column for each month")
        case "year":
            return Message("A column for each year")
        case "season":
            return Message("A column for each season")
        case "date" | "day":
            return Message("A column for each date")
        case "clock":
            return Message("A column for each time of day")
    if loads > 1:
        return Message("A column for each substation")
    return Message("A row for each reading")


def of_whole_table(layout: Layout, table: Table, blocks: list[Block]) -> Layout:
    """One block's layout, widened to the columns of all."""
    loads = tuple(column for block in blocks for column in block.columns)
    roles = dict(layout.roles) | dict.fromkeys(loads, "load")
    places = {name: at for at, name in enumerate(distinct_names(table.header.names))}
    return replace(
        layout,
        columns=table.columns,
        load_columns=loads,
        roles=tuple((column, roles.get(column, "ignored")) for column in table.columns),
        positions=tuple(places[column] for column in table.columns),
    )
