"""The coming days' peaks, and each one's chance of passing a rating."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.temperature import COLDEST, HOTTEST, from_celsius, not_weather, to_celsius
from forecasting.peaks.units import convert_power
from forecasting.shortterm.daily import temperature
from forecasting.shortterm.daily.cautions import about_history, about_record, about_temperatures
from forecasting.shortterm.daily.days import MOST_DAYS, Days, wrong_days
from forecasting.shortterm.daily.days_off import with_calendar
from forecasting.shortterm.daily.evaluation import Evaluation
from forecasting.shortterm.daily.spread import BAND, chance_below

ACCEPTED_RISK = 0.1
MOST_TEMPERATURE_ERROR = 10.0
_DEVIATIONS = np.linspace(-3, 3, 31)  # of an uncertain temperature, in standard deviations
_HALVINGS = 45


@dataclass(frozen=True, eq=False)
class Outlook:
    """The peaks of the coming days, from `forecast_days`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each date. It has `temperature` on the user's scale, whether that is only
        `typical`, and `holiday`. The median `peak`, and the `lower` and `upper` ends of the range
        that holds 80% of outcomes, are in the unit of the peaks. Given a rating, `p_exceed` is the
        probability, 0 to 1, that the peak exceeds it.
    rating : float or None
        What can be carried, in the unit of the peaks.
    warnings : tuple of Message
        Reasons to doubt the forecast.
    """

    table: pd.DataFrame
    rating: float | None
    warnings: tuple[Message, ...]

    @property
    def ranked(self) -> pd.DataFrame:
        """From the day least likely to pass the rating; without one, from the lightest."""
        return self.table.sort_values(["peak"] if self.rating is None else ["p_exceed", "peak"])

    @property
    def safest(self) -> pd.Series:
        return self.ranked.iloc[0]

    @property
    def safest_working(self) -> pd.Series | None:
        days = self.ranked
        working = days[(days.index.dayofweek < 5) & ~days["holiday"]]
        return working.iloc[0] if len(working) else None


@dataclass(frozen=True, eq=False)
class _Mixture:
    """Log peaks and their scales, (temperatures, days), with a weight for each temperature."""

    centres: Array
    scales: Array
    weights: Array

    def below(self, logs: Array | float) -> Array:
        return self.weights @ chance_below((logs - self.centres) / self.scales)

    def quantile(self, share: float) -> Array:
        reach = 2 * self.scales  # beyond either end of the band
        low, high = (self.centres - reach).min(axis=0), (self.centres + reach).max(axis=0)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_low = self.below(middle) < share
            low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
        return np.exp(low)


def forecast_days(
    days: Days,
    evaluation: Evaluation,
    coming: pd.DataFrame | None = None,
    *,
    rating: float | None = None,
    temperature_error: float = 0.0,
) -> Outlook:
    """Forecast the peak of each coming day, and the chance that it exceeds a rating.

    Parameters
    ----------
    days : Days
        From `read_days`.
    evaluation : Evaluation
        From `evaluate`, on the same days.
    coming : pandas.DataFrame, optional
        `days.coming()`, filled in. A blank temperature is that of the time of year.
    rating : float, optional
        What can be carried, in the unit of the peaks.
    temperature_error : float, default 0
        The standard deviation of the weather forecast's error, on the user's scale. [°C or °F]

    Returns
    -------
    Outlook
        A row for each coming day. `safest` is the best day for an outage.

    Examples
    --------
    >>> from forecasting.shortterm.daily import evaluate, read_days
    >>> from forecasting.shortterm.daily.synthetic import synthetic_readings
    >>> days = read_days(synthetic_readings(400))
    >>> outlook = forecast_days(days, evaluate(days), days.coming(3))
    >>> outlook.table[["lower", "peak", "upper"]].shape
    (3, 3)
    """
    coming = days.coming() if coming is None else coming
    _check(days, coming, rating, temperature_error)
    given = to_celsius(coming["temperature"].astype(float), days.scale)
    usual = temperature.typical(days.past["temperature"], coming.index)
    error = temperature_error / (1.8 if days.scale == "F" else 1)
    future = _future(days, coming).assign(temperature=given.fillna(usual["mean"]))
    peaks = _mixture(evaluation, future, np.where(given.isna(), usual["std"], error))
    table = pd.DataFrame(
        {
            "temperature": from_celsius(future["temperature"], days.scale),
            "typical": given.isna(),
            "holiday": future["holiday"],
            "peak": peaks.quantile(0.5),
            "lower": peaks.quantile((1 - BAND) / 2),
            "upper": peaks.quantile((1 + BAND) / 2),
        }
    )
    if rating is not None:
        table["p_exceed"] = np.clip(1 - peaks.below(np.log(rating)), 0, 1)
    warnings = (
        *about_record(days, evaluation, future),
        *about_temperatures(days, given, usual),
        *about_history(days, evaluation),
    )
    return Outlook(table, rating, (*warnings, *days.notes, *evaluation.model.notes))


def _check(days: Days, coming: pd.DataFrame, rating: float | None, error: float) -> None:
    following = days.table.index[days.end :][: min(len(coming), MOST_DAYS)]
    if coming.empty or not coming.index.equals(following):
        raise wrong_days()
    for degrees in coming["temperature"].dropna():
        celsius = to_celsius(degrees, days.scale)
        if not COLDEST <= celsius <= HOTTEST:
            raise not_weather(degrees, days.scale)
    if not 0 <= error <= MOST_TEMPERATURE_ERROR:
        raise InputError(Message("Give a temperature error from 0 to 10 degrees."))
    if rating is not None and not 0 < convert_power(rating, "", days.unit) < np.inf:
        raise InputError(Message("Give a rating above zero."))


def _future(days: Days, coming: pd.DataFrame) -> pd.DataFrame:
    """The calendar again, since the user may have changed the holidays."""
    table = days.table.iloc[max(days.end - 7, 0) :].copy()
    table.loc[coming.index, "holiday"] = coming["holiday"].astype(bool)
    return with_calendar(table).loc[coming.index].assign(ahead=np.arange(1, len(coming) + 1))


def _mixture(evaluation: Evaluation, future: pd.DataFrame, errors: Array) -> _Mixture:
    """Spells of weather last, so the uncertain days are taken to be warmer or colder together."""
    deviations = _DEVIATIONS if errors.any() else np.zeros(1)
    cases = [future.assign(temperature=future["temperature"] + z * errors) for z in deviations]
    cases = [case.assign(held_back=evaluation.model.held_back(case)) for case in cases]
    weights = np.exp(-(deviations**2) / 2)
    return _Mixture(
        np.log([evaluation.model.predict(case) for case in cases]),
        np.array([evaluation.spread.scales(case) for case in cases]),
        weights / weights.sum(),
    )
