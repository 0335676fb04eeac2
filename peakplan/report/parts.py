"""How a feature adds to a report: its `report.py` holds a `Parts` named `PARTS`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeVar

from forecasting import Forecast
from forecasting.messages import Message
from forecasting.planning import Assessment, Case, FleetPlan, Programme, Study
from peakplan.report.section import Section

ForecastOf = Callable[[Case], Forecast]


class Chapter(Enum):
    """In the order that a review meeting reads them. The value is the title."""

    VERDICT = Message("Verdict")
    CHANGES = Message("What changed")
    URGENT = Message("The most urgent")
    HISTORY = Message("History as corrected")
    RISK = Message("Return levels and risk")
    METHODS = Message("Methods side by side")
    PAST = Message("Past forecasts")
    OPTIONS = Message("Options")
    ASSUMPTIONS = Message("Assumptions")


@dataclass(frozen=True, eq=False)
class Substation:
    """What a substation's report is about. Without ratings there is no `result`."""

    study: Study
    case: Case
    forecast: Forecast
    result: Assessment | None
    forecast_of: ForecastOf


@dataclass(frozen=True, eq=False)
class Fleet:
    """What a fleet's report is about. There is a `programme` only if the caller had one at hand."""

    study: Study
    plan: FleetPlan
    programme: Programme | None


Subject = TypeVar("Subject", Substation, Fleet)


@dataclass(frozen=True)
class Part(Generic[Subject]):
    """Within a chapter, a lower `place` comes first. Equal places follow the list of features."""

    chapter: Chapter
    write: Callable[[Subject], Iterable[Section]]
    place: int = 0


@dataclass(frozen=True)
class Parts:
    """`advice` gives the sentences that follow the verdict on a substation with ratings."""

    of_substation: Sequence[Part[Substation]] = ()
    of_fleet: Sequence[Part[Fleet]] = ()
    advice: Callable[[Study, Assessment, ForecastOf], Sequence[str]] | None = None
