"""The past days that stand for a coming month. The spline methods differ only in this."""

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.day_types import is_type
from forecasting.shortterm.hourly.readings import HourlyLoad

_YEARS = 5
_YEAR = 364  # whole weeks, so that like days are compared
_WINDOWS = (28, 91, _YEAR)  # the short ones follow a transfer; the long one evens out the weather
_LEAST_HOURS = 14 * 24


def sample_days(past: HourlyLoad, month: np.datetime64, day_type: str, choices: Choices) -> Array:
    """As (days, 24), at the level expected in `month`."""
    wanted = is_type(past.days, day_type, choices.country)

    def years_back(years: int) -> Array:
        return past.loads[wanted & (past.months == month - 12 * years)]

    if choices.method == "last-year":
        return years_back(1) * (1 + choices.growth / 100)
    if choices.method == "pooled":
        pooled = [years_back(back) * growth_since(past, back) for back in range(1, _YEARS + 1)]
        days = np.concatenate(pooled)
        if np.isfinite(days).sum(axis=0).min() >= 2:
            return days
    return past.loads[wanted & _last_month(past, month)]


def has_earlier_year(past: HourlyLoad, month: np.datetime64) -> bool:
    """Whether the pooled method has anything but last month to go on."""
    return any(
        np.isfinite(past.loads[past.months == month - 12 * back] * growth_since(past, back)).any()
        for back in range(1, _YEARS + 1)
    )


def growth_since(past: HourlyLoad, years: int, windows: tuple[int, ...] = _WINDOWS) -> float:
    """The latest load over that of the same hours `years` before.

    If there are no such hours, last year is taken as it is, and an earlier one is NaN.
    """
    now = np.abs(past.loads[_YEAR * years :][-max(windows) :])
    then = np.abs(past.loads[: -_YEAR * years][-max(windows) :])
    both = np.isfinite(now + then)
    ratios = [
        now[-days:][paired].sum() / then[-days:][paired].sum()
        for days in windows
        if (paired := both[-days:]).sum() >= _LEAST_HOURS
    ]
    return float(np.mean(ratios)) if ratios else 1.0 if years == 1 else np.nan


def _last_month(past: HourlyLoad, month: np.datetime64) -> Array:
    """The latest days, as many as the month before `month` has."""
    length = month.astype("datetime64[D]") - (month - 1).astype("datetime64[D]")
    return np.arange(len(past.days)) >= len(past.days) - length.astype(int)
