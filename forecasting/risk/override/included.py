"""Which known loads, transfers and end uses the planner's peaks already hold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.forecast import Forecast
from forecasting.horizon import Horizon
from forecasting.risk.case import Case
from forecasting.risk.end_uses.additions import Additions
from forecasting.risk.end_uses.overlay import with_additions
from forecasting.risk.load_changes.overlay import with_changes
from forecasting.study.load_changes import LoadChange
from forecasting.study.override import KnownThen, Override


def known_now(case: Case) -> KnownThen:
    return KnownThen(case.history.end, case.split_history.changes, case.end_uses is not None)


@dataclass(frozen=True, eq=False)
class Included:
    """The load that had arrived when the peaks were stated, and what was then still to come.

    The first was in the recorded peaks, so every stated peak holds it. The rest is as it was
    entered at the time, so that a load added, delayed or cancelled since moves the forecast.
    """

    case: Case
    override: Override
    horizon: Horizon

    @cached_property
    def known(self) -> KnownThen:
        return self.override.known or known_now(self.case)

    @cached_property
    def _last_month(self) -> int:
        history = self.case.history
        return max(min(self.known.data_end, history.end) - 1, history.start)

    @cached_property
    def arrived(self) -> float:
        start, then = self.case.history.start, np.array(self._last_month)
        begun = (c for c in self.case.split_history.changes if c.begun(self.case.history))
        return float(sum(change.since(start, then) for change in begun))

    @property
    def changes(self) -> tuple[LoadChange, ...]:
        return self.known.changes if self.override.includes_known else ()

    @cached_property
    def additions(self) -> Additions | None:
        uses = self.case.end_uses
        if uses is None or not (self.override.includes_known and self.known.end_uses):
            return None
        return Additions.of(self.case, uses, self.horizon)

    def to_come(self, changes: tuple[LoadChange, ...], month: int) -> list[LoadChange]:
        """Those that add load between the statement and a month number."""
        return [c for c in changes if c.probability and c.since(self._last_month, np.array(month))]

    def expected(self, month: int) -> float:
        """The changes' mean load in a month number, for a year with no forecast to measure it."""
        loads = (c.probability * c.since(self._last_month, np.array(month)) for c in self.changes)
        return self.arrived + float(sum(loads))

    def over(self, underlying: Forecast) -> Forecast:
        """The forecast whose POE50 the planner stated."""
        forecast = with_changes(underlying, self.changes, self._last_month)
        if self.arrived:
            forecast = with_changes(forecast, [LoadChange("", self.arrived, 0)], -1)
        return with_additions(forecast, self.additions) if self.additions else forecast
