"""Find where a table keeps time: in columns, in its header, or partly in each."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from forecasting.inputs.options import Ambiguous, NoPeaks, listing, not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import (
    NONE,
    is_date,
    month_named,
    parse_clock,
    parse_month,
    parse_year,
    period_number,
    whole_number,
)
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.table import Table
from forecasting.messages import InputError, Message

_NUMBERED = re.compile(
    r"(h[ebrh]?|hour|hora|hour ending|s?p|period|d|day|dia|m|month|mes|y|yr|year|ano)?[ _]?(\d+)h?"
)
_WEAK = words.PEAK | {"created", "updated", "exported", "modified", "commissioned", "utc", "gmt"}


@dataclass(frozen=True)
class Axes:
    """`down` gives the column for each part of time: date, year, month, day, clock or minute.

    `across` is the part that the header gives, if any, and `labels` its value for each column.
    `year` is the label for a sheet that holds one year and names it only in its tab or title.
    """

    down: dict[str, str]
    across: str | None
    labels: dict[str, str]
    year: str | None = None

    @property
    def has_months(self) -> bool:
        return not {*self.down, self.across}.isdisjoint(("date", "month"))


def column_named(table: Table, name: str, option: str) -> str:
    if column := table.find(name):
        return column
    # Another sheet may have it.
    raise NoPeaks(not_a_choice(option, name, table.columns).message)


def find_axes(table: Table) -> Axes:
    options = table.options
    taken = {table.find(name) for name in (*options.load_columns, options.substation_column or "")}
    across, labels = _named_across(table)
    free = [column for column in table.columns if column not in taken and column not in labels]
    if len(numbered := _numbered(table)) > 1:  # "Hour 1" and "Year 1" hold loads, not times
        free = [column for column in free if column not in numbered]
    down = {} if across == "date" and not options.date_column else _down(table, free, across)
    if across == "date" and (clock := _clock_column(table, free)):
        down["clock"] = clock
    if not across:
        across, labels = _numbered_across(table, down)
    parts = {*down, across}
    year = None if parts & {"date", "year"} else year_in_title(table)
    if "date" not in parts and not ("month" in parts and (year or "year" in parts)):
        raise NoPeaks(
            Message(
                "{place}: no dates were found among the columns {columns}. Give a date column "
                "(such as 2024-01), year and month columns, or for annual peaks a year column; "
                "or pass --date-column or --header-row.",
                place=table.place,
                columns=listing(table.columns),
            )
        )
    return Axes(down, across, labels, year)


def mostly(table: Table, column: str, test: Callable[[str], object]) -> bool:
    """Most, because totals, footnotes and slips share the column."""
    sample = table.sample(column)
    if not sample or not any(map(test, sample[:4])):
        return False
    return 2 * sum(bool(test(cell)) for cell in sample) >= len(sample)


def _is_year(text: str) -> bool:
    return parse_year(text)[0] >= 1900


def _is_month(text: str) -> bool:
    return month_named(text) != NONE


def _is_clock(text: str) -> bool:
    return parse_clock(text) != NONE


def _bare(header: str) -> str:
    """A header without the words round its period: "Jan" for "Peak Jan (MW)"."""
    if not (words.unit_in(header) or words.says(header, words.LOAD)):
        return header
    return words.owner(header)


def _named_across(table: Table) -> tuple[str | None, dict[str, str]]:
    bare = {column: _bare(column) for column in table.columns if column not in table.unnamed}
    found = {
        part: {column: label for column, label in bare.items() if test(label)}
        for part, test in [
            ("month", _is_month),
            ("year", _is_year),
            ("clock", _is_clock),
            ("date", is_date),
        ]
    }
    part = max(found, key=lambda part: len(found[part]))  # 2011-12 is a year among years
    labels = found[part]
    rest = [column for column in table.columns if column not in labels][:20]
    if not labels:
        return None, {}
    if part != "clock" and any(mostly(table, column, is_date) for column in rest):
        # Beside a column of dates, "2001" and "Mayo" are the names of substations.
        spans = part == "month" and any(mostly(table, column, _is_year) for column in rest)
        if not spans and not (part == "date" and len(labels) > 2):
            return None, {}
    if len(labels) < 3 and part != "year" and any(words.says(c, words.MONTH) for c in rest):
        return None, {}
    if part == "year" and any(_named(table, [c], words.YEAR, _is_year) for c in rest):
        return None, {}
    _label_repeats(table, labels)
    _check_no_slips(table, part, labels)
    return part, labels


def _label_repeats(table: Table, labels: dict[str, str]) -> None:
    """A repeated heading was numbered; give it its period back, so the repeat is reported."""
    for column in table.columns:
        first = re.sub(r" \(\d+\)$", "", column)
        if first in labels:
            labels[column] = labels[first]


def _check_no_slips(table: Table, part: str, labels: dict[str, str]) -> None:
    """A mistyped heading between January and March would leave February out of every year."""
    if part not in ("month", "year"):
        return
    for before, column, after in zip(*(table.columns[at:] for at in range(3)), strict=False):
        if column in labels or before not in labels or after not in labels:
            continue
        first, last = (
            month_named(labels[c]) if part == "month" else parse_year(labels[c])[0]
            for c in (before, after)
        )
        if abs(last - first) in (2, 10) and mostly(table, column, is_number):
            raise InputError(
                Message(
                    "{place}, row {row}: '{text}' stands between {before} and {after} but is not "
                    "a month or a year. Correct the heading.",
                    place=table.place,
                    row=table.header.row,
                    text=column,
                    before=before,
                    after=after,
                )
            )


def _numbered(table: Table) -> dict[str, re.Match[str]]:
    found = {c: _NUMBERED.fullmatch(words.fold(_bare(c))) for c in table.columns}
    return {column: match for column, match in found.items() if match}


def _numbered_across(table: Table, down: dict[str, str]) -> tuple[str | None, dict[str, str]]:
    """Columns headed 1, 2, 3 or h1, h2, h3 count whichever part of time comes next."""
    found = _numbered(table)
    labels = {column: match[2] for column, match in found.items()}
    counts = [int(label) for label in labels.values()]
    if len(counts) < 2 or "clock" in down:
        return None, {}
    complete = sorted(counts) in (list(range(first, first + len(counts))) for first in (0, 1))
    daily = "day" in down or ("date" in down and _has_days(table, down["date"]))
    if daily:
        whole_day = len(counts) in (24, 25, 48, 50, 96, 100, 288)
        hours = len(counts) > 20 and all(match[0].startswith("h") for match in found.values())
        return ("clock", labels) if hours or (complete and whole_day) else (None, {})
    if "date" in down or {"year", "month"} <= down.keys():
        by_day = complete and len(counts) == 31 and min(counts) == 1
        return ("day", labels) if by_day else (None, {})
    if "year" in down and max(counts) <= 12 and min(counts) >= 1:
        return "month", labels
    return ("year", labels) if "month" in down and complete else (None, {})


def _has_days(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return mostly(table, column, lambda cell: len(cell) >= 5) and any(
        len(re.findall(r"\d+|[^\W\d]+", cell)) >= 3 or re.fullmatch(r"\d{5}|\d{8}", cell)
        for cell in sample
    )


def _named(
    table: Table, columns: Sequence[str], names: frozenset[str], test: Callable[[str], object]
) -> str | None:
    """The column with such a name and such cells. The plainest wins: "Year", not "Year built"."""
    found = [
        column
        for column in columns
        if words.says(column, names) and not _is_measure(column) and mostly(table, column, test)
    ]
    return min(found, key=lambda column: len(words.words(column)), default=None)


def _is_measure(column: str) -> bool:
    return bool(words.unit_in(column)) or words.says(column, words.LOAD | words.NOT_LOAD)


def _first(table: Table, columns: Sequence[str], test: Callable[[str], object]) -> str | None:
    return next((column for column in columns if mostly(table, column, test)), None)


def _down(table: Table, free: list[str], across: str | None) -> dict[str, str]:
    # Time is at the left, or has a name: a table may have thousands of other columns.
    free = [c for at, c in enumerate(free) if at < 12 or words.says(c, words.TIME) or c == free[-1]]
    down: dict[str, str | None] = {}
    chosen = table.options.date_column
    chosen = column_named(table, chosen, "date_column") if chosen else None
    if across != "year":
        down["year"] = _year_column(table, free, across)
    if across != "month":
        others = [column for column in free if column != down.get("year")]
        down["month"] = _month_column(table, others, across, down.get("year"))
    if chosen and across in ("year", "month"):
        down["year" if across == "month" else "month"] = chosen
    elif across not in ("year", "month"):
        whole = bool(down["year"] and down["month"])
        date = chosen or _date_column(table, free, whole)
        if date and not (chosen and whole and chosen in down.values()):
            down = {"date": date}
    free = [column for column in free if column not in down.values()]
    date = down.get("date")
    if not (date and _has_days(table, date)):
        down["day"] = _named(table, free, words.DAY, lambda cell: 1 <= whole_number(cell) <= 31)
    if across != "clock" and (down.get("day") or (date and _has_days(table, date))):
        down["clock"] = _clock_column(table, free)
        down["minute"] = _named(table, free, words.MINUTE, lambda c: 0 <= whole_number(c) <= 60)
    return {part: column for part, column in down.items() if column}


def _year_column(table: Table, free: list[str], across: str | None) -> str | None:
    named = _named(table, free, words.YEAR, lambda cell: parse_year(cell)[0] != NONE)
    calendar = [c for c in free if not words.says(c, words.FINANCIAL)]
    if named and words.says(named, words.FINANCIAL):
        return _named(table, calendar, words.YEAR, _is_year) or named
    plain = [
        column
        for column in free[:3]
        if not _is_measure(column) and not any(words.says(column, p) for p in words.PLACES)
    ]
    # Without a name, the last column is the load even if it is near 2000.
    return named or _first(table, [c for c in plain if across or c != table.columns[-1]], _is_year)


def _month_column(
    table: Table, free: list[str], across: str | None, year: str | None
) -> str | None:
    def in_range(cell: str) -> bool:
        return parse_month(cell) != NONE

    named = _named(table, free, words.MONTH, in_range)
    nameless = [c for c in free if not any(words.says(c, place) for place in words.PLACES)]
    if found := named or _first(table, nameless, _is_month):
        return found
    counted = [c for c in free[:3] if c in table.unnamed or words.says(c, words.PERIOD)]
    counted = [c for c in counted if all(map(in_range, table.sample(c)[:20]))]
    counted = [c for c in counted if c != table.columns[-1] and len(set(table.sample(c))) > 4]
    return counted[0] if len(counted) == 1 and (year or across == "year") else None


def _date_column(table: Table, free: list[str], has_year_and_month: bool) -> str | None:
    def dated(column: str) -> bool:
        named = words.says(column, words.TIME) and not words.unit_in(column)
        if not named and (_is_measure(column) or any(words.says(column, p) for p in words.PLACES)):
            return False
        serials = named or (column == table.columns[0] and not words.says(column, words.CODE))
        if not mostly(table, column, lambda cell: is_date(cell, serials=serials)):
            return False
        figures = all(re.fullmatch(r"[\d.,]+", cell) for cell in table.sample(column))
        spelled = not figures or all(cell.count(".") == 2 for cell in table.sample(column))
        return (
            spelled or (named and not _is_measure(column)) or (serials and not has_year_and_month)
        )

    found = [column for column in free if dated(column)]
    if has_year_and_month:
        found = [c for c in found if not words.says(c, _WEAK - {"utc", "gmt"})]
        found = [c for c in found if not mostly(table, c, _is_year)]
        found = [c for c in found if len(set(table.sample(c))) > 1]
    found = [column for column in found if not words.says(column, _WEAK)] or found
    if len(found) > 1:
        variety = {column: len(table.cells[column].encoded()[0]) for column in found}
        found = [column for column in found if variety[column] > 0.8 * max(variety.values())]
        found = [column for column in found if words.says(column, words.STARTING)] or found
        found = [column for column in found if words.says(column, words.TIME)] or found
    if len({tuple(table.sample(column)) for column in found}) > 1:
        question = Message("{place}: more than one column holds dates.", place=table.place)
        raise Ambiguous(question, "date_column", found)
    return found[0] if found else None


def _clock_column(table: Table, free: list[str]) -> str | None:
    free = [c for at, c in enumerate(free) if at < 12 or words.says(c, words.TIME)]
    free = [column for column in free if not words.says(column, words.PEAK)]
    free.sort(key=lambda column: not words.says(column, words.STARTING))

    def counts(cell: str) -> bool:
        return 0 <= period_number(cell) <= 2400 or bool(re.fullmatch(r"0[.,]\d+", cell))

    return _first(table, free, _is_clock) or _named(table, free, words.HOUR | words.PERIOD, counts)


def year_in_title(table: Table) -> str | None:
    titles = " ".join(cell for row in table.header.titles for cell in row)
    for text in (table.grid.sheet or "", titles, table.grid.source):
        found = set(re.findall(r"(?<![\d/-])(?:19|20)\d\d(?:[-/]\d{2,4})?(?![\d/-])", text))
        if len(found) == 1 and _is_year(year := found.pop()):
            table.notices.append(
                Message(
                    "{place} has no year column. The year {year} was taken from its name or title.",
                    place=table.place,
                    year=year,
                )
            )
            return year
    return None
