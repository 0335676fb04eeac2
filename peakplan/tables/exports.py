"""Tables as CSV and Excel files in which text stays text."""

import io
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from itertools import chain, count
from typing import Any

import numpy as np
import pandas as pd

from forecasting.messages import InputError, Message
from peakplan.wording.language import local

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_MOST_ROWS = 1_048_576
_WIDEST = 70

CellFormat = str | Callable[[Any], str]  # an Excel number format, or what gives each value its own


def cell_text(value: Any) -> Any:
    """A Message, or a tuple of them, as translated text. Other values are left alone."""
    if isinstance(value, tuple):
        return " ".join(map(local, value))
    return local(value) if isinstance(value, str) else value


def _defused(value: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula; the apostrophe stops it."""
    text = cell_text(value)
    return "'" + text if isinstance(text, str) and _FORMULA.match(text) else text


def csv_text(table: pd.DataFrame) -> str:
    safe = table.set_axis(range(table.shape[1]), axis=1)
    for column in safe.select_dtypes(["object", "string"]):
        safe[column] = safe[column].map(_defused)
    header = [_defused(name) for name in table.columns]
    return safe.to_csv(index=False, header=header, float_format="%.9g", lineterminator="\n")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """With the mark that tells Excel it is UTF-8."""
    return csv_text(table).encode("utf-8-sig")


def file_name(*parts: str, suffix: str) -> str:
    """Safe on any system, whatever the parts hold."""
    return (re.sub(r"\W+", "-", "-".join(parts)).strip("-")[:100] or "peakplan") + suffix


def workbook_bytes(
    sheets: Mapping[str, pd.DataFrame], formats: Mapping[str, Sequence[CellFormat]] | None = None
) -> bytes:
    """A sheet for each table. `formats` gives a sheet's Excel number format for each column."""
    with new_workbook() as (book, content):
        for name, table in sheets.items():
            sheet = book.add_worksheet(sheet_name(name, book.sheetnames))
            write_sheet(sheet, book, table, (formats or {}).get(name))
    return content.getvalue()


@contextmanager
def new_workbook() -> Iterator[tuple[Any, io.BytesIO]]:
    """The workbook, and where its bytes are once it is closed."""
    import xlsxwriter

    content = io.BytesIO()
    options = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
    with xlsxwriter.Workbook(content, options) as book:
        yield book, content


def sheet_name(title: str, taken: Collection[str]) -> str:
    """One that Excel allows, and that differs from those `taken` by more than its case."""
    stem = re.sub(r"[\[\]:*?/\\']", " ", title).strip() or "-"
    used = {name.lower() for name in taken}
    names = chain([stem[:31]], (f"{stem[:27]} {copy}" for copy in count(2)))
    return next(name for name in names if name.lower() not in used)


def write_sheet(
    sheet: Any, book: Any, table: pd.DataFrame, formats: Sequence[CellFormat] | None = None
) -> None:
    if len(table) >= _MOST_ROWS:
        raise InputError(Message("This table has more rows than Excel holds. Save it as CSV."))
    heading = {"bold": True, "text_wrap": True, "valign": "top", "font_color": "white"}
    lines: dict[int, int] = {}
    for column, (title, values) in enumerate(table.items()):
        cells = [None if _is_blank(value) else value for value in map(cell_text, values.tolist())]
        longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
        dated = any(isinstance(cell, date) for cell in cells[:1])
        number_format = "yyyy-mm-dd" if dated else formats[column] if formats else "General"
        style = {"valign": "top", "text_wrap": longest > _WIDEST}
        sheet.set_column(column, column, min(max(longest + 3, 13), _WIDEST))
        side = {"align": "left" if longest else "right", "indent": int(bool(longest and column))}
        header = book.add_format(heading | side | {"bg_color": "#0B5A8A"})
        sheet.write_string(0, column, str(cell_text(title)), header)
        bodies: dict[str, Any] = {}
        for row, cell in enumerate(cells, 1):
            code = _format_code(number_format, cell)
            if code not in bodies:
                bodies[code] = book.add_format(style | side | {"num_format": code})
            body = bodies[code]
            # write() would take text in {=...} for an array formula, whatever the options say.
            (sheet.write_string if isinstance(cell, str) else sheet.write)(row, column, cell, body)
            if longest > _WIDEST and isinstance(cell, str):
                needed = sum(len(part) // (_WIDEST - 10) + 1 for part in cell.split("\n"))
                lines[row] = max(lines.get(row, 1), needed)
    # Not every spreadsheet program fits a row to its wrapped text.
    for row, height in (lines | {0: 3 if table.shape[1] > 2 else 1}).items():
        sheet.set_row(row, min(16 * height, 400))
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def _format_code(number_format: CellFormat, cell: Any) -> str:
    if isinstance(number_format, str):
        return number_format
    return "General" if cell is None else number_format(cell)


def _is_blank(value: Any) -> bool:
    return bool(pd.isna(value)) or (isinstance(value, float) and not np.isfinite(value))
