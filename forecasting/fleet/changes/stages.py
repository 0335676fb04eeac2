"""One substation at each stage on the way from an earlier plan to a later one."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.drift.lessons import Lessons
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.methods import fit, method_named
from forecasting.peaks.history import PeakHistory
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.settings import Settings
from forecasting.study.ratings import zero_firm_alone

Fit = tuple[PeakHistory, Settings, Lessons | None]
# A substation with no case is "absent" or "closed", or else the text says why it has none.
Subject = Case | str
NO_LOAD = ("absent", "closed")


@dataclass(frozen=True)
class Outcome:
    """What a plan says of a substation. Years are planning years.

    `action` is a `Decision`'s, or else "absent", "closed", "no-rating" or "failed".
    """

    action: str
    need_year: int | None = None
    order_by: int | None = None
    action_year: int | None = None
    reason: str = ""
    first_month: int = 1
    problem: Message | None = field(default=None, compare=False)

    @property
    def is_planned(self) -> bool:
        """Whether its years mean anything."""
        return self.action not in (*NO_LOAD, "no-rating", "failed", "check-data")


class Stored(NamedTuple):
    """An approval's results. `levels` are POE50 and POE10 by year."""

    outcome: Outcome
    levels: pd.DataFrame | None


def fit_of(case: Case) -> Fit:
    lessons = case.lessons if method_named(case.settings.method).learns else None
    return case.underlying, case.underlying_settings, lessons


@dataclass(eq=False)
class Stage:
    """The substation once `step` is taken. The stages of one substation share their `fits`."""

    step: str
    subject: Subject
    fits: dict[Fit, Forecast]
    stored: Stored | None = None

    @property
    def case(self) -> Case | None:
        return self.subject if isinstance(self.subject, Case) else None

    @cached_property
    def _forecast(self) -> Forecast | str:
        if not isinstance(self.subject, Case):
            return self.subject
        try:
            if (arguments := fit_of(self.subject)) not in self.fits:
                self.fits[arguments] = fit(*arguments)
            return forecast_case(self.subject, self.fits[arguments])
        except InputError as error:
            return error.message

    @property
    def forecast(self) -> Forecast | None:
        return self._forecast if isinstance(self._forecast, Forecast) else None

    @property
    def problem(self) -> Message | None:
        """Why a substation that has load has no forecast."""
        if self.stored and self.stored.levels is not None:
            return None
        return self._forecast if isinstance(self._forecast, Message) else None

    @cached_property
    def levels(self) -> pd.DataFrame | None:
        """`poe50` and `poe10` by year."""
        if self.stored and self.stored.levels is not None:
            return self.stored.levels
        if self.forecast is None or self.case is None:
            return None
        levels = self.forecast.annual((50, 10), poe_range=self.case.poe_range)
        return pd.DataFrame(levels, self.forecast.years, ["poe50", "poe10"])

    def poe50(self, years: np.ndarray) -> np.ndarray:
        """Zero where there is no load, and NaN where there is no forecast."""
        if self.levels is not None:
            return self.levels["poe50"].reindex(years).to_numpy()
        return np.full(len(years), np.nan if self.problem else 0.0)

    @cached_property
    def _assessment(self) -> Assessment | Outcome:
        if self.problem:
            return Outcome("failed", problem=self.problem)
        if self.case is None:
            return Outcome(str(self.subject))
        if not self.case.ratings or zero_firm_alone(self.case.ratings):
            return Outcome("no-rating")
        try:
            result = assess_risk(self.case, self.forecast)
            _ = result.decision
        except InputError as error:
            return Outcome("failed", problem=error.message)
        return result

    @property
    def assessment(self) -> Assessment | None:
        return self._assessment if isinstance(self._assessment, Assessment) else None

    @cached_property
    def outcome(self) -> Outcome:
        if self.stored:
            return self.stored.outcome
        if isinstance(result := self._assessment, Outcome):
            return result
        decision = result.decision
        return Outcome(
            decision.action,
            None if decision.action == "check-data" else result.first_year_at_risk,
            decision.order_by,
            decision.action_year,
            decision.reason,
            result.case.settings.first_month,
            decision.problem,
        )


class Journey(NamedTuple):
    """A substation's job: its earlier self, then itself after each step that touches it.

    With an approval, `stored` comes before them all.
    """

    name: str
    steps: tuple[tuple[str, Subject], ...]
    stored: Stored | None = None

    def stages(self) -> list[Stage]:
        fits: dict[Fit, Forecast] = {}
        stages = [Stage(step, subject, fits) for step, subject in self.steps]
        if self.stored is None:
            return stages
        return [
            replace(stages[0], stored=self.stored),
            replace(stages[0], step="version"),
            *stages[1:],
        ]

    def fits(self) -> list[Fit]:
        """One for each history, which is as many as a method can prepare."""
        fits = {}
        for _, subject in self.steps:
            with suppress(InputError):  # its own stage will say why
                if isinstance(subject, Case):
                    fits[subject.underlying] = fit_of(subject)
        return list(fits.values())
