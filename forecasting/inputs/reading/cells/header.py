"""Find the header among titles, notes and blank rows, and name the columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from forecasting.inputs.options import not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import (
    NONE,
    is_date,
    month_named,
    parse_clock,
    parse_year,
)
from forecasting.inputs.reading.cells.forecast_marks import mark_of
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.cells.tiers import find_tiers, joined_tiers
from forecasting.inputs.reading.files.grid import Grid
from forecasting.peaks.names import fold

_SEARCHED_ROWS = 100
_SEARCHED_COLUMNS = 60
_DEEPEST = 5  # rows of one header
_YEAR_STEPS = {1, 2, 3, 4, 5, 10}
_KNOWN = words.TIME | words.LOAD | words.NAME | frozenset().union(*words.PLACES)
_PLAIN = _KNOWN | words.NOT_LOAD | words.QUALIFIERS | words.CODE | {"unit"}
_OTHER_UNIT = re.compile(r"(?i)[(\[]?([°º] ?[cf]|%|[mk]var|kv|a|hz|-|[ymdh:/ -]{4,})[)\]]?")
_LEGEND = re.compile(r"[#\s]*\w+ +=\s+\w")  # "TX = maximum temperature"

Row = Sequence[str]


@dataclass(frozen=True)
class Header:
    """`row` counts from 1, and is 0 where there is none. The data follow row `last`."""

    row: int
    last: int
    names: tuple[str, ...]
    titles: tuple[Row, ...]
    tiered: bool = False


def find_header(grid: Grid, row: int | None) -> Header:
    chosen = row is not None
    top = grid.top(_SEARCHED_ROWS, _SEARCHED_COLUMNS)
    row, last = _locate(top) if row is None else (row, row)
    if (tiers := find_tiers(top)) and (tiers[0] < row <= tiers[1] + 1 or not (row or chosen)):
        return _tiered(grid, *tiers)
    rows = grid.top(last + 1)
    if row > len(rows):
        raise not_a_choice("header_row", row, [f"0–{len(rows)}"])
    if row == 0:
        return Header(0, last, ("",) * len(grid.columns), tuple(rows[:last]))
    names, titles = list(rows[row - 1]), rows[: row - 1]
    below = _down_to_units(grid.top(row + _DEEPEST - 1)[row:])
    for lower in below:
        names, last = _stacked(names, lower) if any(lower) else names, last + 1
    stacked = bool(below)
    for _ in range(_DEEPEST - 1):  # until the rows above tell the columns apart
        filled = [name for name in names if name]
        if not (titles and sum(map(bool, titles[-1])) > 1 and len(set(filled)) < len(filled)):
            break
        names, stacked = _stacked(titles.pop(), names), True
    if (
        not stacked
        and titles
        and not names[0]
        and words.says(titles[-1][0], words.TIME)
        and any(titles[-1][1:])
    ):
        names[0] = titles[-1][0]  # a corner cell merged down over two header rows
    cleaned = (" ".join(words.unescaped(name).split()) for name in names)
    return Header(row, last, tuple(cleaned), tuple(titles))


def _down_to_units(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows under a heading that belong to it: any sub-headings, and then the units."""
    for at, row in enumerate(rows):
        if _holds_units(row) or _holds_marks(row):
            units = len(rows) > at + 1 and _holds_units(rows[at + 1]) and _holds_marks(row)
            return rows[: at + 1 + units]
        if row[0] or any(map(_is_value, filter(None, row))):
            break
    return ()


def _tiered(grid: Grid, first: int, last: int, start: int) -> Header:
    rows = grid.top(last + 2)
    names, end = joined_tiers(rows[first : last + 1], start), last + 1
    if len(rows) > end and _holds_units(rows[end]):
        names, end = _stacked(names, rows[end]), end + 1
    cleaned = (" ".join(words.unescaped(name).split()) for name in names)
    corner = [row[:start] for row in rows[first:last]]  # it may state the unit
    return Header(last + 1, end, tuple(cleaned), (*rows[:first], *corner), tiered=True)


def distinct_names(names: Sequence[str]) -> list[str]:
    """Blank headers are named by position, and repeated ones are numbered."""
    seen: Counter[str] = Counter()
    result = []
    for position, name in enumerate(names, 1):
        name = name or f"Column {position}"
        seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return result


def _stacked(upper: Row, lower: Row) -> list[str]:
    """Join two header rows. A merged upper cell has its text only in the first column."""
    names, carried = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        carried = top or carried
        names.append(f"{carried} {bottom}" if bottom else top)
    return names


def _holds_marks(row: Row) -> bool:
    """Actual and Forecast, under the years that they speak of."""
    marks = [cell for cell in row[1:] if cell and fold(cell) not in words.RECORDED]
    return bool(marks) and all(map(mark_of, marks)) and any(fold(c) in words.RECORDED for c in row)


def _holds_units(row: Row) -> bool:
    filled = [cell for cell in row if cell and fold(cell) not in ("unit", "units", "unidad")]
    return any(map(words.unit_alone, filled)) and all(
        words.unit_alone(cell) or _OTHER_UNIT.fullmatch(cell) for cell in filled
    )


def _is_value(cell: str) -> bool:
    period = month_named(cell) != NONE or parse_year(cell)[1] in ("span", "financial")
    return is_number(cell) or is_date(cell) or period or parse_clock(cell) >= 0


def _run_on(years: list[int]) -> bool:
    """Year after year, or at even steps. A run may jump to 2035, or go back for another POE."""
    steps = [later - earlier for earlier, later in pairwise(years)]
    jumps = [step for step in steps if step not in _YEAR_STEPS]
    going_back = sum(step <= 0 for step in steps)
    return not jumps or (max(map(abs, jumps)) <= 50 and steps.count(1) >= 2 + 2 * going_back)


def _is_axis(values: list[str]) -> bool:
    """Whether cells are the months, years, dates or hours of a wide table's header."""
    years = [parse_period(cell).year for cell in values]
    steps = {b - a for a, b in pairwise(years)}
    if min(years) >= 1900 and steps and (_run_on(years) or _run_on(years[::-1])):
        return True
    run = list(range(min(years), max(years) + 1))
    repeated = steps == {0, 1} or years == run * (len(years) // len(run))  # once for each season
    if min(years) >= 1900 and len(run) > 2 and repeated:
        return True
    return len(values) >= 3 and any(
        all(map(test, values))
        for test in (
            lambda cell: month_named(cell) != NONE,
            is_date,
            lambda cell: parse_clock(cell) >= 0,
        )
    )


def _names_time(row: Row) -> bool:
    return any(set(words.words(cell) or [""]) <= words.TIME for cell in row)


def _header_score(row: Row) -> int:
    """Zero for a row of data."""
    filled = [cell for cell in row if cell]
    values = [cell for cell in filled if _is_value(cell)]
    labels = [cell for cell in filled if cell not in values and not cell.endswith(":")]
    known = sum(words.says(cell, _KNOWN) for cell in labels)
    plain = sum(set(words.without_unit(cell) or [""]) <= _PLAIN for cell in labels)
    if not values:
        return len(filled) + 2 * known + plain
    counted = len(values) > (23 if row[0] else 3) and values == [
        str(n + 1) for n in range(len(values))
    ]
    if counted or _is_axis(values):
        return 2 * len(filled) + 2 * known + plain
    # Substations may go by numbers: "Date, 101, 205".
    timed = _names_time(labels) and not any(map(is_date, values))
    return len(filled) + known + plain if timed else 0


def _is_under(header: Row, row: Row) -> bool:
    """Whether a row that could pass for a header, as "North, 2000, 2005" does, already has one."""
    names = [name for name in header if name]
    complete = len(set(names)) == len(names) >= sum(map(bool, row))
    return complete and any(map(is_number, row)) and not _names_time(row)


def _locate(rows: Sequence[Row]) -> tuple[int, int]:
    """The header's row number, and how many rows precede the data."""
    sizes = {at: size for at, row in enumerate(rows) if (size := sum(map(bool, row)))}
    if not sizes:
        return 0, 0
    usual = sorted(sizes.values())[len(sizes) * 2 // 3]
    scores = {at: _header_score(rows[at]) for at in sizes}
    data = [at for at in sizes if not scores[at] and sizes[at] >= min(usual, 2)]
    best, run = None, 0
    for at, score in scores.items():
        row = rows[at]
        if not score or (best is not None and _is_under(rows[best], row)):
            run += 2 * sizes[at] > usual
            continue
        title = sizes[at] == 1 and usual > 1 and (row[0] or usual > 2)
        headed = sizes[at] == usual or (sizes[at] > usual and _names_time(row))
        comment = (row[0].startswith("# ") and not headed) or _LEGEND.match(row[0])
        footnote = data and at > data[-1]
        repeat = best is not None and (row == rows[best] or (at == best + 1 and _holds_units(row)))
        if title or comment or footnote or repeat:
            continue
        to_beat = 0 if best is None else scores[best]
        # Past a few rows of data, only a row that is plainly a header can still be one.
        if run > 12 or (run >= 3 and score <= max(to_beat, sizes[at] + 2)):
            continue
        wider = best is not None and sizes[at] > sizes[best] and 2 * sizes[best] <= usual
        if score > to_beat or (run == 0 and (wider or (score == to_beat and data))):
            best, run = at, 0
    if best is None:
        return 0, data[0] if data else 0
    return best + 1, best + 1
