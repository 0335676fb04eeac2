"""The demand table as a workbook that is ready to publish."""

from datetime import date
from itertools import groupby
from typing import Any

import pandas as pd

from forecasting.fleet.demand_table import PROJECTS, DemandTable
from forecasting.messages import unknown_choice
from peakplan import __version__
from peakplan.tables.demand import HEADINGS, basis, cautions, definitions, split_column, worded
from peakplan.tables.exports import new_workbook, write_sheet
from peakplan.tables.presenting import load_decimals
from peakplan.wording.language import LANGUAGES, date_text, local, speaking, t, year_text

_TOP = 3  # rows above the two of headings
_FROZEN = 2  # columns
_WIDTHS = {"substation": 24, "season": 11, "months": 13, "unit": 8, "action": 17, "project": 32}
_WIDTHS |= {
    "security": 13,
    "overridden": 12,
    "transfer_capacity": 14,
    "comment": 50,
    "caveats": 100,
}
_NEW_PAGE = ("poe50", "capacity", "available", "comment")
_HEADING = {"bold": True, "font_color": "white", "bg_color": "#0B5A8A", "text_wrap": True}
_HEADING |= {"valign": "vcenter", "align": "center", "border": 1, "border_color": "white"}


def demand_workbook(found: DemandTable, language: str = "en") -> bytes:
    """Write a demand table as an Excel workbook, with a sheet of definitions.

    Parameters
    ----------
    found : DemandTable
        From `forecasting.planning.demand_table`.
    language : {"en", "es"}
        Of the headings, definitions and caveats.

    Returns
    -------
    bytes
        The content of an .xlsx file. Numbers are shown rounded, and hold every digit.
    """
    if language not in LANGUAGES:
        raise unknown_choice(language, LANGUAGES)
    with speaking(language), new_workbook() as (book, content):
        sheet, table = book.add_worksheet(t("Demand and capacity")), worded(found)
        _title(sheet, book, found)
        _headings(sheet, book, table, found.first_month)
        _cells(sheet, book, table, found.first_month)
        _set_up(sheet, table)
        made = f"Peakplan {__version__}, {date_text(date.today())}"
        rows = [*definitions(found), (t("Version"), made)]
        terms = pd.DataFrame(rows, columns=[t("Term"), t("Meaning")])
        write_sheet(book.add_worksheet(t("Definitions")), book, terms)
    return content.getvalue()


def _title(sheet: Any, book: Any, found: DemandTable) -> None:
    title = " · ".join(filter(None, [found.title, t("Demand and capacity")]))
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    sheet.write_string(1, 0, " ".join([f"{local(PROJECTS[found.projects])}.", basis(found)[1]]))
    sheet.write_string(2, 0, " ".join(cautions(found)), book.add_format({"font_color": "#9A5B00"}))


def _headings(sheet: Any, book: Any, table: pd.DataFrame, first_month: int) -> None:
    """A quantity's name stands over its years."""
    style, at = book.add_format(_HEADING), 0
    for name, group in groupby(map(split_column, table.columns), key=lambda pair: pair[0]):
        years, label = [year for _, year in group], local(HEADINGS[name].label)
        last = at + len(years) - 1
        sheet.set_column(at, last, _WIDTHS.get(name, 7.5 if years[0] else 11))
        if years[0] is None:
            sheet.write_blank(_TOP, at, None, style)
            sheet.write_string(_TOP + 1, at, label, style)
        else:
            if last > at:
                sheet.merge_range(_TOP, at, _TOP, last, "", style)
            sheet.write_string(_TOP, at, label, style)
        for column, year in enumerate(years, at):
            if year is not None:
                sheet.write_string(_TOP + 1, column, year_text(year, first_month), style)
        at = last + 1
    sheet.set_row(_TOP + 1, 46)


def _cells(sheet: Any, book: Any, table: pd.DataFrame, first_month: int) -> None:
    names = [split_column(column)[0] for column in table.columns]
    edges = [at == 0 or name != names[at - 1] for at, name in enumerate(names)]
    loads = table.loc[:, [name in ("peak", "poe50") for name in names]].stack()
    places = load_decimals(loads.median()) if len(loads) else 1
    load = "#,##0" + "." * bool(places) + "0" * places
    bands = (table["substation"] != table["substation"].shift()).cumsum() % 2
    styles: dict[tuple[str, bool, bool], Any] = {}

    def style(code: str, shaded: bool, edge: bool) -> Any:
        if (code, shaded, edge) not in styles:
            look = {"num_format": code, "valign": "top", "text_wrap": code == "@"}
            look |= {"align": "left" if code == "@" else "right", "indent": int(code == "@")}
            look |= {"bg_color": "#EEF3F7"} if shaded else {}
            look |= {"left": 1, "left_color": "#B8C4CF"} if edge else {}
            styles[code, shaded, edge] = book.add_format(look)
        return styles[code, shaded, edge]

    rows = zip(table.itertuples(index=False, name=None), bands, strict=True)
    for row, (cells, band) in enumerate(rows, _TOP + 2):
        lines = 1
        for column, (name, cell) in enumerate(zip(names, cells, strict=True)):
            look = not band, edges[column]
            if pd.isna(cell) or cell == "":
                sheet.write_blank(row, column, None, style("General", *look))
            elif isinstance(cell, str):  # write() would take {=...} for a formula
                sheet.write_string(row, column, cell, style("@", *look))
                width = _WIDTHS.get(name, 11)
                lines = max(lines, sum(len(part) // width + 1 for part in cell.split("\n")))
            else:
                code = _number_format(name, cell, load, first_month)
                sheet.write_number(row, column, cell, style(code, *look))
        # Not every spreadsheet program fits a row to its wrapped text.
        sheet.set_row(row, min(15 * lines + 1, 400))


def _number_format(name: str, value: float, load: str, first_month: int) -> str:
    if name.endswith("_year"):
        _, slash, second = year_text(value, first_month).partition("/")
        return f'0"/{second}"' if slash else "0"
    return "0.00" if name == "power_factor" else f"{load};[Red]-{load}"


def _set_up(sheet: Any, table: pd.DataFrame) -> None:
    names = [split_column(column)[0] for column in table.columns]
    sheet.freeze_panes(_TOP + 2, _FROZEN)
    sheet.autofilter(_TOP + 1, 0, _TOP + 1 + len(table), len(names) - 1)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.set_margins(0.3, 0.3, 0.5, 0.6)
    sheet.set_print_scale(47)
    sheet.repeat_rows(_TOP, _TOP + 1)
    sheet.repeat_columns(0, _FROZEN - 1)
    sheet.set_v_pagebreaks([names.index(name) for name in _NEW_PAGE if name in names])
    sheet.set_footer("&R&A, &P")
