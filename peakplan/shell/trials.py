"""Backtests, with a bar that shows how far they are."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from forecasting.evaluation.comparison import HoldOut, Trial
from forecasting.fleet.track_record import Run
from peakplan.computing import results
from peakplan.wording.language import t


def with_progress(slot: Any, meanwhile: Callable[[], None] = lambda: None) -> Run:
    """`meanwhile` draws something to look at, if there turns out to be a wait."""
    once = cache(meanwhile)

    def tell(share: float) -> None:
        slot.progress(share, t("Testing on past years…"))
        once()

    def run(tests: Sequence[HoldOut]) -> list[Trial]:
        trials = results.run_trials(tests, tell)
        slot.empty()
        return trials

    return run
