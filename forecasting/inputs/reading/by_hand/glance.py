"""The top of a file and its columns, even if it was refused, so that a user can explain it."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from forecasting.inputs.options import ReadOptions
from forecasting.inputs.reading.by_hand.kinds import IGNORED, FileKind
from forecasting.inputs.reading.by_hand.plain_table import plain_table, prepared
from forecasting.inputs.reading.cells.table import Table, table_of
from forecasting.inputs.reading.files.grid import Grid
from forecasting.inputs.reading.files.sources import Source, read_grids
from forecasting.messages import InputError

_ROWS, _WIDTH, _CELLS = 200, 30, 8


class Column(NamedTuple):
    """`role` is empty where it is not known. `cells` are the first ones."""

    name: str
    cells: tuple[str, ...]
    role: str = ""


class Glance(NamedTuple):
    """`rows` are as written, from row 1. `header_row` is None where no table was found."""

    sheets: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    header_row: int | None = None
    columns: tuple[Column, ...] = ()


def glance_at(source: Source, options: ReadOptions, kind: FileKind, refusal: str = "") -> Glance:
    """Of several sheets, the one that the `refusal` names, or else the one best understood."""

    def ranked(grid: Grid) -> tuple[tuple[bool, int, int], Glance]:
        seen = _of_sheet(grid, options, kind, refused=bool(refusal))
        known = {column.role for column in seen.columns} - {"", IGNORED, "unused"}
        named = len(grid.sheets) > 1 and grid.place in refusal
        return (named, len(known), sum(map(len, grid.columns))), seen

    # A sheet or an encoding that does not fit must not hide the control that corrects it.
    for tried in (options, replace(options, sheet=None, encoding=None)):
        with suppress(InputError):
            sheets = (ranked(grid) for grid in read_grids(source, tried) if not grid.hidden)
            return max(sheets, key=lambda pair: pair[0], default=((), Glance()))[1]
    return Glance()


def _of_sheet(grid: Grid, options: ReadOptions, kind: FileKind, *, refused: bool) -> Glance:
    seen = Glance(grid.sheets, tuple(grid.top(_ROWS, _WIDTH)))
    try:
        # Rows that are too wide for the header are shown too.
        table = prepared(table_of(replace(grid, widths=None), options), kind)
    except InputError:
        return seen
    roles = _roles(table, kind, refused=refused)
    columns = (
        Column(name, tuple(cells.text[:_CELLS].to_pylist()), roles.get(name, ""))
        for name, cells in table.cells.items()
    )
    return seen._replace(header_row=table.header.row, columns=tuple(columns))


def _roles(table: Table, kind: FileKind, *, refused: bool) -> dict[str, str]:
    try:
        plain = plain_table(table, kind)
        found = {column: role for role, column in reversed(kind.columns(plain).items())}
        found |= kind.recognise(plain) if kind.recognise else {}
    except InputError:
        return {}
    unread = dict.fromkeys(
        () if refused else table.columns, IGNORED if IGNORED in kind.roles else "unused"
    )
    return unread | {plain.written.get(column, column): role for column, role in found.items()}
