"""Whether a substation's action or year has moved, which way, and at which stage."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from forecasting.fleet.changes.causes import CAUSES
from forecasting.fleet.changes.stages import Outcome, Stage
from forecasting.risk.need import DECISION_YEARS

_PRESSING = {"order": 3, "transfer": 2, "planned": 1, "watch": 1, "none": 0}


@dataclass(frozen=True)
class Movement:
    """From one outcome to another, within the years from `first` to `last` that both plans cover.

    A need that was there in 2021 and is still there in 2023 has not moved. Nor has one that only
    a longer horizon shows. `this_year` is that of the later planning date.
    """

    old: Outcome
    new: Outcome
    first: int
    last: int
    this_year: int

    def need(self, outcome: Outcome) -> int:
        return min(max(outcome.need_year or self.last + 1, self.first), self.last + 1)

    @property
    def sooner(self) -> int:
        """The years by which the need has come forward."""
        planned = self.old.is_planned and self.new.is_planned
        return self.need(self.old) - self.need(self.new) if planned else 0

    @property
    def pressing(self) -> int:
        """Above zero if the action has become more pressing."""
        return _PRESSING.get(self.new.action, 0) - _PRESSING.get(self.old.action, 0)

    @property
    def kind(self) -> str:
        """What to tell of: "need", "action" or "order", or a blank if nothing has moved."""
        old, new = self.old, self.new
        if self.sooner and self.sooner * self.pressing >= 0:
            return "need"
        if old.action != new.action:
            return "action"
        orders = {max(year, self.this_year) for year in (old.order_by, new.order_by) if year}
        return "order" if len(orders) > 1 else ""

    @property
    def direction(self) -> int:
        """1 if the substation has become more urgent, -1 if less, and 0 if neither."""
        earlier_order = (self.old.order_by or 0) - (self.new.order_by or 0)
        size = {"need": self.sooner, "action": self.pressing, "order": earlier_order}
        signed = size.get(self.kind, 0)
        return (signed > 0) - (signed < 0)

    def telling_year(self, service_year: int) -> int:
        """The year whose POE50 explains a move best. With no move, the last a decision looks at."""
        need = min(self.need(self.old), self.need(self.new))
        if not self.kind or need > self.last:
            return min(self.first + DECISION_YEARS - 1, self.last)
        return min(need if self.kind == "need" else max(need, service_year), self.last)

    def main_step(self, stages: Sequence[Stage], changes: Sequence[float]) -> int:
        """The place of the stage that did most. `changes` are those of POE50, from the second."""
        pushes = [0.0, *(self.direction * change for change in changes)]
        usable = [at for at, stage in enumerate(stages) if self._can_tell(stage.outcome)]
        steps = {at: (stages[was].outcome, stages[at].outcome) for was, at in pairwise(usable)}
        if self.new.is_planned and not self.old.is_planned:
            return max(at for at, (was, _) in steps.items() if not was.is_planned)
        if self.kind == "need":
            years = {at: self.need(was) - self.need(now) for at, (was, now) in steps.items()}
            tipped = max(steps, key=lambda at: (self.direction * years[at], pushes[at]))
        else:
            told = attrgetter("action" if self.kind == "action" else "order_by")
            tipped = max(at for at, (was, now) in steps.items() if told(was) != told(now))
        if stages[tipped].step in CAUSES and pushes[tipped] > 0:
            return max(steps, key=pushes.__getitem__)  # and not the last straw
        return tipped

    def _can_tell(self, outcome: Outcome) -> bool:
        return outcome.is_planned or not (self.old.is_planned and self.new.is_planned)
