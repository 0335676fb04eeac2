"""Several methods on one history, judged on the same held-out folds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.evaluation.backtest import Backtest, PastLessons, backtest, origins
from forecasting.evaluation.scores import MEASURES, errors, pinball, score
from forecasting.history import PeakHistory
from forecasting.messages import InputError, Message
from forecasting.methods import METHODS, fit
from forecasting.settings import Settings

DEFAULT_METHODS = ("gev-drift", "gev", "arima", "regression", "neural", "last-year")
FOLDS = 4
AHEAD = 3
_FEWEST_YEARS = 3


@dataclass(frozen=True, eq=False)
class Trial:
    """One method's backtest, or the reason it has none. `fit_mape` is in-sample: it never ranks."""

    method: str
    result: Backtest | None = None
    fit_mape: float = np.nan
    notes: tuple[Message, ...] = ()


def default_methods(history: PeakHistory) -> tuple[str, ...]:
    if history.periods:
        return tuple(name for name, method in METHODS.items() if not method.needs_months)
    return DEFAULT_METHODS


def try_method(
    history: PeakHistory,
    settings: Settings,
    folds: int = FOLDS,
    *,
    true_drivers: bool = False,
    lessons: PastLessons = (),
) -> Trial:
    """A method that fails on any fold has no scores, since the rest were judged on all of them."""
    try:
        forecast = fit(history, replace(settings, years=AHEAD))
    except InputError as error:
        return Trial(settings.method, notes=(error.message,))
    in_sample = (
        np.nan if forecast.fitted is None else errors(history.peaks, forecast.fitted)["mape"]
    )
    notes = forecast.warnings
    if settings.method == "drivers" or (settings.method == "gev" and settings.growth.driver):
        true = Message("The backtest used the drivers' true later values, which flatters it.")
        projected = Message("The backtest projected the drivers, without their true later values.")
        notes += (true if true_drivers else projected,)
    try:
        starts = origins(history, forecast.settings.first_month, folds)
        result = backtest(
            history, settings, starts, AHEAD, true_drivers=true_drivers, lessons=lessons
        )
    except InputError as error:
        reason = Message("No backtest. {reason}", reason=error.message)
        return Trial(settings.method, None, in_sample, (reason, *notes))
    return Trial(settings.method, result, in_sample, notes)


def score_table(trials: Sequence[Trial]) -> pd.DataFrame:
    """A row for each trial, in the order given."""
    rows = [
        {
            "method": trial.method,
            **(score(trial.result) if trial.result else dict.fromkeys(MEASURES, np.nan)),
            "folds": trial.result.folds if trial.result else 0,
            "in_sample_mape": trial.fit_mape,
        }
        for trial in trials
    ]
    return pd.DataFrame(rows)


def comparison_verdict(trials: Sequence[Trial]) -> tuple[Message, ...]:
    """Who did best on held-out data, and whether the folds can tell it from the next.

    Annual peaks decide, as they size the plant; months do where no whole year was held out.
    """
    tested = {trial.method: trial.result for trial in trials if trial.result}
    if not tested:
        return (Message("No method could be tested on held-out data."),)
    best, *others = sorted(tested, key=lambda method: _losses(tested[method]).mean())
    basis = Message("months") if tested[best].years.empty else Message("annual peaks")
    folds = tested[best].folds
    values = {"best": METHODS[best].title, "basis": basis, "folds": folds}
    if not others:
        return (Message("Only {best} was tested on held-out data.", **values),)
    values["second"] = METHODS[others[0]].title
    if _clearly_better(_losses(tested[best]), _losses(tested[others[0]])):
        return (
            Message("{best} did best on held-out {basis}.", **values),
            Message("Its lead over {second} holds across the folds ({folds}).", **values),
        )
    return (
        Message("Too few folds ({folds}) to tell the best methods apart.", **values),
        Message("On held-out {basis}, first came {best} and then {second}.", **values),
    )


def _losses(result: Backtest) -> pd.Series:
    """Each case's loss, indexed by the year forecast."""
    if result.years.empty:
        months = result.months
        miss = (months["actual"] - months["forecast"]).abs() / months["actual"].where(
            lambda v: v > 0
        )
        return miss.set_axis((months["month"] - months["origin"].min()) // 12)
    return pinball(result.years).set_axis(result.years["year"])


def _clearly_better(first: pd.Series, second: pd.Series) -> bool:
    """A paired t-test at 5% by year, since forecasts of one year are not independent."""
    from scipy.special import stdtrit

    gain = second.groupby(level=0).mean() - first.groupby(level=0).mean()
    if len(gain) < _FEWEST_YEARS:
        return False
    return bool(gain.mean() > stdtrit(len(gain) - 1, 0.975) * gain.sem())
