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
    """One stage of work that relieves a substation.

    Parameters
    ----------
    name : str
    size : float
        In `unit`. Its meaning depends on the `kind`.
    year : int or None
        The planning year from which it is in service. None takes its best year.
    cost : float
        The capital of the whole stage, in the study's currency.
    kind : str, default "capacity"
        - "capacity" adds `size` to the normal rating.
        - "transformer" adds `count` units of `size`.
        - "replacement" puts `count` units of `size` in place of all the old ones.
        - "transfer" moves a load of `size` to `target`.
        - "battery" and "demand-response" give a power of `size` for `hours` a day.
    unit : str, optional
        Such as "MVA". By default, the unit of the peaks.
    count : int, optional
        By default, one transformer is added, and a replacement has as many as there are now.
    hours : float, optional
        For a battery or demand response only. [h a day]
    target : str, optional
        For a transfer only: the substation that takes the load.
    yearly_cost : float, default 0
        The running cost, in the study's currency. [a year]
    life : int, optional
        By default 45, or 15 for a battery. [years]
    after : str, optional
        The name of the alternative that must be built before this one.
    placeholder : bool, default False
        Whether the cost is a stand-in, and no one's price.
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
                    "Only transformers have a count, from 1 to {most}. For any other kind, give "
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
        """The years over which the capital is repaid: `life`, or the usual one for the kind."""
        return self.life or (_BATTERY_LIFE if self.kind == "battery" else _USUAL_LIFE)

    @property
    def years_in_service(self) -> float:
        """The life of a battery or a contract. Anything else is renewed, so this is infinite."""
        return self.years_of_life if self.kind in RELIEFS else math.inf

    def annualised_cost(self, discount_rate: float) -> float:
        """The level payment that repays the capital over its life, plus the yearly cost.

        Parameters
        ----------
        discount_rate : float
            [% a year]

        Returns
        -------
        float
            In the study's currency. [a year]

        Examples
        --------
        >>> round(Alternative("Third unit", 20, None, 2e6, life=40).annualised_cost(8))
        167720
        """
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
