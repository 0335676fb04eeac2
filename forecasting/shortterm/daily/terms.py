"""The explanatory columns of the default model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.arrays import Array

CONSTANT = Message("Constant")
HOLIDAY = Message("Holiday")
TEMPERATURE = Message("Temperature")
_RECENT = Message("Recent temperature")
_OFF = Message("Day off")
_YEAR_END = Message("Year end")
_AFTER_MONDAY = (
    Message("Tuesday"),
    Message("Wednesday"),
    Message("Thursday"),
    Message("Friday"),
    Message("Saturday"),
    Message("Sunday"),
)
_YEAR = 365.25
_HARMONICS = 3
_SEASONAL_DAYS = 380  # growth and season cannot be told apart until the year has come round
_SLOPE_BEYOND = 0.25  # past the record, air conditioners and heaters are nearly all on already

Columns = dict[Message, Array]


@dataclass(frozen=True, eq=False)
class Terms:
    """What the training days settle. The temperature's slope may change at each knot (°C).

    `record` and `recent_record` are the lowest and highest temperatures that the fit has seen.
    """

    last_day: pd.Timestamp
    mean: float
    knots: Array
    recent_knots: Array
    is_seasonal: bool
    record: tuple[float, float]
    recent_record: tuple[float, float]

    def columns(
        self, days: pd.DataFrame, earlier: Array | tuple[()] = (), *, limited: bool = False
    ) -> Columns:
        """`earlier` holds the temperatures of the days just before `days`."""
        degrees = days["temperature"].to_numpy()
        recent = _recent(np.append(earlier, degrees))[len(earlier) :]
        if limited:
            degrees, recent = _limited(degrees, self.record), _limited(recent, self.recent_record)
        off, warmth = days["off"].to_numpy(), degrees - self.mean
        columns = _calendar(days) | _broken_line(TEMPERATURE, degrees, self.knots)
        columns |= _broken_line(_RECENT, recent, self.recent_knots)
        columns[_product(_OFF, TEMPERATURE)] = off * warmth
        if self.is_seasonal:
            columns[Message("Growth a year")] = (days.index - self.last_day).days.to_numpy() / _YEAR
            waves = _waves(days.index)
            columns |= waves
            for name in list(waves)[:2]:
                columns[_product(TEMPERATURE, name)] = warmth * waves[name]
                columns[_product(_OFF, name)] = off * waves[name]
        return columns


def terms_for(past: pd.DataFrame) -> Terms:
    degrees = past["temperature"].to_numpy()
    used = np.isfinite(degrees + past["peak"].to_numpy())
    knots = np.quantile(degrees[used], [0.1, 0.3, 0.5, 0.7, 0.9])
    recent = _recent(degrees)[used]
    recent_knots = np.quantile(recent, [0.25, 0.5, 0.75])
    is_seasonal = used.sum() >= _SEASONAL_DAYS
    mean = degrees[used].mean()
    records = (degrees[used].min(), degrees[used].max()), (recent.min(), recent.max())
    return Terms(past.index[-1], mean, knots.round(1), recent_knots.round(1), is_seasonal, *records)


def _limited(degrees: Array, record: tuple[float, float]) -> Array:
    within = np.clip(degrees, *record)
    return within + _SLOPE_BEYOND * (degrees - within)


def _recent(degrees: Array) -> Array:
    """Buildings store heat: a mean of the days before, each with half the weight of the next."""
    before = pd.Series(degrees).ewm(alpha=0.5).mean().shift().to_numpy()
    return np.where(np.isnan(before), degrees, before)


def _calendar(days: pd.DataFrame) -> Columns:
    dates, holiday = days.index, days["holiday"].to_numpy()
    weekday, month_day = dates.dayofweek.to_numpy(), (100 * dates.month + dates.day).to_numpy()
    year_end = (month_day >= 1224) | (month_day <= 102)
    return {
        CONSTANT: np.ones(len(days)),
        **{name: weekday == number for number, name in enumerate(_AFTER_MONDAY, 1)},
        HOLIDAY: holiday & (weekday < 5),
        Message("Weekend holiday"): holiday & (weekday >= 5),
        Message("Between days off"): days["bridge"].to_numpy(),
        _YEAR_END: year_end,
        _product(_YEAR_END, _OFF): year_end & days["off"].to_numpy(),
    }


def _broken_line(name: Message, degrees: Array, knots: Array) -> Columns:
    bends = {
        Message("{name} above {knot:.1f} °C", name=name, knot=knot): np.maximum(degrees - knot, 0)
        for knot in knots.tolist()
    }
    return {name: degrees} | bends


def _waves(dates: pd.DatetimeIndex) -> Columns:
    angle, waves = 2 * np.pi * dates.dayofyear.to_numpy() / _YEAR, {}
    for order in range(1, _HARMONICS + 1):
        waves[Message("Yearly sine {order}", order=order)] = np.sin(order * angle)
        waves[Message("Yearly cosine {order}", order=order)] = np.cos(order * angle)
    return waves


def _product(first: Message, second: Message) -> Message:
    return Message("{first} × {second}", first=first, second=second)
