"""A report as an Excel workbook, whose charts are drawn from its own cells."""

from typing import Any, NamedTuple

import pandas as pd

from peakplan.report.page import stamp
from peakplan.report.section import Chart, Report, Series
from peakplan.tables.columns import COLUMNS
from peakplan.tables.exports import new_workbook, sheet_name, write_sheet
from peakplan.tables.presenting import Presented
from peakplan.wording.language import in_report, local, month_name, t

_SIZE = {"width": 760, "height": 400}
_ROWS_EACH, _ON_A_PAGE = 21, 2
_KINDS = {
    "points": {"type": "scatter"},
    "log": {"type": "scatter", "subtype": "straight"},
}
_PLAIN = {"bold": False, "size": 10}


class _Source(NamedTuple):
    sheet: str
    table: Presented

    def cells(self, column: int) -> list[Any]:
        return [self.sheet, 1, column, len(self.table.values), column]


@in_report()
def workbook_report(report: Report) -> bytes:
    tables = [
        (section, table) for section in report.sections if (table := section.sheet or section.table)
    ]
    with new_workbook() as (book, content):

        def add_sheet(title: str) -> Any:
            sheet = book.add_worksheet(sheet_name(title, book.sheetnames))
            sheet.set_footer(f"&L {report.heading[:90].replace('&', '&&')}&R&A, &P")
            return sheet

        write_sheet(add_sheet(t("Summary")), book, _summary(report))
        drawn = [
            (section, chart)
            for section, table in tables
            for chart in section.charts
            if chart.series
        ]
        gallery = add_sheet(t("Charts")) if drawn else None
        sources = {}
        for section, table in tables:
            sheet = add_sheet(section.title)
            write_sheet(sheet, book, table.values, table.excel_formats)
            sources[section] = _Source(sheet.name, table)
        if gallery:
            charts = [
                _chart(book, chart, sources[section], report.first_month)
                for section, chart in drawn
            ]
            _hang(gallery, charts, [chart.title for _, chart in drawn])
    return content.getvalue()


def _summary(report: Report) -> pd.DataFrame:
    rows = [(t("Status"), local(report.standing.sentence))]
    rows += [(t("Verdict"), text) for text in report.verdict]
    rows += [(t("Cautions"), local(text)) for text in report.warnings]
    rows += [(section.title, text) for section in report.sections for text in section.texts if text]
    return pd.DataFrame(
        [*rows, (t("Version"), stamp())], columns=["Peakplan", report.heading + " "]
    )


def _hang(sheet: Any, charts: list[Any], titles: list[str]) -> None:
    """One under another, with no page break through any."""
    for place, (chart, title) in enumerate(zip(charts, titles, strict=True)):
        options = {"x_offset": 5, "y_offset": 5, "description": title}
        sheet.insert_chart(place * _ROWS_EACH, 0, chart, options)
    sheet.set_h_pagebreaks([_ROWS_EACH * at for at in range(_ON_A_PAGE, len(charts), _ON_A_PAGE)])
    sheet.hide_gridlines(2)
    sheet.set_print_scale(80)


def _chart(book: Any, chart: Chart, source: _Source, first_month: int) -> Any:
    drawn = book.add_chart(_KINDS.get(chart.kind, {"type": chart.kind}))
    for series in chart.series:
        cells = {"categories": source.cells(chart.x), "values": source.cells(series.column)}
        drawn.add_series({"name": [source.sheet, 0, series.column]} | cells | _look(chart, series))
    across, up = _axes(chart, source.table, first_month)
    # XlsxWriter calls a bar chart's axis of values x, as it lies.
    drawn.set_x_axis(up if chart.kind == "bar" else across)
    drawn.set_y_axis(across if chart.kind == "bar" else up)
    drawn.set_title({"name": _literal(chart.title), "name_font": {"size": 13}})
    drawn.set_legend({"position": "bottom", "none": len(chart.series) == 1})
    drawn.set_size(_SIZE)
    return drawn


def _look(chart: Chart, series: Series) -> dict[str, Any]:
    paint = {"color": series.colour}
    if chart.kind in ("column", "bar"):
        return {"fill": paint, "gap": 60}
    if chart.kind == "points":
        return {"marker": {"type": "circle", "size": 7, "fill": paint, "border": paint}}
    return {"line": paint | {"width": 2, "dash_type": "dash" if series.dashed else "solid"}}


def _axes(chart: Chart, table: Presented, first_month: int) -> tuple[dict[str, Any], ...]:
    heading = table.values.columns[chart.x]
    across: dict[str, Any] = {"name_font": _PLAIN, "label_position": "low"}
    if heading == local(COLUMNS["year"].label):
        # An axis has one format, which would put the first cell's "/23" after every year.
        across |= {"num_format": "0", "num_format_linked": False}
        if first_month != 1:
            heading = t("Year starting in {month}", month=month_name(first_month, "wide"))
    across |= {"reverse": True} if chart.kind == "bar" else {"name": _literal(heading)}
    across |= {"log_base": 10, "min": 1, "num_format": "0"} if chart.kind == "log" else {}
    up = {"name": _literal(chart.y_title), "name_font": _PLAIN, "label_position": "low"}
    up["major_gridlines"] = {"visible": True, "line": {"color": "#E3E8EE"}}
    return across, up


def _literal(text: str) -> str:
    """A unit or a currency is the user's, and a title that holds "!A1" is taken for a cell."""
    return text.replace("!", "")
