"""A study's report, built once and written as a web page or a workbook with the same numbers."""

from collections.abc import Callable

from peakplan.report.content import build_report, fleet_report, substation_report
from peakplan.report.page import html_report
from peakplan.report.section import Report
from peakplan.report.workbook import workbook_report

FORMATS: dict[str, Callable[[Report], bytes]] = {".html": html_report, ".xlsx": workbook_report}

__all__ = ["FORMATS", "Report", "build_report", "fleet_report", "substation_report"]
