"""Find the header among titles, notes and blank rows, and name the columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from forecasting.inputs import words
from forecasting.inputs.dates import NONE, is_date, month_named, parse_clock, parse_year
from forecasting.inputs.grid import Grid
from forecasting.inputs.numbers import is_number
from forecasting.inputs.options import not_a_choice

_SEARCHED_ROWS = 100
_SEARCHED_COLUMNS = 60
_KNOWN = words.TIME | words.LOAD | words.NAME | frozenset().union(*words.PLACES)
_OTHER_UNIT = re.compile(r"(?i)[(\[]?([°º] ?[cf]|%|[mk]var|kv|a|hz|-|[ymdh:/ -]{4,})[)\]]?")

Row = Sequence[str]


@dataclass(frozen=True)
class Header:
    """`row` counts from 1, and is 0 where there is none. The data follow row `last`."""

    row: int
    last: int
    names: tuple[str, ...]
    titles: tuple[Row, ...]


def find_header(grid: Grid, row: int | None) -> Header:
    if row is None:
        row, last = _locate(grid.top(_SEARCHED_ROWS, _SEARCHED_COLUMNS))
    else:
        last = row
    rows = grid.top(last + 1)
    if row > len(rows):
        raise not_a_choice("header_row", row, [f"0–{len(rows)}"])
    if row == 0:
        return Header(0, last, ("",) * len(grid.columns), tuple(rows[:last]))
    names, titles = list(rows[row - 1]), rows[: row - 1]
    filled = [name for name in names if name]
    if len(rows) > row and _holds_units(rows[row]):
        names, last = _stacked(names, rows[row]), row + 1
    elif titles and sum(map(bool, titles[-1])) > 1 and len(set(filled)) < len(filled):
        names = _stacked(titles.pop(), names)
    elif titles and not names[0] and words.says(titles[-1][0], words.TIME) and any(titles[-1][1:]):
        names[0] = titles[-1][0]  # a corner cell merged down over two header rows
    cleaned = (" ".join(words.unescaped(name).split()) for name in names)
    return Header(row, last, tuple(cleaned), tuple(titles))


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


def _holds_units(row: Row) -> bool:
    filled = [cell for cell in row if cell and words.fold(cell) not in ("unit", "units", "unidad")]
    return any(map(words.unit_alone, filled)) and all(
        words.unit_alone(cell) or _OTHER_UNIT.fullmatch(cell) for cell in filled
    )


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or month_named(cell) != NONE or parse_clock(cell) >= 0


def _is_axis(values: list[str]) -> bool:
    """Whether cells are the months, years, dates or hours of a wide table's header."""
    years = [parse_year(cell)[0] for cell in values]
    if NONE not in years and {b - a for a, b in pairwise(years)} in ({1}, {-1}):
        return len(years) >= (2 if years[0] > 1900 else 4)
    return len(values) >= 3 and any(
        all(map(test, values))
        for test in (
            lambda cell: month_named(cell) != NONE,
            is_date,
            lambda cell: parse_clock(cell) >= 0,
        )
    )


def _header_score(row: Row) -> int:
    """Zero for a row of data."""
    filled = [cell for cell in row if cell]
    values = [cell for cell in filled if _is_value(cell)]
    labels = [cell for cell in filled if cell not in values]
    known = sum(words.says(cell, _KNOWN) and not cell.endswith(":") for cell in labels)
    if not values:
        return len(filled) + 2 * known
    if _is_axis(values):
        return 2 * len(filled) + 2 * known
    # Substations may go by numbers: "Date, 101, 205".
    timed = any(set(words.words(cell) or [""]) <= words.TIME for cell in labels)
    return len(filled) + known if timed and not any(map(is_date, values)) else 0


def _locate(rows: Sequence[Row]) -> tuple[int, int]:
    """The header's row number, and how many rows precede the data."""
    used = [at for at, row in enumerate(rows) if any(row)]
    if not used:
        return 0, 0
    sizes = {at: sum(map(bool, rows[at])) for at in used}
    usual = sorted(sizes.values())[len(used) * 2 // 3]
    best, best_score, first_data, run = None, 0, None, 0
    for at in used:
        row = rows[at]
        score = _header_score(row)
        if score == 0:
            run += 2 * sizes[at] > usual
            if first_data is None and sizes[at] >= min(usual, 2):
                first_data = at
            # Past a few rows of data, only a row that is plainly a header can still be one.
            continue
        lone = sizes[at] == 1 and usual > 1 and (row[0] or usual > 2)
        if lone or row[0].startswith("# ") and sizes[at] != usual:
            continue
        if best is not None and at == best + 1 and _holds_units(row):
            continue
        if run >= 3 and (score <= max(best_score, sizes[at] + 2) or at == used[-1] or run > 12):
            continue
        if (
            score > best_score
            or (score == best_score and run == 0)
            or (
                best is not None
                and run == 0
                and sizes[at] > sizes[best]
                and 2 * sizes[best] <= usual
            )
        ):
            if first_data is not None and not any(
                _header_score(rows[a]) == 0 for a in used if a > at
            ):
                continue  # a footnote
            if best is not None and first_data is None and at > best + 1 and row == rows[best]:
                continue
            best, best_score, run = at, score, 0
    if best is None:
        return 0, first_data or 0
    if first_data is None:  # a table of words alone
        best = next(at for at in used if sizes[at] >= usual)
    return best + 1, best + 1
