"""Compare's track record at an address of its own."""

from peakplan.features.trust import tab
from peakplan.shell import session, show, verdict


def draw() -> None:
    case = session.case()
    verdict.remind(case)
    show.data_alert(case)
    tab.draw(case)
