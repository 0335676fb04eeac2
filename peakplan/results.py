"""Results for the pages, cached by content. Every cache is bounded."""

from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import pandas as pd

from forecasting import METHODS, Forecast, InputError, PeakHistory, Settings, fit
from forecasting.drift.diagnostics import diagnose_drift
from forecasting.drift.lessons import Lessons
from forecasting.drift.model import fit_drift
from forecasting.evaluation.backtest import PastLessons, backtest
from forecasting.evaluation.comparison import Trial, try_method
from forecasting.extremes.diagnostics import Diagnostics, diagnose
from forecasting.forecast import Evidence
from forecasting.messages import Message
from forecasting.methods.gev import fit_model
from forecasting.planning import Assessment, Case, assess
from peakplan import background

GEV_METHODS = ("gev-drift", "gev")
_QUICK_SECONDS = 0.05


def is_quick(settings: Settings) -> bool:
    return METHODS[settings.method].seconds < _QUICK_SECONDS


@lru_cache(maxsize=16)  # each holds about 10 MB of sample paths
def _fitted(history: PeakHistory, settings: Settings, lessons: Lessons | None) -> Forecast:
    if is_quick(settings):
        return fit(history, settings, lessons)
    return background.start(fit, history, settings, lessons).result()


def forecast_of(case: Case) -> Forecast:
    lessons = case.lessons if METHODS[case.settings.method].learns else None
    return case.forecast(_fitted(case.underlying, case.underlying_settings, lessons))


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
        return background.remembered(_levels, case, poe, basis, years).result()
    return forecast_of(case).levels(poe, basis, years)


def _levels(
    case: Case, poe: tuple[float, ...], basis: str, years: tuple[int, ...] | None
) -> pd.DataFrame:
    return _unweighed(case).forecast().levels(poe, basis, years)


def _unweighed(case: Case) -> Case:
    """For results that carry no warnings, and so need no fits to weigh the findings."""
    return replace(case, doubts=())


@lru_cache(maxsize=32)
def diagnostics_of(
    history: PeakHistory, settings: Settings, lessons: Lessons | None
) -> Diagnostics:
    """Of whichever GEV the settings name."""
    if settings.method == "gev-drift":
        return diagnose_drift(fit_drift(history, settings, lessons))
    return diagnose(fit_model(history, settings), settings.seed)


@lru_cache(maxsize=32)
def past_forecasts(
    history: PeakHistory, settings: Settings, ahead: int, lessons: PastLessons = ()
) -> pd.DataFrame:
    run = partial(backtest, history, settings, None, ahead, lessons=lessons)
    return (run() if is_quick(settings) else background.start(run).result()).whole_years()


@dataclass(frozen=True, eq=False)
class Entry:
    """One method in a comparison. `levels` is None if it could not be fitted."""

    trial: Trial
    levels: pd.DataFrame | None = None
    first_year_at_risk: int | None = None
    evidence: tuple[Evidence, ...] = ()
    problem: Message | None = None


def _entry(case: Case, true_drivers: bool, lessons: PastLessons = ()) -> Entry:
    trial = try_method(case.history, case.settings, true_drivers=true_drivers, lessons=lessons)
    try:
        forecast = _unweighed(case).forecast()
        first = assess(case, forecast).first_year_at_risk if case.ratings else None
    except InputError as error:
        return Entry(trial, problem=error.message)
    levels = pd.DataFrame(forecast.annual((90, 50, 10)), forecast.years, [90, 50, 10])
    return Entry(trial, levels, first, forecast.evidence)


_quick_entry = lru_cache(maxsize=128)(_entry)


def entry_of(case: Case, true_drivers: bool = False, lessons: PastLessons = ()) -> Future[Entry]:
    """The two GEVs come at once. Any other may be one of dozens, so it goes to the workers."""
    case = case.unpriced
    if case.settings.method not in GEV_METHODS:
        return background.remembered(_entry, replace(case, lessons=None), true_drivers)
    done: Future[Entry] = Future()
    done.set_result(_quick_entry(case, true_drivers, lessons))
    return done
