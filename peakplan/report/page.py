"""A report as one HTML file that needs no network."""

from datetime import date
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import plotly.graph_objects as go
from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from peakplan import __version__
from peakplan.figures.style import PLOT_CONFIG
from peakplan.figures.years import label_years
from peakplan.locations import PACKAGE
from peakplan.report.section import Report, Section
from peakplan.tables.presenting import Presented
from peakplan.wording.language import date_text, in_report, language, local, t

_WIDTH = 680  # pixels; fits within the margins of both A4 and Letter
_MOST_CAUTIONS = 6  # in a decision paper; any others open its appendix


class _Table(NamedTuple):
    """`words` says which columns hold text, and `cut` what was left out."""

    headings: list[str]
    rows: list[tuple[str, ...]]
    words: list[bool]
    cut: str


def stamp() -> str:
    return t("Peakplan {version}, {date}", version=__version__, date=date_text(date.today()))


def _figure_html(figure: go.Figure, first_month: int) -> Markup:
    sized = go.Figure(figure).update_layout(template="plotly_white", width=_WIDTH)
    label_years(sized, first_month)
    return Markup(sized.to_html(PLOT_CONFIG, include_plotlyjs=False, full_html=False))


def _table(section: Section) -> _Table | None:
    if (table := section.table) is None:
        return None
    values = table.values.iloc[: section.most_rows]
    texts = Presented(values, table.writers, table.excel_formats, table.helps).texts()
    cut = t(
        "These are the first {count} of {total:,} rows. The workbook has them all.",
        count=len(values),
        total=len(table.values),
    )
    return _Table(
        list(values.columns),
        list(texts.itertuples(index=False, name=None)),
        [kind.kind == "O" for kind in values.dtypes],
        cut * (len(values) < len(table.values)),
    )


def _css_text(text: str) -> Markup:
    """Every character by its code, so that none can end the string or the style."""
    return Markup("".join(f"\\{ord(letter):06x}" for letter in text))


@in_report()
def html_report(report: Report) -> bytes:
    printed = (section for section in report.sections if section.printed)
    chapters = [(title, list(each)) for title, each in groupby(printed, attrgetter("chapter"))]
    front = [chapter for chapter in chapters if chapter[0] not in report.appendix]
    warnings = list(filter(None, map(local, report.warnings)))
    shown = _MOST_CAUTIONS if report.decision_paper and report.appendix else len(warnings)
    environment = Environment(loader=FileSystemLoader(PACKAGE / "assets"), autoescape=True)
    page = environment.get_template("report.html").render(
        report=report,
        front=front,
        appendix=chapters[len(front) :],
        warnings=warnings[:shown],
        more_warnings=warnings[shown:],
        words={
            "need": t("The need"),
            "cautions": t("Cautions"),
            "more": t("The appendix has further cautions."),
            "appendix": t("Appendix"),
        },
        language=language(),
        standing=local(report.standing.sentence),
        stamp=stamp(),
        footer=_css_text(report.heading[:90]),
        plotly=Markup(get_plotlyjs()),
        figure_html=partial(_figure_html, first_month=report.first_month),
        table_of=_table,
    )
    return page.encode()
