"""The headline of every page that is about one substation."""

from forecasting.planning import Assessment, Verdict
from peakplan.ui import show


def draw(result: Assessment) -> Verdict:
    verdict = Verdict.of(result)
    show.verdict(*verdict.sentences())
    return verdict
