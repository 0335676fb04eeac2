"""Find where a table keeps time: in columns, in its header, or partly in each."""

from dataclasses import dataclass, field

from forecasting.inputs.options import NoPeaks, listing, not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import (
    whole_number,
)
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.time_columns import (
    clock_column,
    mostly,
    named_column,
    time_columns,
)
from forecasting.inputs.reading.meaning.time_headings import (
    months_under_years,
    named_across,
    numbered_across,
    numbered_columns,
)
from forecasting.inputs.reading.meaning.titles import (
    day_in_tab,
    month_in,
    month_in_title,
    tab_months,
    year_in_title,
)
from forecasting.messages import Control, InputError, Message, setting


@dataclass(frozen=True)
class Axes:
    """`down` gives the column for each part of time: date, year, month, day, clock or minute.

    `across` is the part that the header gives, if any, and `labels` its value for each column.
    `year` is the label for a sheet that holds one year and names it only in its tab or title;
    `month` and `date` likewise. `years` has each column's label, where months stand under years.
    """

    down: dict[str, str]
    across: str | None
    labels: dict[str, str]
    year: str | None = None
    month: int | None = None
    date: str | None = None
    years: dict[str, str] = field(default_factory=dict)

    @property
    def has_months(self) -> bool:
        return not {*self.down, self.across}.isdisjoint(("date", "month", "day", "clock"))


def column_named(table: Table, name: str, option: str) -> str:
    if column := table.find(name):
        return column
    # Another sheet may have it.
    raise NoPeaks(not_a_choice(option, name, table.columns).message)


def find_axes(table: Table) -> Axes:
    options = table.options
    taken = {table.find(name) for name in (*options.load_columns, options.substation_column or "")}
    months, years = months_under_years(table)
    if months:
        return _under_years(table, months, years)
    across, labels = named_across(table)
    free = [column for column in table.columns if column not in taken and column not in labels]
    if len(numbered := numbered_columns(table)) > 1:  # "Hour 1" and "Year 1" hold loads, not times
        free = [column for column in free if column not in numbered]
    chosen = options.date_column and column_named(table, options.date_column, "date_column")
    down = {} if across == "date" and not chosen else time_columns(table, free, across, chosen)
    if across == "date" and (clock := clock_column(table, free)):
        down["clock"] = clock
    if not across:
        across, labels = numbered_across(table, down)
    parts = {*down, across}
    if not parts & {"date", "month"} and (axes := _titled(table, free, down, across, labels)):
        return axes
    year = None if parts & {"date", "year"} else year_in_title(table)
    if "date" not in parts and not ("month" in parts and (year or "year" in parts)):
        raise NoPeaks(
            Message(
                "{place}: no dates were found among the columns {columns}. Give a date column "
                "(such as 2024-01), year and month columns, or for annual peaks a year column; or "
                "{setting} or {control}.",
                place=table.place,
                columns=listing(table.columns),
                setting=setting("roles"),
                control=Control("header_row"),
            )
        )
    return Axes(down, across, labels, year)


def _under_years(table: Table, months: dict[str, str], years: dict[str, str]) -> Axes:
    day = _day_column(table, [column for column in table.columns if column not in months])
    return Axes({"day": day} if day else {}, "month", months, years=years)


def _day_column(table: Table, free: list[str]) -> str | None:
    """Named as days or dates, or a first column that counts to a month's end beside loads only."""
    named = named_column(table, free, words.DAY | words.DATE, lambda c: 1 <= whole_number(c) <= 31)
    if named or not free or words.says(free[0], words.CODE.union(*words.PLACES)):
        return named
    counts = [
        n for cell in table.cells[free[0]].distinct()[0][:40] if (n := whole_number(cell)) > 0
    ]
    counted = counts == list(range(1, len(counts) + 1)) and 28 <= len(counts) <= 31
    return free[0] if counted and all(mostly(table, c, is_number) for c in free[1:3]) else None


def _titled(
    table: Table, free: list[str], down: dict[str, str], across: str | None, labels: dict[str, str]
) -> Axes | None:
    """The axes of a sheet that holds one month or one day, and says which only in its name."""
    if across == "year" or "year" in down:
        return None
    day = down.get("day") or _day_column(table, free)
    clock = None if across else clock_column(table, [column for column in free if column != day])
    down = {part: column for part, column in (("day", day), ("clock", clock)) if column}
    if not day and (date := day_in_tab(table)):
        return Axes(down, across, labels, date=date) if clock or across else None
    if not (named := month_in_title(table)):
        return None
    numbered = {column: match[2] for column, match in numbered_columns(table).items()}
    if day and not across:
        across, labels = numbered_across(table, down)
    elif not across and 28 <= len(numbered) <= 31 and int(next(iter(numbered.values()))) == 1:
        across, labels = "day", numbered
    # Without days, only a run of such tabs shows that the month is that of the peaks.
    tab = table.grid.sheet or ""
    in_run = len(set(tab_months(table))) > 1 and (month_in(tab) or tab.isdigit())
    if not (day or across == "day") and (across or not in_run):
        return None
    if not (day or across):
        down = {}  # a time of day is that of the peak
    year = named.year or year_in_title(table)
    if not year:
        raise InputError(
            Message(
                "{place} names a month but no year. Add the year to the name of the tab or of "
                "the file, as in Jan 2024.",
                place=table.place,
            )
        )
    return Axes(down, across, labels, year, named.month)
