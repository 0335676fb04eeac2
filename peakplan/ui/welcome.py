"""The first page, before a study is open."""

from peakplan.language import t
from peakplan.ui import menu, show
from peakplan.ui.frame import offer_example


def welcome() -> None:
    show.verdict(
        t("In which year will a substation's capacity no longer do?"),
        t(
            "Give Peakplan three or more years of monthly, seasonal or annual peaks and a "
            "capacity. It tells you the year of risk, how sure that is, and how much to build."
        ),
    )
    offer_example()
    menu.link("study", t("Open a study file"))
