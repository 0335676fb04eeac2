"""A day's 24 loads from its highest temperature: the daily method's terms, fitted for each hour."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.inputs import Ambiguous
from forecasting.inputs.daily_columns import is_temperature
from forecasting.messages import FitError, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.temperature import from_celsius, to_celsius
from forecasting.shortterm.daily import temperature
from forecasting.shortterm.daily.days import DayOptions, read_days
from forecasting.shortterm.daily.days_off import with_calendar
from forecasting.shortterm.daily.weather import regress
from forecasting.shortterm.hourly.day_types import is_type
from forecasting.shortterm.hourly.readings import HourlyLoad
from forecasting.shortterm.public_holidays import is_holiday

_WINDOW, _LEAST_DAYS = 1461, 120
_WEEKS = 52
_ERROR_HALF_LIFE = 7  # days
_BEYOND = 3.0  # °C outside the record that the straight lines are trusted for


@dataclass(frozen=True, eq=False)
class TemperatureCurves:
    """`days` has the calendar and temperature (°C) of each row of `load.loads`."""

    load: HourlyLoad
    days: pd.DataFrame
    scale: str
    country: str

    @classmethod
    def of(
        cls, load: HourlyLoad, readings: pd.DataFrame, country: str = ""
    ) -> "TemperatureCurves | None":
        """None where the readings have no temperature."""
        if not any(map(is_temperature, readings.columns)):
            return None
        try:
            days = read_days(readings, DayOptions(country=country or None))
        except Ambiguous as doubt:
            remedy = Message(
                "{question} Keep one, headed tmax_C or tmax_F.", question=doubt.question
            )
            raise FitError(remedy) from doubt
        known = days.table[["temperature", "holiday", "marked"]].reindex(
            pd.DatetimeIndex(load.days)
        )
        flags = {name: known[name].eq(True) for name in ("holiday", "marked")}
        return cls(load, with_calendar(known.assign(**flags)), days.scale, country)

    def on_day_of(self, degrees: float, month: np.datetime64, day_type: str) -> Array:
        """The curve of such a day, among others of typical weather. `degrees` is on `scale`."""
        past, celsius = self.days["temperature"], to_celsius(degrees, self.scale)
        low, high = past.min() - _BEYOND, past.max() + _BEYOND
        if not low <= celsius <= high:
            low, high = (from_celsius(end, self.scale) for end in (low, high))
            text = Message(
                "The record says nothing of such a day. Give {low:.0f} to {high:.0f} °{scale}.",
                low=np.ceil(low),
                high=np.floor(high),
                scale=self.scale,
            )
            raise InputError(text)
        dates = np.arange(month, month + 1, dtype="datetime64[D]")
        flags = {"holiday": is_holiday(self.country, dates), "marked": False}
        coming = with_calendar(pd.DataFrame(flags, pd.DatetimeIndex(dates)))
        usual = temperature.typical(past, coming.index)["mean"].to_numpy()
        model = self._latest_fit
        curves = [
            model.predict(coming[at : at + 1].assign(temperature=celsius), usual[at : at + 1])[0]
            for at in np.flatnonzero(is_type(dates, day_type, self.country))
        ]
        return np.median(curves, axis=0)

    @cached_property
    def _latest_fit(self) -> "_Fit":
        return _Fit(self.days, self.load.loads, len(self.days))

    @cached_property
    def scores(self) -> dict[str, float]:
        """Of the last 52 weeks, each from the days before it and its true temperatures."""
        loads, errors = self.load.loads, []
        for end in range(len(loads) - 7, max(len(loads) - 7 * _WEEKS, _LEAST_DAYS) - 1, -7):
            try:
                fit = _Fit(self.days, loads, end)
            except FitError:
                continue
            ours = fit.predict(self.days[end : end + 7], self.days["temperature"].to_numpy()[:end])
            errors.append(np.abs(np.stack([ours, loads[end - 7 : end]]) / loads[end : end + 7] - 1))
        both = np.concatenate(errors, axis=1).reshape(2, -1) if errors else np.empty((2, 0))
        both = both[:, np.isfinite(both).all(axis=0)]
        if not both.size:
            raise _too_few()
        mape, last_week = 100 * both.mean(axis=1)
        return {"hours": both.shape[1], "mape": mape, "mape_last_week": last_week}

    def summary(self) -> Message:
        return Message(
            "Tried a week ahead with the true temperatures, the hours were out by {mape:.1f}%, "
            "against {mape_last_week:.1f}% for the same day last week.",
            **self.scores,
        )


def _too_few() -> FitError:
    return FitError(
        Message(
            "The response to temperature needs {count} days with a temperature and a load above "
            "zero in every hour.",
            count=_LEAST_DAYS + 7,
        )
    )


class _Fit:
    """Log loads of the days before row `end`, moved by each hour's recent errors."""

    def __init__(self, days: pd.DataFrame, loads: Array, end: int) -> None:
        span = slice(max(end - _WINDOW, 0), end)
        logs = np.log(np.where(loads[span] > 0, loads[span], np.nan))
        past = days[span].assign(peak=np.exp(logs.mean(axis=1)))
        if (past["peak"] + past["temperature"]).count() < _LEAST_DAYS:
            raise _too_few()
        fit = regress(past)
        self._terms = fit.terms
        self._slopes = fit.inverse @ (fit.matrix.T * fit.weights) @ np.nan_to_num(logs)
        errors = pd.DataFrame((logs - fit.matrix @ self._slopes)[fit.weights > 0][-_LEAST_DAYS:])
        self._level = errors.ewm(halflife=_ERROR_HALF_LIFE).mean().to_numpy()[-1]

    def predict(self, coming: pd.DataFrame, earlier: Array) -> Array:
        columns = self._terms.columns(coming, earlier)
        return np.exp(np.column_stack(list(columns.values())) @ self._slopes + self._level)
