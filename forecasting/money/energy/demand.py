"""A forecast's load through the hours of each year."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.money.energy import months as usual
from forecasting.money.energy.annual_curve import checked_curve
from forecasting.money.energy.inputs import megawatts
from forecasting.money.energy.peaks import WEIGHTS, period_slots, thinned, thinned_by_month
from forecasting.money.energy.surprise import narrowed_strata, surprise_row
from forecasting.numerics.arrays import Array
from forecasting.risk.case import Case
from forecasting.risk.schedule import rating_schedule
from forecasting.shortterm.hourly.duration import YEAR_HOURS, duration_hours
from forecasting.shortterm.hourly.shapes import DAYS, HOURS, TIME

_STEPS = np.diff(TIME).astype(np.float32)


class Relief(NamedTuple):
    """A battery or demand response: `power`, in the peaks' unit, for `hours` a day. By year."""

    power: Array
    hours: Array


class _Curves(NamedTuple):
    """Each is (12, points), from January. `own` marks the months that come from readings."""

    time: Array
    days: Array
    day: Array
    own: Array


@dataclass(frozen=True, eq=False)
class HourlyDemand:
    """`loads` is (years, 12, WEIGHTS, TIME): each month's falling curve at a few of its peaks.

    `days` and `day` are (years, 12, points), as in `LoadShapes`; `hours` is each month's length.
    `to_mw` is (years, 12), and turns the peaks' unit into MW. `estimate` is true unless every
    month's shape is the substation's own, and `notes` say what was assumed.
    """

    loads: Array
    days: Array
    day: Array
    hours: Array
    to_mw: Array
    estimate: bool
    notes: tuple[Message, ...] = ()

    @classmethod
    def priced(cls, case: Case, forecast: Forecast) -> "HourlyDemand":
        """The demand on which money is counted: only the surprise that cannot be seen coming."""
        return _priced(case, forecast)

    @classmethod
    def of(cls, case: Case, forecast: Forecast, spread_of: int | None = None) -> "HourlyDemand":
        """With the forecast's full spread, unless later years take that of row `spread_of`."""
        order = forecast.horizon.months[0] % 12
        schedule = rating_schedule(case.ratings, forecast, case.economics)
        to_mw, unit_notes = megawatts(schedule)
        factors = np.nan_to_num(schedule.given("load_factor"))
        parts: list[Array] = []
        notes: list[Message] = []
        for factor in np.unique(factors).tolist():
            loads, curves = _shaped(case, forecast, factor, spread_of)
            years, months = np.nonzero(factors == factor)
            days, day = (
                np.tile(rows[order], (len(loads), 1, 1)) for rows in (curves.days, curves.day)
            )
            for whole, own in zip(parts, (loads, days, day), strict=False):
                whole[years, months] = own[years, months]
            parts = parts or [loads, days, day]
            notes += _shape_notes(curves, factor)
        (loads, days, day), hours = parts, usual.MONTH_HOURS[order]
        told = (*dict.fromkeys(notes), *unit_notes)
        return cls(loads, days, day, hours, to_mw, not curves.own.all(), told)

    @property
    def peaks(self) -> Array:
        return self.loads[..., 0]

    def grown(self, row: int, load: float) -> "HourlyDemand":
        """One year alone, with each month's curve scaled so that its peak is higher by `load`."""
        year = slice(row, row + 1)
        loads = self.loads[year]
        loads = loads * (1 + np.float32(load) / np.maximum(loads[..., :1], np.float32(1e-9)))
        days, day, to_mw = self.days[year], self.day[year], self.to_mw[year]
        return replace(self, loads=loads, days=days, day=day, to_mw=to_mw)

    def above(self, limits: Array, relief: Relief | None = None) -> tuple[Array, Array]:
        """Each year's expected hours and MWh above `limits`: (years, 12), with inf for none."""
        hours, energy = self.above_by_month(limits, relief)
        return hours.sum(axis=1), energy.sum(axis=1)

    def above_by_month(self, limits: Array, relief: Relief | None = None) -> tuple[Array, Array]:
        """As `above`, for each month of each year."""
        limits = np.broadcast_to(limits, self.loads.shape[:2])
        year, month, point = np.nonzero(self.peaks > limits[..., None])
        loads, limit = self.loads[year, month, point], limits[year, month]
        time, area = over(loads, limit)
        if relief is not None:
            power, hours = (np.broadcast_to(part, len(limits))[year] for part in relief)
            time_left, area_left = over(loads, limit + power)
            days = loads[:, :1, None] * self.days[year, month][:, :, None]
            days = days * self.day[year, month][:, None]
            unmet = _unmet(days - limit[:, None, None], power, hours)
            time, area = (
                time_left + unmet * (time - time_left),
                area_left + unmet * (area - area_left),
            )
        weights = WEIGHTS[point] * self.hours[month]
        cell = 12 * year + month
        return (
            np.bincount(cell, weights * time, limits.size).reshape(-1, 12).astype(float),
            np.bincount(cell, weights * area, limits.size).reshape(-1, 12) * self.to_mw,
        )

    def relieved(self, relief: Relief) -> Array:
        """By how much it lowers the peak of each year's peak day, in the peaks' unit."""
        expected = self.peaks @ WEIGHTS
        day = self.day[np.arange(len(expected)), expected.argmax(axis=1)]
        drops = expected.max(axis=1)[:, None] * (1 - day / day[:, :1])
        # Holding the top k steps of the day level uses the store up at this depth.
        store = np.asarray(relief.power * relief.hours)[..., None] * len(HOURS) / 24
        depths = (store + drops.cumsum(axis=1)) / np.arange(1, len(HOURS) + 1)
        return np.minimum(depths.min(axis=1), relief.power)


@lru_cache(maxsize=1)  # a substation's decision and its priced columns ask in turn
def _priced(case: Case, forecast: Forecast) -> HourlyDemand:
    return HourlyDemand.of(case, forecast, surprise_row(case, forecast))


def over(loads: Array, limit: Array) -> tuple[Array, Array]:
    """For each falling curve, the share of the time above its limit, and the mean excess."""
    excess = loads - limit[:, None].astype(np.float32)
    first, last = np.maximum(excess[:, :-1], 0), excess[:, 1:]
    part = first / np.maximum(first - np.minimum(last, 0), np.float32(1e-30))
    return part @ _STEPS, (part * (first + np.maximum(last, 0))) @ _STEPS / 2


def _unmet(excess: Array, power: Array, hours: Array) -> Array:
    """Of what its power could take off the days, the share for which its energy runs out."""
    wanted = 24 * np.clip(excess, 0, power[:, None, None]).mean(axis=2)
    short = np.maximum(wanted - (power * hours)[:, None], 0).sum(axis=1)
    return np.where(hours > 0, short / np.maximum(wanted.sum(axis=1), 1e-30), 1)


def _shaped(
    case: Case, forecast: Forecast, load_factor: float, spread_of: int | None
) -> tuple[Array, _Curves]:
    """The loads of every year at one load factor, which is zero where none is given."""
    if case.load_duration and not case.load_shapes:
        return _of_annual_curve(case, forecast, spread_of)
    order, pattern = forecast.horizon.months[0] % 12, usual.Pattern.of(case.history)
    curves = _curves(case, pattern, load_factor)
    peaks = narrowed_strata(thinned_by_month(forecast), spread_of)
    loads = _loads(peaks, curves.time[order], pattern.scatter[order])
    if not case.history.periods:
        _put_recorded(loads, case, forecast, curves.time, pattern)
    return loads, curves


def _curves(case: Case, pattern: usual.Pattern, factor: float) -> _Curves:
    history, logs = case.history, pattern.usual
    if history.periods:
        logs = logs + np.log(usual.within_period(period_slots(history.periods)))
    time = usual.typical_curves(logs, pattern.scatter)
    if factor:
        highest = np.median((logs + pattern.excess).max(axis=1))
        time = usual.with_load_factor(time, np.exp(logs - max(highest, logs.max())), factor)
    rows, own = np.hstack([time, *usual.days_of(time)]), np.zeros(12, dtype=bool)
    if case.load_shapes:
        for month, row in usual.own_curves(case.load_shapes, history, pattern).items():
            rows[month], own[month] = row, True
    time, days, day = np.split(rows, [len(TIME), len(TIME) + len(DAYS)], axis=1)
    return _Curves(time, days, day, own)


def _loads(peaks: Array, shares: Array, scatter: Array) -> Array:
    """Growth moves a month's whole curve, but weather moves little more than its top.

    So the loads lower down spread less than the peak does, by the weather's part of its variance.
    """
    logs = np.log(np.maximum(peaks, 1e-9))
    centre = (logs @ WEIGHTS)[..., None]
    weather = np.minimum(scatter**2 / np.maximum((logs - centre) ** 2 @ WEIGHTS, 1e-12), 1)
    follows = np.sqrt(1 - weather[..., None] * (1 - (1 - usual.inertia(shares)) ** 2))
    away, lag = np.clip(logs - centre, -1, 1).astype(np.float32), (follows - 1).astype(np.float32)
    loads = np.exp(away[..., None] * lag[:, :, None])
    loads *= shares[:, None].astype(np.float32)
    np.minimum(loads, 1, out=loads)
    loads *= peaks[..., None].astype(np.float32)
    return loads


def _put_recorded(
    loads: Array, case: Case, forecast: Forecast, time: Array, pattern: usual.Pattern
) -> None:
    """The months of an unfinished year that have passed are as they were."""
    horizon, shapes = forecast.horizon, case.load_shapes
    for at in np.flatnonzero(~horizon.open[0]):
        month, peak = horizon.months[0, at], horizon.observed[0, at]
        curve = sharpened_month(time, pattern, month)
        if shapes and (row := np.flatnonzero(shapes.months == month)).size:
            curve, sound = shapes.curves[row[0], : len(TIME)], shapes.peaks[row[0]]
            peak = sound if 0.3 * peak < sound < peak else peak  # a spike made the month's peak
        loads[0, at] = peak * curve


def sharpened_month(time: Array, pattern: usual.Pattern, month: int | Array) -> Array:
    """The curve of a past month, from the usual ones and the weather that its peak shows."""
    return usual.sharpened(time[month % 12], pattern.excess_in(np.asarray(month)))


def _of_annual_curve(
    case: Case, forecast: Forecast, spread_of: int | None
) -> tuple[Array, _Curves]:
    """A year's curve has no seasons, so it is scaled to the peak under each seasonal rating."""
    shares = checked_curve(case.load_duration)
    curve = np.interp(TIME * YEAR_HOURS, duration_hours(len(shares)), shares)
    slots = np.zeros(12, dtype=int)
    if any(rating.seasonal for rating in case.ratings):
        for slot, season in enumerate(forecast.settings.seasons):
            slots[np.isin(forecast.horizon.months[0] % 12 + 1, season.months)] = slot
    time = np.tile(curve, (12, 1))
    peaks = narrowed_strata(thinned(forecast, slots), spread_of)
    loads = (peaks[..., None] * curve).astype(np.float32)
    return loads, _Curves(time, *usual.days_of(time), np.ones(12, dtype=bool))


def _shape_notes(curves: _Curves, factor: float) -> list[Message]:
    if curves.own.all():
        unused = Message("The load factor is not used where there are hourly readings.")
        return [unused] if factor else []
    if curves.own.any():
        return [
            Message(
                "Energy is an estimate: the hourly readings cover {count} months of the year, and "
                "the rest have a typical load shape.",
                count=int(curves.own.sum()),
            )
        ]
    notes = [
        Message(
            "Energy is an estimate from a typical load shape, and can be out by a factor of two "
            "or more. Load hourly readings to use the substation's own."
        )
    ]
    if factor and factor < 1 and (curves.time == 1).all():
        notes.append(
            Message(
                "The peaks differ too much through the year for a load factor of {factor:g}, so "
                "each month was taken as steady at its peak.",
                factor=factor,
            )
        )
    return notes
