"""A report as one HTML file that needs no network, or as an Excel workbook."""

from datetime import date
from functools import partial

import pandas as pd
import plotly.graph_objects as go
from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from peakplan import __version__
from peakplan.exports import workbook_bytes
from peakplan.figures.style import PLOT_CONFIG
from peakplan.figures.years import label_years
from peakplan.language import date_text, language, local, t
from peakplan.locations import PACKAGE
from peakplan.report.content import Report

_WIDTH = 680  # pixels; fits within the margins of both A4 and Letter


def _stamp() -> str:
    return t("Peakplan {version}, {date}", version=__version__, date=date_text(date.today()))


def _figure_html(figure: go.Figure, first_month: int) -> Markup:
    sized = go.Figure(figure).update_layout(template="plotly_white", width=_WIDTH)
    label_years(sized, first_month)
    return Markup(sized.to_html(PLOT_CONFIG, include_plotlyjs=False, full_html=False))


def html_report(report: Report) -> bytes:
    environment = Environment(loader=FileSystemLoader(PACKAGE / "assets"), autoescape=True)
    page = environment.get_template("report.html").render(
        report=report,
        warnings=map(local, report.warnings),
        language=language(),
        stamp=_stamp(),
        plotly=Markup(get_plotlyjs()),
        figure_html=partial(_figure_html, first_month=report.first_month),
    )
    return page.encode()


def workbook_report(report: Report) -> bytes:
    rows = [(t("Verdict"), text) for text in report.verdict]
    rows += [(t("Cautions"), local(text)) for text in report.warnings]
    rows += [(one.title, text) for one in report.sections if not one.figure for text in one.texts]
    summary = pd.DataFrame(
        [*rows, (t("Version"), _stamp())], columns=["Peakplan", report.title + " "]
    )
    tables = {one.title: one.table for one in report.sections if one.table}
    sheets = {t("Summary"): summary} | {title: table.values for title, table in tables.items()}
    return workbook_bytes(sheets, {title: table.excel_formats for title, table in tables.items()})
