"""Several methods, judged on the same held-out years of one history or of many."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.evaluation.backtest import Backtest, PastLessons, backtest, origins
from forecasting.evaluation.scores import MEASURES, errors, pinball, score
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.methods import METHODS, fit
from forecasting.peaks.history import PeakHistory
from forecasting.settings import DEFAULT_METHOD, Settings

DEFAULT_METHODS = (DEFAULT_METHOD, "gev", "arima", "regression", "neural", "last-year")
FOLDS = 4
AHEAD = 3
_FEWEST_YEARS = 3
_TOO_OFTEN = 25  # percent of forecasts above their POE10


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


class HoldOut(NamedTuple):
    """One backtest to run, from the last `folds` origins or from all."""

    history: PeakHistory
    settings: Settings
    folds: int | None = FOLDS
    ahead: int = AHEAD
    true_drivers: bool = False
    lessons: PastLessons = ()
    monthly: bool = True

    def run(self) -> Trial:
        """A method that fails on any fold has no scores, since the rest were judged on all."""
        history, settings, folds, ahead, seen, lessons, monthly = self
        notes: tuple[Message, ...] = ()
        if settings.method == "drivers" or (settings.method == "gev" and settings.growth.driver):
            true = Message(
                "The backtest used the drivers' true later values, so the method looks better "
                "than it is."
            )
            blind = Message("The backtest projected the drivers, without their true later values.")
            notes = (true if seen else blind,)
        try:
            starts = origins(history, settings.suited_to(history).first_month, folds)
            result = backtest(
                history,
                settings,
                starts,
                ahead,
                true_drivers=seen,
                lessons=lessons,
                monthly=monthly,
            )
        except InputError as error:
            reason = Message("No backtest. {reason}", reason=error.message)
            return Trial(settings.method, notes=(reason, *notes))
        return Trial(settings.method, result, notes=notes)


def in_sample_error(forecast: Forecast) -> float:
    if forecast.fitted is None:
        return np.nan
    return errors(forecast.history.peaks, forecast.fitted)["mape"]


def try_method(
    history: PeakHistory,
    settings: Settings,
    folds: int = FOLDS,
    *,
    true_drivers: bool = False,
    lessons: PastLessons = (),
) -> Trial:
    try:
        forecast = fit(history, replace(settings, years=AHEAD))
    except InputError as error:
        return Trial(settings.method, notes=(error.message,))
    trial = HoldOut(history, settings, folds, AHEAD, true_drivers, lessons).run()
    notes = trial.notes + forecast.warnings
    return replace(trial, fit_mape=in_sample_error(forecast), notes=notes)


def pooled(trials: Mapping[str, Sequence[Trial]]) -> list[Trial]:
    """From each substation's trials of the same methods, one for each method over them all.

    A method that fails at most substations has no result. The others are scored on only those
    substations where none of them failed, so that all face the same cases.
    """
    methods = [trial.method for trial in next(iter(trials.values()), ())]
    results = {
        method: {name: result for name, own in trials.items() if (result := own[at].result)}
        for at, method in enumerate(methods)
    }
    most = max(map(len, results.values()), default=0)
    sound = [method for method in methods if 2 * len(results[method]) > most]
    names = [name for name in trials if all(name in results[method] for method in sound)]
    failed = (Message("It could not be tested on enough of the fleet."),)
    return [
        Trial(method, _joined({name: results[method][name] for name in names}))
        if method in sound and names
        else Trial(method, notes=failed)
        for method in methods
    ]


def _joined(results: Mapping[str, Backtest]) -> Backtest:
    def stacked(part: str) -> pd.DataFrame:
        tables = [getattr(result, part).assign(substation=name) for name, result in results.items()]
        return pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)

    return Backtest(stacked("months"), stacked("years"))


def ranked(trials: Sequence[Trial]) -> list[Trial]:
    """Annual peaks decide, as they size the plant; months do where no whole year was held out."""
    return sorted(
        trials, key=lambda trial: _losses(trial.result).mean() if trial.result else np.inf
    )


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
    """Who did best on held-out data, whether that is clear, and whether its POE10 held."""
    tested = [
        (METHODS[trial.method].title, trial.result) for trial in ranked(trials) if trial.result
    ]
    if not tested:
        return (Message("No method could be tested on years that it had not seen."),)
    (best, result), *others = tested
    if not others:
        said = [Message("Only {best} was tested on years that it had not seen.", best=best)]
    elif _clearly_better(_losses(result), _losses(others[0][1])):
        said = [
            Message("{best} did best on years that it had not seen.", best=best),
            Message("Its lead over {second} is too large to be chance.", second=others[0][0]),
        ]
    else:
        said = [
            Message("No method was clearly the best on years that it had not seen."),
            Message("First came {best}, and then {second}.", best=best, second=others[0][0]),
        ]
    if (share := score(result)["above_poe10"]) > _TOO_OFTEN:
        text = Message(
            "But the POE10 of {best} was exceeded {share:.0f}% of the time, and should be "
            "exceeded 10% of the time. Do not size plant on its probabilities.",
            best=best,
            share=share,
        )
        said.append(text)
    return tuple(said)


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
