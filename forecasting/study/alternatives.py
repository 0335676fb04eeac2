"""What can be built or bought to relieve a substation, as the user describes it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.peaks.units import convert_power, unit_named

KINDS = {
    "capacity": Message("Added capacity"),
    "transformer": Message("Add transformers"),
    "replacement": Message("Replace the units"),
    "transfer": Message("Transfer load"),
    "battery": Message("Battery"),
    "demand-response": Message("Demand response"),
}
RELIEFS = ("battery", "demand-response")
MOST_COUNT = 12
_USUAL_LIFE, _BATTERY_LIFE = 45, 15


@dataclass(frozen=True)
class Alternative:
    """One stage, in service from planning year `year`, or with None from its best year.

    `size` is in `unit`, or else in that of the peaks. By `kind` it is: the `capacity` added to the
    normal rating; that of each of `count` units, for a `transformer` (one unless given) or a
    `replacement` (as many as there are); the load of a `transfer` to `target`; or the power that a
    `battery` or `demand-response` gives for `hours` a day. `cost` is the capital of the whole
    stage. It comes `after` the alternative of that name. A `placeholder` cost is no one's price.
    """

    name: str
    size: float
    year: int | None
    cost: float
    kind: str = "capacity"
    unit: str = ""
    count: int | None = None
    hours: float | None = None
    target: str = ""
    yearly_cost: float = 0.0
    life: int | None = None
    after: str = ""
    placeholder: bool = False

    def __post_init__(self) -> None:
        if not (0 < self.size < math.inf and 0 <= self.cost < math.inf):
            raise InputError(Message("An alternative needs a size above zero and a cost."))
        if self.kind not in KINDS:
            raise unknown_choice(self.kind, KINDS)
        object.__setattr__(self, "unit", self.unit and unit_named(self.unit))
        convert_power(1, self.unit, self.unit)
        if not (0 <= self.yearly_cost < math.inf and (self.life is None or 1 <= self.life <= 100)):
            raise InputError(
                Message("Give a yearly cost of zero or more, and a life of 1 to 100 years.")
            )
        self._check_kind()

    def _check_kind(self) -> None:
        """A cell that the kind would ignore more likely means that the kind is wrong."""
        if (self.kind in RELIEFS) != (self.hours is not None) or not 0 < self.duration <= 24:
            raise InputError(
                Message(
                    "A battery or demand response needs its hours a day, up to 24. "
                    "Leave them blank for any other kind."
                )
            )
        if (self.kind == "transfer") != bool(self.target):
            raise InputError(
                Message(
                    "A transfer needs the substation that takes the load. "
                    "Leave that blank for any other kind."
                )
            )
        most = MOST_COUNT if self.kind in ("transformer", "replacement") else 1
        if self.count is not None and not 1 <= self.count <= most:
            raise InputError(
                Message(
                    "Only transformers are counted, from 1 to {most}. For any other kind, give "
                    "the whole size.",
                    most=MOST_COUNT,
                )
            )

    @property
    def duration(self) -> float:
        """The hours for which it works each day."""
        return 24 if self.hours is None else self.hours

    @property
    def years_of_life(self) -> int:
        return self.life or (_BATTERY_LIFE if self.kind == "battery" else _USUAL_LIFE)

    @property
    def years_in_service(self) -> float:
        """A battery or a contract ends with its life. The network is renewed at the same cost."""
        return self.years_of_life if self.kind in RELIEFS else math.inf

    def annualised_cost(self, discount_rate: float) -> float:
        """The level payment that repays the capital over its life, plus the yearly cost."""
        rate, life = discount_rate / 100, self.years_of_life
        recovery = rate / -math.expm1(-life * math.log1p(rate)) if rate else 1 / life
        return self.cost * recovery + self.yearly_cost


def stages_of(last: Alternative, alternatives: Sequence[Alternative]) -> tuple[Alternative, ...]:
    """The stages that it follows, from the first, and then itself."""
    stages = [last]
    while name := stages[0].after:
        named = [other for other in alternatives if other.name == name]
        if len(named) != 1 or named[0] in stages:
            raise InputError(
                Message(
                    "'{name}' comes after '{after}'. That must be the name of just one other "
                    "alternative, which comes before it.",
                    name=stages[0].name,
                    after=name,
                )
            )
        stages.insert(0, named[0])
    return tuple(stages)


def title_of(stages: Sequence[Alternative]) -> str:
    title = stages[0].name
    for stage in stages[1:]:
        title = Message("{first}, then {second}", first=title, second=stage.name)
    return title
