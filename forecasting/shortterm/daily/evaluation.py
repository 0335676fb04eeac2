"""Fit a method, and try it week by week on days that it has not seen."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.messages import FitError, Message, unknown_choice
from forecasting.shortterm.daily.days import MOST_DAYS, Days
from forecasting.shortterm.daily.screening import screened
from forecasting.shortterm.daily.spread import LEAST_ERRORS, Spread, fit_spread, half_band
from forecasting.shortterm.daily.two_stage import TwoStageModel, fit_two_stage
from forecasting.shortterm.daily.weather import WeatherModel, fit_weather

Model = WeatherModel | TwoStageModel

_WINDOW = 1461  # days that a fit looks back
_LEAST_TRAINING = 63
_LEAST_WEEKDAYS = 5  # a peak a week is not a daily record
_WEEKS = 52


class Method(NamedTuple):
    title: Message
    fit: Callable[[pd.DataFrame], Model]


METHODS = {
    "weather": Method(Message("Heating and cooling"), fit_weather),
    "two-stage": Method(Message("Two-stage, as published"), fit_two_stage),
}


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A method fitted to the whole record, with the evidence on it, from `evaluate`.

    Attributes
    ----------
    method : str
        A key of `METHODS`.
    model : Model
        The fit to the whole record.
    spread : Spread
        The size of its errors, from which the bands come.
    held_out : pandas.DataFrame
        The forecasts of the last 52 weeks, 1 to 7 days ahead, in the unit of the peaks. Each
        band comes from the errors known when it was made, and is NaN until there are enough.
    bad_days : pandas.DataFrame
        The days that the fit left out.
    """

    method: str
    model: Model
    spread: Spread
    held_out: pd.DataFrame
    bad_days: pd.DataFrame

    def scores(self) -> dict[str, float]:
        """In percent, but for `days`. The benchmark repeats the same day of the week before."""
        days, banded = self.held_out, self.held_out.dropna(subset="upper")
        return {
            "days": len(days),
            "mape": _percent_errors(days, "peak").mean(),
            "mape_last_week": _percent_errors(days, "last_week").mean(),
            "in_band": 100 * banded["actual"].between(banded["lower"], banded["upper"]).mean(),
            "above_band": 100 * (banded["actual"] > banded["upper"]).mean(),
        }

    def summary(self) -> Message:
        return Message(
            "Tried on {days} past days, the mean error was {mape:.1f}%, "
            "against {mape_last_week:.1f}% for repeating the week before.",
            **self.scores(),
        )

    def weeks(self) -> pd.DataFrame:
        errors = _percent_errors(self.held_out, "peak").groupby(self.held_out["week"])
        return errors.agg(days="size", mape="mean").reset_index()


def evaluate(days: Days, method: str = "weather") -> Evaluation:
    """Fit a method to the daily peaks, and score it week by week on days that it had not seen.

    Parameters
    ----------
    days : Days
        From `read_days`.
    method : {"weather", "two-stage"}, default "weather"
        A key of `METHODS`.

    Returns
    -------
    Evaluation
        The fit for `forecast_days`. Its `scores()` gives the errors. [%]

    Raises
    ------
    InputError
        If the method is not known, or the record is too short.
    """
    if method not in METHODS:
        raise unknown_choice(method, METHODS)
    training = _training(days, days.end)
    model = METHODS[method].fit(training)
    # The year before the scored one gives that one's first bands.
    origins = [days.end - 7 * back for back in range(2 * _WEEKS, 0, -1)]
    trials = [_trial(days, method, origin) for origin in origins if origin >= _LEAST_TRAINING]
    tried = [trial for trial in trials if trial is not None]
    errors = pd.concat(tried) if tried else pd.DataFrame({"week": pd.DatetimeIndex([])})
    today = days.table.index[days.end]
    spread = _spread_on(errors, today)
    if spread is None:
        raise _too_few(days.past)
    scored = errors[(errors["ahead"] <= 7) & (errors["week"] >= today - pd.Timedelta(weeks=_WEEKS))]
    held_out = pd.concat([_banded(week, errors) for _, week in scored.groupby("week")])
    return Evaluation(method, model, spread, held_out, _bad_days(training, days))


def _usable(past: pd.DataFrame) -> int:
    return int((past["peak"] + past["temperature"]).count())


def _too_few(past: pd.DataFrame) -> FitError:
    return FitError(
        Message(
            "Too few recent days have a peak and a temperature: {count}. "
            "Give at least {least} in a row.",
            count=_usable(past.iloc[-7 * _WEEKS :]),
            least=_LEAST_TRAINING + LEAST_ERRORS,
        )
    )


def _training(days: Days, origin: int) -> pd.DataFrame:
    past = days.table.iloc[max(origin - _WINDOW, 0) : origin]
    weekdays = past["peak"].dropna().index.dayofweek.nunique()
    if _usable(past) < _LEAST_TRAINING or weekdays < _LEAST_WEEKDAYS:
        raise _too_few(past)
    if past["peak"].min() == past["peak"].max():
        raise FitError(Message("Every day has the same peak. Check the meter's readings."))
    return screened(past)


def _trial(days: Days, method: str, origin: int) -> pd.DataFrame | None:
    """The forecast made on one morning, with the temperatures that then came to pass."""
    coming = days.table.iloc[origin : min(origin + MOST_DAYS, days.end)]
    try:
        model = METHODS[method].fit(_training(days, origin))
    except FitError:
        return None
    trial = coming[["temperature", "holiday"]].assign(
        week=coming.index[0],
        ahead=np.arange(1, len(coming) + 1),
        actual=coming["peak"],
        peak=model.predict(coming.assign(peak=np.nan)),
        held_back=model.held_back(coming),
        last_week=days.table["peak"].to_numpy()[origin - 7 :][: len(coming)],
    )
    trial = trial.dropna(subset=["actual", "peak", "temperature"])
    return trial if len(trial) else None


def _spread_on(errors: pd.DataFrame, day: pd.Timestamp) -> Spread | None:
    known = errors[errors["week"] >= day - pd.Timedelta(weeks=_WEEKS)]
    known = known[known.index < day] if len(known) else known
    if len(known) and (known["ahead"] <= 7).sum() >= LEAST_ERRORS:
        return fit_spread(known)
    return None


def _banded(week: pd.DataFrame, errors: pd.DataFrame) -> pd.DataFrame:
    spread = _spread_on(errors, week["week"].iloc[0])
    scale = spread.scales(week) if spread else np.nan
    reach = np.exp(half_band() * scale)
    banded = week.assign(scale=scale, lower=week["peak"] / reach, upper=week["peak"] * reach)
    return banded.drop(columns="held_back")


def _percent_errors(days: pd.DataFrame, column: str) -> pd.Series:
    return 100 * (days[column] / days["actual"] - 1).abs()


def _bad_days(training: pd.DataFrame, days: Days) -> pd.DataFrame:
    unfinished = days.table.iloc[days.end :].dropna(subset="reading")
    rows = pd.concat([training, unfinished]).dropna(subset="fault")
    return rows[["reading", "fault"]].set_axis(["peak", "reason"], axis=1).reset_index()
