"""Pasted ratings as a table for `read_ratings`, with headings supplied where there are none.

A column whose meaning is in doubt gets only a number for its heading, so that the reader asks.
"""

import csv
import io
from collections.abc import Callable, Sequence

from forecasting.inputs.names import matcher
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.ratings.amounts import is_amount
from forecasting.messages import InputError, Message

_Column = Sequence[str]
_Owner = Callable[[str], str | None]
_CAPACITY, _FIRM = Message("Capacity"), Message("Firm capacity")
# Usual nominal voltages, in kV.
_VOLTAGES = frozenset(
    {3.3, 4.16, 6.6, 10, 11, 12.47, 13.2, 13.8, 15, 20, 22, 23, 33, 34.5, 35, 44, 45, 66, 69, 85}
    | {88, 110, 115, 132, 138, 150, 161, 220, 230, 275, 330, 345, 380, 400, 500}
)


def pasted_table(
    text: str,
    names: Sequence[str],
    row: int | None = None,
    *,
    firm: bool = False,
    say: Callable[[str], str] = str,
) -> str:
    """Cells with names go to those substations, and any others to `names` from `row` on.

    With `firm`, cells with no names begin with the firm capacity. `say` translates a heading.
    """
    rows, owner = _rows(text), matcher(names)
    if not rows:
        raise InputError(Message("There are no cells to paste."))
    columns: list[_Column] = list(zip(*rows, strict=True))
    named = _name_column(columns, owner)
    if _has_headings(rows, owner):
        return text
    if named is None:
        beside = _names_beside(columns, names, row)
        columns, named = [beside, *[[""] * len(rows)] * firm, *columns], 0
    headings = _headings(columns, named)
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    kept = [at for at, column in enumerate(columns) if any(column)]
    writer.writerow(say(headings.get(at) or Message("Column {n}", n=at + 1)) for at in kept)
    for cells in zip(*columns, strict=True):
        if any(cell for at, cell in enumerate(cells) if at != named):
            writer.writerow(cells[at] for at in kept)
    if len(kept) < 2:
        raise InputError(Message("Paste the names together with their capacities."))
    return table.getvalue()


def _rows(text: str) -> list[list[str]]:
    """Short rows are filled with blanks. A spreadsheet parts its cells with tabs."""
    mark = ";" if ";" in text and "\t" not in text else "\t"
    try:
        read = csv.reader(io.StringIO(text.rstrip(), newline=""), delimiter=mark)
        rows = [[cell.strip() for cell in cells] for cells in read]
    except csv.Error as error:
        raise InputError(Message("There are no cells to paste.")) from error
    width = max(map(len, rows), default=0)
    return [cells + [""] * (width - len(cells)) for cells in rows]


def _is_wording(cell: str) -> bool:
    return not (numbers.is_missing(cell) or is_amount(cell) or words.unit_alone(cell))


def _mostly(test: Callable[[str], object], column: _Column) -> bool:
    filled = [cell for cell in column if not numbers.is_missing(cell)]
    return bool(filled) and 2 * sum(bool(test(cell)) for cell in filled) >= len(filled)


def _has_headings(rows: Sequence[_Column], owner: _Owner) -> bool:
    first = next(filter(any, rows))
    if len(rows) < 2 or any(map(owner, first)):
        return False
    over = zip(first, zip(*rows[1:], strict=True), strict=True)
    return not any(map(is_amount, first)) or any(
        _is_wording(cell) and _mostly(is_amount, column) and not _mostly(owner, column)
        for cell, column in over
    )


def _name_column(columns: Sequence[_Column], owner: _Owner) -> int | None:
    """Substations may be known by numbers, which count as names only in the first column."""
    counts = [sum(bool(owner(cell)) and _is_wording(cell) for cell in cells) for cells in columns]
    if max(counts):
        return counts.index(max(counts))
    if len(columns) > 1 and (_mostly(owner, columns[0]) or _mostly(_is_wording, columns[0])):
        return 0
    return None


def _names_beside(columns: Sequence[_Column], names: Sequence[str], row: int | None) -> _Column:
    if row is None or not any(_mostly(is_amount, column) for column in columns):
        raise InputError(Message("Paste the names together with their capacities."))
    if row + len(columns[0]) > len(names):
        raise InputError(
            Message(
                "The cells run past the last substation, so none was used. Copy them with the "
                "substations' names, which may be in any order."
            )
        )
    return names[row : row + len(columns[0])]


def _values(column: _Column) -> list[float]:
    return [numbers.value_of(cell.replace(",", "."), "point") for cell in column]


def _headings(columns: Sequence[_Column], named: int) -> dict[int, str]:
    """The usual order is the grid's: capacity, firm capacity, unit and power factor."""
    headings: dict[int, str] = {named: Message("Substation")}
    others = [at for at in range(len(columns)) if at != named]
    if units := [at for at in others if _mostly(words.unit_alone, columns[at])]:
        headings[units[0]] = Message("Unit")
    sizes = [at for at in others if _mostly(is_amount, columns[at])]
    if units and sizes and sizes[0] < units[0]:
        factor = units[0] + 1
        if factor in sizes and not any(value > 1 for value in _values(columns[factor])):
            headings[factor] = Message("Power factor")
        sizes = [at for at in sizes if at < units[0]]
    if not sizes or sizes[0] < named:
        return headings
    if sizes == [named + 2] and not any(columns[named + 1]):
        return headings | {sizes[0]: _FIRM}
    if len(sizes) == 1:
        return headings | {sizes[0]: _CAPACITY}
    if len(sizes) == 2 and _is_normal_and_firm(*(columns[at] for at in sizes)):
        return headings | dict(zip(sizes, (_CAPACITY, _FIRM), strict=True))
    return headings


def _is_normal_and_firm(first: _Column, second: _Column) -> bool:
    """Not if either may be a voltage, or the second may be a power factor."""
    normal, firm = _values(first), _values(second)
    if all(value in _VOLTAGES for value, cell in zip(normal, first, strict=True) if cell):
        return False
    given = [value for value, cell in zip(firm, second, strict=True) if cell]
    if all(0 < value <= 1 for value in given):
        return False
    if len(given) > 1 and set(given) <= _VOLTAGES - {10, 15, 20, 35, 45}:  # common sizes too
        return False
    return not any(part > whole for whole, part in zip(normal, firm, strict=True))
