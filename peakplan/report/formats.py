"""The writer of a report for each ending of a file's name."""

from collections.abc import Callable

from peakplan.report.page import html_report
from peakplan.report.section import Report
from peakplan.report.workbook import workbook_report

FORMATS: dict[str, Callable[[Report], bytes]] = {".html": html_report, ".xlsx": workbook_report}
