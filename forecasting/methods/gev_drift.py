"""The seasonal GEV around a level and a growth rate that drift: the default for planning."""

from functools import partial

import numpy as np

from forecasting.drift.diagnostics import diagnose_drift
from forecasting.drift.distribution import DriftingPeaks
from forecasting.drift.explanation import unused_weather
from forecasting.drift.lessons import Lessons
from forecasting.drift.model import LEAST_MONTHS, DriftModel, filter_ahead, fit_drift
from forecasting.drift.response import Degrees
from forecasting.drift.summary import estimates, what_was_learned
from forecasting.extremes.diagnostics import Diagnostics
from forecasting.forecast import Evidence, Forecast
from forecasting.horizon import Horizon
from forecasting.messages import Message
from forecasting.methods.method import Method, OfLaterYears
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

_SHORT_HISTORY = 60  # months; the backtest has no shorter case
_WIDE = 1.0  # log of the high over the low tenth of the level; past this, assumptions must help


def _forecast(history: PeakHistory, settings: Settings, lessons: Lessons | None = None) -> Forecast:
    settings.growth.check_ceiling(history)
    model = fit_drift(history, settings, lessons)
    peaks = DriftingPeaks.of(model, Horizon.after(history, settings.years, settings.first_month))
    table = partial(estimates, model)
    evidence = (Evidence(Message("Estimates"), table, verdict=what_was_learned(model)),)
    fitted = None if history.periods else model.fitted()
    return Forecast(history, settings, peaks, _warnings(model, peaks), fitted, evidence)


def _warnings(model: DriftModel, peaks: DriftingPeaks) -> tuple[Message, ...]:
    history, growth = model.history, model.settings.growth
    last_levels = np.sort(peaks.level.free[-1, ::16])
    places = np.arange(len(last_levels))
    low, middle, high = np.interp(places[-1] * np.array([0.1, 0.5, 0.9]), places, last_levels)
    wide = Message(
        "The data alone leave the last years very uncertain. "
        "State a ceiling or a growth rate if you know one."
    )
    cases = {
        Message(
            "With under five years of data the bands are wide, and rest largely on how other "
            "loads have behaved."
        ): history.count < _SHORT_HISTORY,
        Message("Peaks of zero were treated as missing."): (history.peaks == 0).any(),
        Message(
            "Every year has the same peak. Check that these are measured peaks and not a rating."
        ): np.nanmin(history.peaks) == np.nanmax(history.peaks),
        Message(
            "Some calendar months never appear in the data, and were taken from their neighbours. "
            "If the peak falls in them, the risk is understated."
        ): model.parts.has_months and np.isnan(history.by_year()[1]).all(axis=0).any(),
        OfLaterYears(wide.template): high - low > _WIDE
        and growth.ceiling is None
        and growth.rate is None,
        Message("The forecast reaches zero within the horizon. Check the trend or shorten it."): (
            middle < model.level + np.log(0.01)
        ),
        Message("The stated growth rate takes the place of the growth curve."): (
            growth.rate is not None and growth.trend != "auto"
        ),
    }
    if (history.climate or model.settings.warming) and Degrees.of(history) is None:
        cases[unused_weather(history)] = True
    return tuple(warning for warning, holds in cases.items() if holds)


def _diagnose(history: PeakHistory, settings: Settings, lessons: Lessons | None) -> Diagnostics:
    return diagnose_drift(fit_drift(history, settings, lessons))


METHOD = Method(
    "gev-drift",
    Message("GEV, drifting level"),
    Message(
        "The default. Allows for growth that changes. On real fleets its POE10 was exceeded about "
        "one year in ten, but on some the peak fell below its POE90 in 16 to 20% of years."
    ),
    _forecast,
    least_months=LEAST_MONTHS,
    learns=True,
    needs_months=False,
    takes_growth=True,
    stable_paths=True,
    prepare=filter_ahead,
    diagnose=_diagnose,
)
