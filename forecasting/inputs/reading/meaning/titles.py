"""The year, month or day of a sheet that names it only in its tab, its title or its file."""

import re
from dataclasses import dataclass

from forecasting.inputs.reading.cells.dates import (
    full_year,
    month_named,
    parse_date,
    parse_year,
)
from forecasting.inputs.reading.cells.period_labels import split_month, split_year
from forecasting.inputs.reading.cells.table import Table
from forecasting.messages import Message

_IN_FIGURES = re.compile(
    r"(?<!\d)(?:(?P<year>(?:19|20)\d\d)[-_. 年]?(?P<month>0[1-9]|1[0-2]|(?<=\D)[1-9])月?"
    r"|(?P<month2>0?[1-9]|1[0-2])[-_./ ](?P<year2>(?:19|20)\d\d))(?![-_./]?\d)"
)


@dataclass(frozen=True)
class NamedMonth:
    """The month that a name gives, its year label (which may be empty), and the `rest` of it."""

    month: int
    year: str
    rest: str


def month_in(text: str) -> NamedMonth | None:
    year, rest = split_year(text)
    month, rest = split_month(rest)
    if month:
        if not year and re.fullmatch(r"\d\d", rest):
            year, rest = str(full_year(int(rest))), ""
        return NamedMonth(month_named(month), year, rest)
    if found := _IN_FIGURES.search(text):
        rest = _IN_FIGURES.sub("", text).strip(" _-")
        return NamedMonth(
            int(found["month"] or found["month2"]), found["year"] or found["year2"], rest
        )
    return None


def tab_months(table: Table) -> list[int]:
    """The months that the workbook's tabs are named after, in their order."""
    tabs = table.grid.sheets[:60]
    months = {tab: found.month for tab in tabs if (found := month_in(tab))}
    if months and all(
        parse_year(split_year(t)[0])[1] == "span" and not split_month(t)[0] for t in months
    ):
        return []  # 2010-11 and 2011-12 are financial years
    named = list(months.values())
    counted = [int(tab) for tab in tabs if re.fullmatch(r"0?[1-9]|1[0-2]", tab)]
    return named or (counted if len(counted) == 12 and "13" not in tabs else [])


def month_in_title(table: Table) -> NamedMonth | None:
    """A tab outranks a title, which is often left as it was in the sheet that was copied."""
    tab = table.grid.sheet or ""
    titles = [" ".join(row[:20]) for row in table.header.titles]
    stem = table.grid.source.rpartition(".")[0]
    found = [named for text in (tab, *titles, stem) if (named := month_in(text))]
    if tab.isdigit() and int(tab) in tab_months(table):
        found.insert(0, NamedMonth(int(tab), "", ""))
    if not found:
        return None
    return next(
        (dated for dated in found if dated.year and dated.month == found[0].month), found[0]
    )


def day_in_tab(table: Table) -> str | None:
    """The tab's name, where it is a whole date."""
    tab = table.grid.sheet or ""
    dates = (parse_date(tab, order) for order in ("dmy", "mdy"))
    return tab if any(date and date[2] for date in dates) else None


def year_in_title(table: Table) -> str | None:
    titles = " ".join(cell for row in table.header.titles for cell in row)
    for text in (table.grid.sheet or "", titles, table.grid.source):
        found = set(re.findall(r"(?<![\d/-])(?:19|20)\d\d(?:[-/]\d{2,4})?(?![\d/-])", text))
        if parse_year(label := split_year(text)[0])[1] in ("span", "financial"):
            found = {label}
        if len(found) == 1 and parse_year(year := found.pop())[0] >= 1900:
            table.notices.append(
                Message(
                    "{place} has no year column. The year {year} was taken from its name or title.",
                    place=table.place,
                    year=year,
                )
            )
            return year
    return None
