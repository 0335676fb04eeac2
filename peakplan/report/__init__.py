"""A study's report, built once and written as a web page or a workbook with the same numbers."""

from collections.abc import Callable

from peakplan.report.content import Report, build_report, fleet_report, substation_report
from peakplan.report.writers import html_report, workbook_report

FORMATS: dict[str, Callable[[Report], bytes]] = {".html": html_report, ".xlsx": workbook_report}

__all__ = ["FORMATS", "Report", "build_report", "fleet_report", "substation_report"]
