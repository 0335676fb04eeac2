"""Results for the pages, cached by content. Every cache is bounded."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting import METHODS, Forecast, InputError, PeakHistory, Settings, fit
from forecasting.drift.lessons import Lessons
from forecasting.evaluation.comparison import HoldOut, Trial, in_sample_error
from forecasting.extremes.diagnostics import Diagnostics
from forecasting.forecast import Evidence
from forecasting.messages import Message, unknown_choice
from forecasting.planning import Assessment, Case, assess
from forecasting.review.effects import WeighedFinding
from forecasting.review.results import with_data_warnings
from forecasting.risk.forecast import forecast_case
from forecasting.risk.need import tested_through
from peakplan.computing import background

GEV_METHODS = tuple(name for name, method in METHODS.items() if method.diagnose)
_QUICK_SECONDS = 0.05
_PROGRESS_SECONDS = 0.4


def is_quick(settings: Settings) -> bool:
    return METHODS[settings.method].seconds < _QUICK_SECONDS


@lru_cache(maxsize=16)  # each holds about 10 MB of sample paths
def _fitted(history: PeakHistory, settings: Settings, lessons: Lessons | None) -> Forecast:
    if is_quick(settings):
        return fit(history, settings, lessons)
    return background.run(fit, history, settings, lessons)


def forecast_of(case: Case) -> Forecast:
    return with_data_warnings(case, unreviewed_forecast_of(case), weighed_findings(case))


@lru_cache(maxsize=16)
def weighed_findings(case: Case) -> tuple[WeighedFinding, ...]:
    """A slow method's findings are weighed with the GEVs, so its own fit is not waited for."""
    forecast = None
    if is_quick(case.settings) and case.findings:
        with suppress(InputError):  # a finding may be why there is no forecast
            forecast = unreviewed_forecast_of(case)
    return case.weighed(forecast)


def unreviewed_forecast_of(case: Case) -> Forecast:
    """For results that show no warning of suspect data, and so need no fits to weigh it."""
    lessons = case.lessons if METHODS[case.settings.method].learns else None
    return forecast_case(case, _fitted(case.underlying, case.underlying_settings, lessons))


@lru_cache(maxsize=8)  # each keeps its decision, which may take an appraisal
def assessment_of(case: Case) -> Assessment:
    return assess(case, forecast_of(case))


def levels_of(
    case: Case, poe: tuple[float, ...], basis: str, years: tuple[int, ...] | None = None
) -> pd.DataFrame:
    return _kept_levels(case.unpriced, poe, basis, years)


@lru_cache(maxsize=64)
def _kept_levels(
    case: Case, poe: tuple[float, ...], basis: str, years: tuple[int, ...] | None
) -> pd.DataFrame:
    if case.settings.method == "gev" and case.settings.interval == "profile":
        return background.result_of(background.remembered(_levels, case, poe, basis, years))
    return unreviewed_forecast_of(case).levels(poe, basis, years, case.poe_range)


def _levels(
    case: Case, poe: tuple[float, ...], basis: str, years: tuple[int, ...] | None
) -> pd.DataFrame:
    return forecast_case(case).levels(poe, basis, years, case.poe_range)


@lru_cache(maxsize=32)
def diagnostics_of(
    history: PeakHistory, settings: Settings, lessons: Lessons | None
) -> Diagnostics:
    """Of whichever GEV the settings name."""
    if (diagnose := METHODS[settings.method].diagnose) is None:
        raise unknown_choice(settings.method, GEV_METHODS)
    return diagnose(history, settings, lessons)


_quick_trial = lru_cache(maxsize=128)(HoldOut.run)


def run_trials(
    tests: Sequence[HoldOut], progress: Callable[[float], object] | None = None
) -> list[Trial]:
    """The two GEVs are quick, and are tested here while the workers test the others."""
    distinct = dict.fromkeys(tests)
    here = deque(test for test in distinct if test.settings.method in GEV_METHODS)
    away = [test for test in distinct if test.settings.method not in GEV_METHODS]
    trials: dict[HoldOut, Trial] = {}
    told = time.monotonic()

    def step(done_away: int) -> bool:
        nonlocal told
        if here:
            test = here.popleft()
            trials[test] = _quick_trial(test)
        if progress and time.monotonic() > told + _PROGRESS_SECONDS:
            told = time.monotonic()
            progress((len(trials) + done_away) / len(distinct))
        return bool(here)

    from_workers = background.map_remembered(HoldOut.run, away, step)
    while here:
        step(len(away))
    trials |= from_workers
    return [trials[test] for test in tests]


@dataclass(frozen=True, eq=False)
class Outlook:
    """One method's forecast, in brief. If it failed it has no `levels`, and `notes` say why."""

    levels: pd.DataFrame | None = None
    first_year_at_risk: int | None = None
    fit_mape: float = np.nan
    evidence: tuple[Evidence, ...] = ()
    notes: tuple[Message, ...] = ()
    tested_through: int = 0
    assessed: bool = False

    @property
    def fan(self) -> pd.DataFrame:
        """The `levels` of a method that did not fail."""
        assert self.levels is not None
        return self.levels


def outlooks_of(case: Case, methods: Sequence[str]) -> dict[str, Outlook]:
    """The slow methods go to the workers together, while the quick ones are fitted here."""
    cases = {name: case.using(name).unpriced for name in methods}
    threads = ThreadPoolExecutor(2)
    try:
        slow = {
            name: threads.submit(_outlook, own)
            for name, own in cases.items()
            if not is_quick(own.settings)
        }
        found = {name: _outlook(own) for name, own in cases.items() if name not in slow}
        found |= {name: background.result_of(job) for name, job in slow.items()}
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
    return {name: found[name] for name in methods}


@lru_cache(maxsize=256)
def _outlook(case: Case) -> Outlook:
    try:
        forecast = unreviewed_forecast_of(case)
        first = assess(case, forecast).first_year_at_risk if case.ratings else None
        fan = forecast.annual((90, 50, 10), poe_range=case.poe_range)
    except InputError as error:
        return Outlook(notes=(error.message,))
    levels = pd.DataFrame(fan, forecast.years, [90, 50, 10])
    return Outlook(
        levels,
        first,
        in_sample_error(forecast),
        forecast.evidence,
        forecast.warnings,
        tested_through(forecast),
        assessed=bool(case.ratings),
    )
