"""A substation's usual month: its own curves where it has readings, else typical ones."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.shortterm.hourly.shapes import DAYS, HOURS, TIME, LoadShapes

MONTH_HOURS = 24.0 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_YEARS = 8
_FALLS = 0.55, 2.2  # monthly load factors of about 0.73 and 0.3: any site has its nights
_USUAL_SCATTER = 0.07  # of the log of a month's peak, from year to year
# Where only a period's peak is known: its months' peaks over it, from the highest to the lowest.
_WITHIN_PERIOD = (0, 0.1, 0.5, 1), (1, 0.93, 0.8, 0.65)


class Typical(NamedTuple):
    """A month's load is over exp(-fall x t^bend) of its peak for a share t of the time.

    The fall grows with how far the month stands above the site's mild ones (`season`), and with
    how much its peak varies from year to year (`scatter`). benchmarks/energy_at_risk.py fits these.
    """

    bend: float = 0.636
    season: float = 1.205
    scatter: float = 7.815


TYPICAL = Typical()


def inertia(shares: Array) -> Array:
    """How little a load follows the weather that moves the month's peak: 0 at the peak itself."""
    return 0.5 * (1 - shares**5)


def sharpened(shares: Array, excess: Array) -> Array:
    """The curves of months whose peaks the weather has raised by `excess`, a logarithm."""
    moved = shares * np.exp(-inertia(shares) * excess[..., None])
    return np.minimum.accumulate(np.minimum(moved, 1), axis=-1)


@dataclass(frozen=True, eq=False)
class Pattern:
    """Of log peaks, from January: the `usual` one, and the `scatter` about it from year to year.

    `excess` is (years, 12) from month number `start`: each peak over what its year made usual.
    """

    usual: Array
    scatter: Array
    excess: Array
    start: int

    @classmethod
    def of(cls, history: PeakHistory) -> "Pattern":
        years, grid = history.by_year()
        logs = np.log(np.where(grid > 0, grid, np.nan))[-_YEARS:]
        level = _median(logs.T)[:, None]
        usual = _median(logs - level)
        level = _median((logs - usual).T)[:, None]
        usual = _median(logs - level)
        excess = np.clip(logs - level - usual, -0.3, 0.3)
        known = np.isfinite(excess)
        squares, freedom = np.nansum(excess**2, axis=0), np.maximum(known.sum(axis=0) - 1, 0)
        squares, freedom = (2 * x + np.roll(x, 1) + np.roll(x, -1) for x in (squares, freedom))
        scatter = np.sqrt((squares + 2 * _USUAL_SCATTER**2) / (freedom + 2))
        return cls(usual, scatter, np.nan_to_num(excess), 12 * int(years[-len(logs)]))

    def excess_in(self, months: Array) -> Array:
        at = months - self.start
        inside = (at >= 0) & (at < self.excess.size)
        return np.where(inside, self.excess.ravel()[np.where(inside, at, 0)], 0)


def _median(values: Array) -> Array:
    """Of each column's known values, or 0. NumPy's own is slow, and warns of an empty one."""
    ranked, count = np.sort(values, axis=0), np.isfinite(values).sum(axis=0)
    columns = np.arange(values.shape[1])
    return np.nan_to_num((ranked[(count - 1) // 2, columns] + ranked[count // 2, columns]) / 2)


def within_period(slots: Array) -> Array:
    """For twelve months labelled by their periods, each one's peak over its period's."""
    shares = np.ones(12)
    for slot in np.unique(slots):
        count = int((slots == slot).sum())
        shares[slots == slot] = np.interp(np.arange(count) / 11, *_WITHIN_PERIOD)
    return shares


def typical_curves(usual: Array, scatter: Array, constants: Typical = TYPICAL) -> Array:
    """(12, TIME), from a `Pattern`'s arrays."""
    above_mild = np.clip(usual - np.sort(usual)[2], 0, 0.7)
    fall = np.clip(constants.season * above_mild + constants.scatter * scatter, *_FALLS)
    return np.exp(-fall[:, None] * TIME**constants.bend)


def load_factor_of(curves: Array, peaks: Array) -> float:
    """Of a year whose months have these `peaks`, over the year's own."""
    means = (curves[:, 1:] + curves[:, :-1]) @ np.diff(TIME) / 2
    return float(MONTH_HOURS @ (means * peaks) / MONTH_HOURS.sum())


def with_load_factor(curves: Array, peaks: Array, factor: float) -> Array:
    """Raised to the power that gives it. No month can be flatter than steady at its own peak."""
    low, high = 0.0, 64.0
    if load_factor_of(curves**low, peaks) <= factor:
        return curves**low
    for _ in range(20):
        power = (low + high) / 2
        too_flat = load_factor_of(curves**power, peaks) > factor
        low, high = (power, high) if too_flat else (low, power)
    return curves**power


def days_of(curves: Array) -> tuple[Array, Array]:
    """The days' peaks and the day's curve that go with months known only by `curves`.

    A day's peak is taken as a load of the month's top 30% of hours.
    """
    peaks = np.array([np.interp(0.3 * DAYS**1.5, TIME, curve) for curve in curves])
    return peaks, np.array([np.interp(0.9 * HOURS**2, TIME, curve) for curve in curves])


def own_curves(shapes: LoadShapes, history: PeakHistory, pattern: Pattern) -> dict[int, Array]:
    """By month of the year from 0, its years' rows pooled, as if each had had the usual weather.

    A month that has been excluded from the history is left out here too.
    """
    kept = ~np.isin(shapes.months, history.months[np.isnan(history.peaks)])
    months, rows = shapes.months[kept], shapes.curves[kept]
    time = sharpened(rows[:, : len(TIME)], -pattern.excess_in(months))
    return {
        int(month): np.r_[_pooled(time[own]), rows[own, len(TIME) :].mean(axis=0)]
        for month in np.unique(months % 12)
        for own in [months % 12 == month]
    }


def _pooled(curves: Array) -> Array:
    """Hours are averaged and not loads, which would understate the energy near the top."""
    falling = curves - 1e-9 * TIME
    levels = np.unique(-falling)
    time = np.mean([np.interp(levels, -curve, TIME) for curve in falling], axis=0)
    return np.maximum(-np.interp(TIME, time, levels), 0)
