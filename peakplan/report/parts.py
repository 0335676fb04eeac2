"""How a feature adds to a report: its `report.py` holds a `Parts` named `PARTS`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Generic, TypeVar

from forecasting import Forecast
from forecasting.messages import Message
from forecasting.money.options.appraisal import Appraisal
from forecasting.planning import (
    Assessment,
    Case,
    FleetPlan,
    Programme,
    Study,
    appraise,
    plan_programme,
)
from peakplan.report.section import Section

ForecastOf = Callable[[Case], Forecast]


class Chapter(Enum):
    """In the order that a review meeting reads them. The value is the title."""

    VERDICT = Message("Verdict")
    DECISION = Message("Decision")
    URGENT = Message("The most urgent")
    CHANGES = Message("What changed")
    PROGRAMME = Message("Programme")
    DEMAND = Message("Demand and capacity")
    HISTORY = Message("History as corrected")
    RISK = Message("Return levels and risk")
    METHODS = Message("Methods side by side")
    PAST = Message("Past forecasts")
    OPTIONS = Message("Options")
    ASSUMPTIONS = Message("Assumptions")

    @property
    def in_appendix(self) -> bool:
        """The statistics, from the history on, follow what is there to be decided."""
        chapters = list(Chapter)
        return chapters.index(self) >= chapters.index(Chapter.HISTORY)


@dataclass(frozen=True, eq=False)
class Substation:
    """What a substation's report is about. Without ratings there is no `result`."""

    study: Study
    case: Case
    forecast: Forecast
    result: Assessment | None
    forecast_of: ForecastOf

    @cached_property
    def appraisal(self) -> Appraisal:
        return appraise(self.study, self.case.history.substation, self.forecast_of)


@dataclass(frozen=True, eq=False)
class Fleet:
    """What a fleet's report is about. The caller may have its programme `at_hand`."""

    study: Study
    plan: FleetPlan
    at_hand: Programme | None
    compare_methods: bool = False
    names: Sequence[str] | None = None  # of the part of the network that the `plan` is narrowed to
    group_by: str = ""

    @cached_property
    def whole_programme(self) -> Programme:
        return self.at_hand or plan_programme(self.study)

    @cached_property
    def programme(self) -> Programme:
        whole = self.whole_programme
        return whole if self.names is None else whole.part(self.names)


Subject = TypeVar("Subject", Substation, Fleet)


@dataclass(frozen=True)
class Part(Generic[Subject]):
    """Within a chapter, a lower `place` comes first. Equal places follow the list of features."""

    chapter: Chapter
    write: Callable[[Subject], Iterable[Section]]
    place: int = 0


@dataclass(frozen=True)
class Parts:
    of_substation: Sequence[Part[Substation]] = ()
    of_fleet: Sequence[Part[Fleet]] = ()
