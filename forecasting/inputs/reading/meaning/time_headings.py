"""Find the months, years, dates or times of day that head a wide table's columns."""

import re

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import (
    NONE,
    is_date,
    month_named,
    parse_month,
    parse_year,
)
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.period_labels import split_month, split_year
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.time_columns import (
    has_days,
    is_clock,
    is_month,
    is_year,
    mostly,
    named_column,
)
from forecasting.messages import InputError, Message
from forecasting.peaks.names import fold

_NUMBERED = re.compile(
    r"(h[ebrh]?|hour|hora|hour ending|s?p|period|d|day|dia|m|month|mes|y|yr|year|ano)?[ _]?(\d+)h?"
)


def _bare(header: str) -> str:
    """A header without the words round its period: "Jan" for "Peak Jan (MW)"."""
    if not (words.unit_in(header) or words.says(header, words.LOAD)):
        return header
    return words.owner(header)


def named_across(table: Table) -> tuple[str | None, dict[str, str]]:
    bare = {column: _bare(column) for column in table.columns if column not in table.unnamed}
    found = {
        part: {column: label for column, label in bare.items() if test(label)}
        for part, test in [
            ("month", is_month),
            ("year", is_year),
            ("clock", is_clock),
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
        spans = part == "month" and any(mostly(table, column, is_year) for column in rest)
        if not spans and not (part == "date" and len(labels) > 2):
            return None, {}
    if len(labels) < 3 and part != "year" and any(words.says(c, words.MONTH) for c in rest):
        return None, {}
    if part == "year" and any(named_column(table, [c], words.YEAR, is_year) for c in rest):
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
            raise _slip(table, before, column, after)


def _slip(table: Table, before: str, column: str, after: str) -> InputError:
    return InputError(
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


def numbered_columns(table: Table) -> dict[str, re.Match[str]]:
    found = {c: _NUMBERED.fullmatch(fold(_bare(c))) for c in table.columns}
    return {column: match for column, match in found.items() if match}


def numbered_across(table: Table, down: dict[str, str]) -> tuple[str | None, dict[str, str]]:
    """Columns headed 1, 2, 3 or h1, h2, h3 count whichever part of time comes next."""
    found = numbered_columns(table)
    labels = {column: match[2] for column, match in found.items()}
    counts = [int(label) for label in labels.values()]
    if len(counts) < 2 or "clock" in down:
        return None, {}
    complete = sorted(counts) in (list(range(first, first + len(counts))) for first in (0, 1))
    daily = "day" in down or ("date" in down and has_days(table, down["date"]))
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


def months_under_years(table: Table) -> tuple[dict[str, str], dict[str, str]]:
    """The month and the year label of each column headed by both, as "2019/20 Apr" is."""
    months, years = {}, {}
    for column in table.columns:
        year, rest = split_year(re.sub(r" \(\d+\)$", "", column))
        if not year or not (table.header.tiered or parse_year(year)[1] != "plain"):
            continue
        month = _bare(rest)
        if is_month(month) or (table.header.tiered and parse_month(month) != NONE):
            months[column], years[column] = month, year
    if len(months) < 2:
        return {}, {}
    for before, column, after in zip(
        ("", *table.columns), table.columns, table.columns[1:], strict=False
    ):
        if column in months or after not in months:
            continue
        gap = before in months and (parse_month(months[after]) - parse_month(months[before])) % 12
        yearless = split_month(column)[0] and not split_year(column)[0]
        if gap == 2 or (yearless and mostly(table, column, is_number)):
            raise _slip(table, before, column, after)
    return months, years
