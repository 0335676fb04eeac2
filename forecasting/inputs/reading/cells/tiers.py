"""Headers of several rows in which one holds periods: years over months, names over years."""

from collections.abc import Sequence
from itertools import pairwise

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, is_date, month_named, parse_month
from forecasting.inputs.reading.cells.numbers import is_missing, is_number
from forecasting.inputs.reading.cells.period_labels import split_year

Row = Sequence[str]
_SEARCHED_ROWS = 30


def find_tiers(rows: Sequence[Row]) -> tuple[int, int, int] | None:
    """The indices of such a header's first and last rows, and of its first column of loads."""
    rows = rows[:_SEARCHED_ROWS]
    for at in range(len(rows) - 2):
        if (start := _start(rows[at], rows[at + 1])) is None:
            continue
        first, last = at, at + 1
        if at and _spans(rows[at - 1], rows[at], start) and rows[at - 1][start]:
            first -= sum(map(bool, rows[at - 1][start:])) > 1
        if _spans(rows[last], rows[last + 1], start) and _are_labels(rows[last + 1][start:]):
            last += 1
        return first, last, start
    return None


def joined_tiers(tiers: Sequence[Row], start: int) -> list[str]:
    """A name for each column. Left of `start` no cell was merged sideways."""
    lowest = tiers[-1]
    spread = [[*row[:start], *_spread(row[start:], lowest[start:])] for row in tiers[:-1]]
    names = [" ".join(dict.fromkeys(filter(None, c))) for c in zip(*spread, lowest, strict=True)]
    for at, cells in enumerate(zip(*tiers, strict=True)):
        if at < start:  # above the lowest, "Year" is the heading of its row
            names[at] = next(filter(None, reversed(cells)), "")
        elif not lowest[at]:
            names[at] = " ".join(filter(None, cells))
    return names


def _is_period(cell: str) -> bool:
    year, rest = split_year(cell)
    return not words.owner(rest) if year else month_named(cell) != NONE


def _are_labels(cells: Row) -> bool:
    filled = [cell for cell in cells if not is_missing(cell)]
    counted = len(filled) >= 12 and all(parse_month(cell) != NONE for cell in filled)
    if counted and all(map(str.isdigit, filled)):
        return all(int(b) == int(a) % 12 + 1 for a, b in pairwise(filled))
    return bool(filled) and all(
        _is_period(cell) or not (is_number(cell) or is_date(cell)) for cell in filled
    )


def _spans(upper: Row, lower: Row, start: int) -> bool:
    """Whether the upper cells are labels that each stand over several of the lower ones."""
    above = [cell for cell in upper[start:] if cell]
    return _are_labels(above) and 1.5 * len(set(above)) <= sum(map(bool, lower[start:]))


def _start(upper: Row, lower: Row) -> int | None:
    above, below = ([at for at, c in enumerate(r) if c and _is_period(c)] for r in (upper, lower))
    if len(below) > 1:
        start, cells = below[0], [lower[at] for at in below]
        grouped = len(above) > 1 or len(set(cells)) < len(cells)
        # Loads near 2000 look like years, but not from one block to the next.
        if not above and 1.5 * len(set(cells)) > len(cells):
            return None
    elif len(above) > 1:
        repeated = [at for at, cell in enumerate(lower) if cell and lower.count(cell) > 1]
        start, grouped = min(above[0], *repeated[:1], len(lower)), bool(repeated)
    else:
        return None
    several = len(set(upper[start:]) - {""}) > 1
    fits = grouped and several and _spans(upper, lower, start) and _are_labels(lower[start:])
    return start if fits and not any(map(is_number, lower[:start])) else None


def _spread(upper: Row, lower: Row) -> list[str]:
    """A merged cell has its text in its first column. A label may also be typed mid-block."""
    if not upper[0]:
        edges = [at for at, cell in enumerate(lower) if cell == lower[0]] + [len(lower)]
        blocks = [upper[a:b] for a, b in pairwise(edges)]
        if all(sum(map(bool, block)) == 1 for block in blocks):
            return [max(block) for block in blocks for _ in block]
    spread, carried = [], ""
    for cell in upper:
        carried = cell or carried
        spread.append(carried)
    return spread
