"""The writer of a report for each ending of a file's name."""

from collections.abc import Callable

from peakplan.report.page import html_report
from peakplan.report.section import Report
from peakplan.report.workbook import workbook_report
from peakplan.wording.language import language, speaking

FORMATS: dict[str, Callable[[Report], bytes]] = {".html": html_report, ".xlsx": workbook_report}


def deferred(write: Callable[[Report], bytes], report: Report) -> Callable[[], bytes]:
    """Written on the click, in a thread that does not know the session's language."""
    code = language()

    def content() -> bytes:
        with speaking(code):
            return write(report)

    return content
