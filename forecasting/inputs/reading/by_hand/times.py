"""The parts of time as roles, and dates in a form that only the user can explain."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.inputs.options import ROLES
from forecasting.inputs.reading.by_hand.kinds import Role
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import is_date
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.messages import Control, InputError, Message, setting

TIME_ROLES = {
    "date": Role(ROLES["date"]),
    "year": Role(Message("Year"), "year"),
    "month": Role(Message("Month"), "month"),
    "day": Role(Message("Day of the month"), "day"),
    "day_of_year": Role(Message("Day of the year")),
    "hour": Role(Message("Time of day"), "hour"),
    "january": Role(Message("January, among 12 months")),
}
OF_TIME = ("date_format", "date_order", "date_column", "year_start", "year_label")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_CODES = {"YYYY": "%Y", "YY": "%y", "MM": "%m", "DDD": "%j", "DD": "%d"}
_CODES |= {"hh": "%H", "mm": "%M", "ss": "%S", "%": "%%"}
# From the right, so that YYYYMMM is a year, the letter M and a month, as in 2024M01.
_CODE = re.compile("YYYY|YY|MM(?!M)|DDD|DD|hh|mm|ss|%")


def month_headings(table: Table, given: dict[str, str]) -> dict[str, str]:
    """Plain headings for the column that is January and the eleven after it."""
    first = next((c for c in table.columns if given.get(c) == "january"), None)
    if first is None:
        return {}
    after = table.columns[table.columns.index(first) + 1 :]
    columns = [first, *(column for column in after if given.get(column, "load") == "load")][:12]
    if len(columns) < 12:
        raise InputError(
            Message(
                "{place}: '{column}' is not followed by eleven more months. Put January first.",
                place=table.place,
                column=first,
            )
        )
    units = (words.unit_in(column) for column in columns)
    return {c: f"{m} {unit}".strip() for c, m, unit in zip(columns, _MONTHS, units, strict=True)}


def with_plain_dates(table: Table, given: dict[str, str]) -> tuple[Table, dict[str, str]]:
    """With dates like 2024-01-31 in place of those in the user's format or in two columns."""
    columns = {role: column for column, role in given.items() if column in table.cells}
    if days := columns.get("day_of_year"):
        year = columns.get("year") or table.find(*sorted(words.YEAR))
        if not year:
            raise _lacking(table, TIME_ROLES["year"])
        pairs = zip(table.text(year), table.text(days), strict=True)
        joined = Cells.of([f"{year} {day}" if day else "" for year, day in pairs])
        table = _dated(_with_cells(table, days, joined), days, "YYYY DDD")
        return _without(table, {year}), {c: r for c, r in given.items() if c != year} | {
            days: "date"
        }
    if form := table.options.date_format:
        column = columns.get("date") or table.find(table.options.date_column or "")
        if not (column := column or _fitting(table, form)):
            raise _lacking(table, TIME_ROLES["date"])
        return _dated(table, column, form), given | {column: "date"}
    if {"year", "month"} <= columns.keys() and "date" not in columns:
        # The reader would take a column of dates, such as that of the export, before these.
        others = (c for c in table.columns if c not in given and words.says(c, words.DATE))
        table = _without(table, {c for c in others if any(map(is_date, table.sample(c)))})
    return table, given


def _lacking(table: Table, role: Role) -> InputError:
    return InputError(
        Message(
            "{place}: a column needs the role '{role}'. To give it, {setting}.",
            place=table.place,
            role=role.label,
            setting=setting("roles"),
        )
    )


def _without(table: Table, columns: set[str]) -> Table:
    return replace(table, cells={c: own for c, own in table.cells.items() if c not in columns})


def _with_cells(table: Table, column: str, cells: Cells) -> Table:
    return replace(table, cells={**table.cells, column: cells}, _samples={})


def _parsed(texts: list[str], form: str) -> pd.DatetimeIndex:
    codes = _CODE.findall(form)
    whole = "DDD" in codes or "MM" in codes or codes == ["YYYY"]
    if not (whole and {"YYYY", "YY"} & set(codes)) or len(set(codes)) < len(codes):
        raise InputError(
            Message(
                "'{text}' is not a format of dates. Write {control} with YYYY, MM, DD, hh and mm, "
                "as in DD.MM.YYYY hh:mm.",
                text=form,
                control=Control("date_format"),
            )
        )
    pattern = _CODE.sub(lambda code: _CODES[code[0]], form)
    dates = pd.to_datetime(texts, format=pattern, errors="coerce")
    if form == "YYYY DDD":  # day 366 of a common year would pass for the next 1 January
        dates = dates.where(dates.strftime("%Y") == np.array([text[:4] for text in texts]))
    return dates


def _fitting(table: Table, form: str) -> str | None:
    """The one column in that format, if there is only one."""
    found = [c for c in table.columns[:60] if _parsed(table.sample(c), form).notna().sum() > 1]
    return found[0] if len(found) == 1 else None


def _dated(table: Table, column: str, form: str) -> Table:
    """A cell with no digit, such as Total, is left for the reader."""
    texts, codes = table.cells[column].distinct()
    dates = _parsed(texts, form)
    wrong = (dates.isna() & np.array([any(map(str.isdigit, text)) for text in texts]))[codes]
    beside = [cells.filled() for name, cells in table.cells.items() if name != column]
    if (wrong := wrong & np.logical_or.reduce(beside)).any():  # a footnote stands alone
        raise InputError(
            Message(
                "{place}, row {row}: '{text}' in column '{column}' is not a date like {form}. "
                "Correct the cell, or {setting}.",
                place=table.place,
                row=int(table.rows[wrong.argmax()]),
                text=texts[codes[wrong.argmax()]][:60],
                column=column,
                form=form,
                setting=setting("date_format"),
            )
        )
    plain = "%Y" + "-%m" * ("MM" in form or "DDD" in form) + "-%d" * ("DD" in form)
    written = np.where(dates.isna(), texts, dates.strftime(plain + " %H:%M" * ("hh" in form)))
    options = replace(table.options, date_order="ymd")
    return replace(_with_cells(table, column, Cells.of(written[codes].tolist())), options=options)
