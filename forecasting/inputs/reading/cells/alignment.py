"""Whether the values of a table stand under their own headings, and have all been saved."""

from dataclasses import replace

import numpy as np

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.cells.dates import is_date, month_named, parse_year
from forecasting.inputs.reading.cells.header import Header, distinct_names
from forecasting.inputs.reading.files.grid import Cells, Grid
from forecasting.messages import Control, InputError, Message, setting
from forecasting.numerics.arrays import Array

_REMARKS = words.vocabulary(
    "note notes nota notas comment comments comentario comentarios remark remarks obs "
    "observaciones observacoes flag flags quality calidad status estado"
)
_DERIVED = words.SUMS | words.DIFFERENCES | words.LESSER | _REMARKS
_DERIVED |= words.vocabulary(
    "growth crecimiento change variacion headroom margin margen spare utilisation utilization "
    "utilizacion check ratio share percent pct"
)
_LEAST_FULL_ROWS = 6
_MARGIN = 1.25


def lined_up(
    grid: Grid, header: Header, filled: list[Array], *, trusted: bool
) -> tuple[Grid, Header, list[Message]]:
    """Without the blanks that doubled separators left, where the lines' widths prove them.

    `filled` marks the cells below the header. A `trusted` header is one that the user chose.
    """
    depth = _header_depth(grid, header)
    filled = [flags[depth - header.last :] for flags in filled]
    if not (used := [at for at, flags in enumerate(filled) if flags.any()]):
        return grid, header, []
    named = [at for at, name in enumerate(header.names) if name or at == 0 == used[0]]
    homeless = sorted(set(used) - set(named))
    if header.tiered or not homeless or not header.names[named[-1]]:
        return grid, header, []
    empty = sorted(set(named) - set(used))
    if empty and all(words.says(header.names[at], _REMARKS) for at in empty):
        return grid, header, []
    slipped = len(used) == len(named) and (
        empty == named[-len(empty) :] or homeless == used[-len(homeless) :]
    )
    rows = np.logical_or.reduce(filled)
    body = [cells.after(depth) for cells in grid.columns]
    if _widths_differ(grid, header.row, depth, rows):
        if slipped:
            return _moved(grid, header, named, [body[at] for at in used])
        if (np.sum(filled, axis=0)[rows] == len(named)).all():
            return _moved(grid, header, named, _closed_up(body, filled, len(named)))
    if slipped and not trusted and all(map(numbers.is_number, body[homeless[0]].sample())):
        raise InputError(
            Message(
                "{place}, row {row}: the headings do not line up with the rows. Column {number} "
                "has numbers and no heading, and '{column}' has no values. Move the headings, or "
                "if they are right, {setting}.",
                place=grid.place,
                row=header.row,
                number=homeless[0] + 1,
                column=header.names[empty[-1]],
                setting=setting("header_row", str(header.row)),
            )
        )
    return grid, header, []


def _header_depth(grid: Grid, header: Header) -> int:
    """A row of units such as (mm) and (°C) is laid out as the headings are."""
    depth = header.last
    for row in grid.top(depth + 3, 60)[depth:]:
        if row[0] or any(map(numbers.is_number, row)):
            break
        depth += 1
    return depth


def _widths_differ(grid: Grid, row: int, depth: int, rows: Array) -> bool:
    """Between commas, a row that is too wide may be so from a decimal comma."""
    if grid.widths is None:
        return False
    own, widths = grid.widths[row - 1], grid.widths[depth:][rows]
    return bool((widths != own).any() and (grid.separator != "comma" or widths.max() <= own))


def _closed_up(body: list[Cells], filled: list[Array], count: int) -> list[Cells]:
    texts = np.array([cells.text.to_pylist() for cells in body], object)
    order = np.argsort(~np.array(filled), axis=0, kind="stable")[:count]
    return [Cells.of(list(column)) for column in np.take_along_axis(texts, order, axis=0)]


def _moved(
    grid: Grid, header: Header, named: list[int], body: list[Cells]
) -> tuple[Grid, Header, list[Message]]:
    above = [Cells(grid.columns[at].text[: -len(body[0])]) for at in named]
    columns = tuple(Cells(Cells.joined(pair).text) for pair in zip(above, body, strict=True))
    names = tuple(header.names[at] for at in named)
    notice = Message(
        "{place}: doubled separators put the headings out of line with the rows. The values were "
        "read in order as {columns}.",
        place=grid.place,
        columns=listing(distinct_names(names)),
    )
    return replace(grid, columns=columns, widths=None), replace(header, names=names), [notice]


def check_wide_rows(grid: Grid, header: Header, body: list[Cells], filled: list[Array]) -> None:
    """An unquoted 6,25 or 1,234 in a comma-separated row shifts its cells into wrong numbers."""
    if grid.widths is None or grid.widths[header.row - 1] >= len(body):
        return
    spilled = np.logical_or.reduce(filled[grid.widths[header.row - 1] :])
    if grid.separator == "space":  # a remark such as "Provisional" may follow the values
        beyond = body[grid.widths[header.row - 1] :]
        spilled = np.logical_or.reduce([cells.matches(r"^[-+.,]?\d") for cells in beyond])
    for at in np.flatnonzero(spilled)[:1000]:
        if any(numbers.is_number(cells[at]) for cells in body) and not words.is_note(body[0][at]):
            raise InputError(
                Message(
                    "{place}, row {row}: there are more cells than the {cells} in the header. "
                    "Put quotes round a value that contains the separator, or check {control} "
                    "and {other_control}.",
                    place=grid.place,
                    row=header.last + int(at) + 1,
                    cells=listing(cells[at] for cells in body if cells[at]),
                    control=Control("separator"),
                    other_control=Control("header_row"),
                )
            )


def check_short_rows(grid: Grid, header: Header, body: list[Cells]) -> None:
    """A short row may lack a cell in the middle. Its last value then suits the last column."""
    if grid.widths is None:
        return
    widths, width = grid.widths[header.last :], int(grid.widths[header.row - 1])
    full, short = widths == width, (widths < width) & (widths > 1)
    if not short.any() or full.sum() < _LEAST_FULL_ROWS or not _is_time(body[0][full.argmax()]):
        return
    for count in np.unique(widths[short])[:50]:
        cells, rows = body[count - 1], np.flatnonzero(widths == count)
        own, last = _values(cells), _values(body[width - 1])
        moved = ~_within(own[rows], own[full]) & _within(own[rows], last[full])
        if 2 * moved.sum() > len(rows) and _is_time(body[0][at := rows[moved.argmax()]]):
            raise InputError(
                Message(
                    "{place}, row {row}: a cell is missing, and {text} looks more like a value of "
                    "'{other}' than of '{column}'. Mark the gap with NA, or if the row is right, "
                    "{setting}.",
                    place=grid.place,
                    row=header.last + int(at) + 1,
                    text=cells[at],
                    column=header.names[count - 1],
                    other=header.names[width - 1],
                    setting=setting("header_row", str(header.row)),
                )
            )


def _is_time(cell: str) -> bool:
    return is_date(cell) or parse_year(cell)[0] >= 1900 or month_named(cell) > 0


def _values(cells: Cells) -> Array:
    return numbers.parse(cells, numbers.weigh(cells).decimal or "point")[0]


def _within(values: Array, usual: Array) -> Array:
    usual = usual[~np.isnan(usual)]
    if not usual.size:
        return np.zeros(len(values), bool)
    low, high = usual.min(), usual.max()
    slack = _MARGIN - 1
    return (values >= low - slack * abs(low)) & (values <= high + slack * abs(high))


def check_formulas(grid: Grid, header: Header, unused: set[str]) -> None:
    """A formula with no saved result reads as a blank. Only totals and the like can be spared."""
    names = dict(enumerate(distinct_names(header.names)))
    spared = {at for at, name in names.items() if name in unused or _is_derived(name, len(names))}
    first = grid.columns[0].text.to_pylist() if grid.unsaved and grid.columns else []
    rows = range(1, len(first) + 1) if grid.row_numbers is None else grid.row_numbers
    labels = dict(zip(rows, first, strict=False))
    for row, column in grid.unsaved:
        label = labels.get(row + 1, "")
        summary = words.says(label, words.SUMS) or set(words.words(label) or "-") <= words.SUMMARIES
        if row + 1 < header.row or column in spared or (summary and row >= header.last):
            continue
        raise InputError(
            Message(
                "{place}, row {row}: column '{column}' has a formula with no saved result. Open "
                "the workbook in a spreadsheet program and save it again. To leave the column "
                "out, change its role with {control}.",
                place=grid.place,
                row=row + 1,
                column=names.get(column, column + 1),
                control=Control("roles"),
            )
        )


def _is_derived(name: str, width: int) -> bool:
    row_maximum = width > 12 and set(words.without_unit(name)) <= words.SUMMARIES
    return row_maximum or "%" in name or words.says(name, _DERIVED)
