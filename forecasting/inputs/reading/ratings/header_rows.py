"""Headings in several rows: Summer and Winter over N and N-1, or the other way up."""

from collections.abc import Sequence
from dataclasses import replace

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.header import distinct_names
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.amounts import is_amount
from forecasting.inputs.reading.ratings.fields import (
    PARTLY,
    PLAINLY_RATED,
    TRANSFORMER_WORDS,
    Fields,
)
from forecasting.inputs.reading.ratings.headings import heading_of, says_load

_MOST_ROWS = 5
Row = Sequence[str]


def with_joined_header(table: Table, fields: Fields) -> Table:
    header = table.header
    if not header.row:
        return table
    rows = table.grid.top(header.last + _MOST_ROWS)
    first, last = header.row, header.last
    for above in range(first - 1, max(last - _MOST_ROWS, 0), -1):
        if _is_above(rows[above - 1], rows[first - 1], fields):
            first = above
        elif _name_column(rows[first - 1 : last]) is not None or rows[above - 1][0]:
            break  # else the names' heading is merged down from a row further up
    named = _name_column(rows[first - 1 : last])
    for below in range(last + 1, min(first + _MOST_ROWS, len(rows))):
        if _is_below(rows[below - 1], named, fields):
            last = below
        elif any(rows[below - 1]):
            break
    if first == last:
        return table
    names = list(rows[last - 1])
    for upper in reversed(rows[first - 1 : last - 1]):
        names = _joined(upper, names, fields)
    renamed = dict(zip(distinct_names(header.names), distinct_names(names), strict=True))
    return replace(
        table,
        header=replace(header, last=last, names=tuple(names), titles=tuple(rows[: first - 1])),
        cells={renamed[name]: cells for name, cells in table.cells.items()},
        unnamed=frozenset(renamed[name] for name in table.unnamed) - set(names),
        _samples={},
    ).where(table.rows > last)


def speaks_of_capacity(table: Table) -> bool:
    """Whether its tab or any cell down to its header does."""
    texts = [cell for row in table.grid.top(table.header.last + 1, 60) for cell in row if cell]
    rated = PLAINLY_RATED | frozenset(TRANSFORMER_WORDS.split())
    return any(heading_of(text).said & rated for text in (*texts, table.grid.sheet or ""))


def _sort(cell: str, fields: Fields) -> str:
    """What a cell adds to the heading of a capacity, if anything."""
    heading = heading_of(cell, fields=fields)
    if heading.role not in ("normal", "firm", "transformer") or heading.sure == PARTLY:
        return ""
    if heading.said:
        return "kind"
    return "season" if heading.seasons else "year" if heading.year else "unit"


def _name_column(rows: Sequence[Row]) -> int | None:
    found = (at for row in rows for at, c in enumerate(row) if heading_of(c).role == "substation")
    return next(found, None)


def _is_above(row: Row, lower: Row, fields: Fields) -> bool:
    """A title stands alone in the first column, or follows its label."""
    labelled = any(cell.endswith(":") for cell in row)
    over = zip(row[1:], lower[1:], strict=True)
    loads = any(says_load(top) and _sort(own, fields) not in ("", "kind") for top, own in over)
    return (loads or any(_sort(cell, fields) for cell in row[1:])) and not labelled


def _is_below(row: Row, names: int | None, fields: Fields) -> bool:
    filled = [cell for cell in row if cell]
    # 20 and 40 are capacities here, though a heading may write a year so.
    if any(is_number(c) and (len(c) < 4 or _sort(c, fields) != "year") for c in filled):
        return False
    if names is not None and not row[names] and any(row[names:]):  # a sub-heading of any kind
        return not any(is_amount(cell) and not is_number(cell) for cell in filled)
    named = not row[0] or heading_of(row[0]).role == "substation"
    return (
        named
        and any(_sort(cell, fields) for cell in row[1:])
        and not any("x" in c and c[0].isdigit() for c in row)
    )


def _joined(upper: Row, lower: Row, fields: Fields) -> list[str]:
    """A merged cell has its text in its first column, and spans those that are like that one."""
    names, carried, sort = [], "", ""
    for top, bottom in zip(upper, lower, strict=True):
        if top:
            carried, sort = top, _sort(bottom, fields)
        elif not bottom or not (
            lower.count(bottom) > 1 or (sort and _sort(bottom, fields) == sort)
        ):
            carried = ""
        own = heading_of(bottom, fields=fields)
        apart = own.role and not _sort(bottom, fields) and own.sure != PARTLY
        if carried == bottom or (apart and _sort(carried, fields) not in ("season", "year")):
            names.append(" ".join(words.unescaped(bottom).split()))
        else:
            names.append(" ".join(f"{carried} {bottom}".split()))
    return names
