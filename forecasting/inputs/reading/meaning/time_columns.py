"""Find the columns that hold dates, years, months, days and times of day."""

import re
from collections.abc import Callable, Sequence

from forecasting.inputs.options import Ambiguous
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
from forecasting.inputs.reading.cells.period_labels import month_of_financial_year
from forecasting.inputs.reading.cells.table import Table
from forecasting.messages import Message

_WEAK = words.PEAK | {"created", "updated", "exported", "modified", "commissioned", "utc", "gmt"}


def mostly(table: Table, column: str, test: Callable[[str], object]) -> bool:
    """Most, because totals, footnotes and slips share the column."""
    sample = table.sample(column)
    if not sample or not any(map(test, sample[:4])):
        return False
    return 2 * sum(bool(test(cell)) for cell in sample) >= len(sample)


def is_year(text: str) -> bool:
    return parse_year(text)[0] >= 1900


def is_month(text: str) -> bool:
    return month_named(text) != NONE


def _is_financial_month(text: str) -> bool:
    """2011/12/01 is a date, but "January 2020/21" is not the 21st."""
    month = month_of_financial_year(text)[1]
    return bool(month) and not (month.isdigit() and is_date(text))


def _is_full_date(text: str) -> bool:
    return is_date(text) and not is_year(text)


def is_clock(text: str) -> bool:
    return parse_clock(text) != NONE


def has_days(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return mostly(table, column, lambda cell: len(cell) >= 5) and any(
        len(re.findall(r"\d+|[^\W\d]+", cell)) >= 3 or re.fullmatch(r"\d{5}|\d{8}(\.00?)?", cell)
        for cell in sample
    )


def named_column(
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


def time_columns(
    table: Table, free: list[str], across: str | None, chosen: str | None
) -> dict[str, str]:
    """The column for each part of time. `chosen` is the user's date column."""
    # Time is at the left, or has a name: a table may have thousands of other columns.
    free = [c for at, c in enumerate(free) if at < 12 or words.says(c, words.TIME) or c == free[-1]]
    down: dict[str, str | None] = {}
    if not across and (both := _first(table, [chosen] if chosen else free, _is_financial_month)):
        day = named_column(table, free, words.DAY, lambda cell: 1 <= whole_number(cell) <= 31)
        dated = (c for c in free if c != both and not words.says(c, _WEAK))
        if chosen or not (day or any(mostly(table, column, _is_full_date) for column in dated)):
            return {"year": both, "month": both}
        free = [column for column in free if column != both]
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
    if not (date and has_days(table, date)):
        down["day"] = named_column(
            table, free, words.DAY, lambda cell: 1 <= whole_number(cell) <= 31
        )
    if across != "clock" and (down.get("day") or (date and has_days(table, date))):
        down["clock"] = clock_column(table, free)
        down["minute"] = named_column(
            table, free, words.MINUTE, lambda c: 0 <= whole_number(c) <= 60
        )
    return {part: column for part, column in down.items() if column}


def _year_column(table: Table, free: list[str], across: str | None) -> str | None:
    named = named_column(table, free, words.YEAR, lambda cell: parse_year(cell)[0] != NONE)
    calendar = [c for c in free if not words.says(c, words.FINANCIAL)]
    if named and words.says(named, words.FINANCIAL):
        return named_column(table, calendar, words.YEAR, is_year) or named
    plain = [
        column
        for column in free[:3]
        if not _is_measure(column) and not any(words.says(column, p) for p in words.PLACES)
    ]
    # Without a name, the last column is the load even if it is near 2000.
    return named or _first(table, [c for c in plain if across or c != table.columns[-1]], is_year)


def _month_column(
    table: Table, free: list[str], across: str | None, year: str | None
) -> str | None:
    def in_range(cell: str) -> bool:
        return parse_month(cell) != NONE

    named = named_column(table, free, words.MONTH, in_range)
    nameless = [c for c in free if not any(words.says(c, place) for place in words.PLACES)]
    if found := named or _first(table, nameless, is_month):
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
        found = [c for c in found if not mostly(table, c, is_year)]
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


def clock_column(table: Table, free: list[str]) -> str | None:
    free = [c for at, c in enumerate(free) if at < 12 or words.says(c, words.TIME)]
    free = [column for column in free if not words.says(column, words.PEAK)]
    free.sort(key=lambda column: not words.says(column, words.STARTING))

    def counts(cell: str) -> bool:
        return 0 <= period_number(cell) <= 2400 or bool(re.fullmatch(r"0[.,]\d+", cell))

    return _first(table, free, is_clock) or named_column(
        table, free, words.HOUR | words.PERIOD, counts
    )
