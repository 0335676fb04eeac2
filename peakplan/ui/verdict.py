"""The headline of every page that is about one substation."""

from forecasting.planning import Assessment
from peakplan.ui import show


def draw(result: Assessment) -> None:
    show.verdict(result.verdict())
