"""Rolling-origin backtests: forecast from what was known then, and set it against what came."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.drift.lessons import Lessons
from forecasting.forecast import Forecast
from forecasting.messages import FitError, Message
from forecasting.methods import fit, prepare_fits
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.settings import MOST_YEARS, Settings

POE = (90, 75, 50, 25, 10, 2)
_LEAST_TRAINING = 36
_LEAST_SHORT_TRAINING = 24
_TOO_FEW_YEARS = Message("No whole year can be held out. This check needs four years of data.")

Columns = dict[str, Array | float]
PastLessons = tuple[tuple[int, Lessons], ...]  # each origin, and what the fleet had taught by then


@dataclass(frozen=True, eq=False)
class Backtest:
    """`months` has a row for each held-out month and `years` for each whole held-out year.

    `origin` is the month number of a fold's first unseen month. `naive` is the latest value known
    then for the same calendar month; `scale` is that rule's mean error within the training data.
    """

    months: pd.DataFrame
    years: pd.DataFrame

    @property
    def folds(self) -> int:
        return int((self.years if self.months.empty else self.months)["origin"].nunique())

    @property
    def substations(self) -> int:
        cases = self.years if self.months.empty else self.months
        return int(cases["substation"].nunique()) if "substation" in cases else 1

    def whole_years(self) -> pd.DataFrame:
        if self.years.empty:
            raise FitError(_TOO_FEW_YEARS)
        return self.years.copy()


def origins(history: PeakHistory, first_month: int = 1, most: int | None = None) -> tuple[int, ...]:
    """The starts of the last `most` planning years that have three years of data behind them.

    A history under four years has its last fifth held out instead. The method plays no part.
    """
    known = history.months[np.isfinite(history.peaks)]
    if len(known) < _LEAST_TRAINING + 12:
        held = min(len(known) // 5, len(known) - _LEAST_SHORT_TRAINING)
        return (int(known[-held - 1]) + 1,) if held > 0 and not history.periods else ()
    starts = [
        month
        for month in range(known[_LEAST_TRAINING - 1] + 1, history.end)
        if month % 12 + 1 == first_month and ((known >= month) & (known < month + 12)).any()
    ]
    return tuple(starts[-most:] if most else starts)


def backtest(
    history: PeakHistory,
    settings: Settings,
    folds: Sequence[int] | None = None,
    ahead: int = 5,
    *,
    true_drivers: bool = False,
    lessons: PastLessons = (),
    monthly: bool = True,
) -> Backtest:
    """Forecast `ahead` years from each origin. `true_drivers` reveals the drivers' later values.

    Without `monthly` the months have no forecasts, which take longer to find than the years'.
    """
    settings, taught = settings.suited_to(history), dict(lessons)
    folds = origins(history, settings.first_month) if folds is None else folds
    if not folds and history.periods:
        raise FitError(_TOO_FEW_YEARS)
    if not folds:
        raise FitError(Message("Too few months to hold any out. A backtest needs more than 24."))
    pasts = [history.before(origin) for origin in folds]
    if true_drivers:
        pasts = [replace(past, drivers=history.drivers) for past in pasts]
    fits = [
        (past, replace(settings, years=_years_to_cover(past, origin, ahead)), taught.get(origin))
        for past, origin in zip(pasts, folds, strict=True)
    ]
    prepare_fits(fits)
    months, years = [], []
    for origin, arguments in zip(folds, fits, strict=True):
        forecast = fit(*arguments, evidence=False)
        end = min(origin + 12 * ahead, forecast.history.end + forecast.horizon.steps)
        months.append(_held_out_months(history, forecast, origin, end, monthly))
        years.append(_held_out_years(history, forecast, origin, end))
    return Backtest(_table(months), _table(years))


def _years_to_cover(past: PeakHistory, origin: int, ahead: int) -> int:
    gap_years = -(-(origin - past.end) // 12)
    return min(ahead + gap_years, MOST_YEARS)


def _table(folds: Sequence[Columns]) -> pd.DataFrame:
    """The folds' rows in turn. A single value in a fold stands for all its rows."""
    filled = [np.broadcast_arrays(*fold.values()) for fold in folds]
    columns = map(np.concatenate, zip(*filled, strict=True))
    return pd.DataFrame(dict(zip(folds[0], columns, strict=True)))


def _held_out_months(
    history: PeakHistory, forecast: Forecast, origin: int, end: int, monthly: bool
) -> Columns:
    past, months = forecast.history, history.months
    held = (months >= origin) & (months < end) & np.isfinite(history.peaks)
    held &= not history.periods
    grid = past.by_year()[1]
    latest = grid[-1 - np.isfinite(grid)[::-1].argmax(axis=0), np.arange(12)]
    changes = np.abs(past.peaks[12:] - past.peaks[:-12])
    wanted = monthly and held.any()
    return {
        "origin": origin,
        "month": months[held],
        "actual": history.peaks[held],
        "forecast": forecast.monthly()[months[held] - past.end, 0] if wanted else np.nan,
        "naive": latest[months[held] % 12],
        "scale": np.nanmean(changes) if np.isfinite(changes).any() else np.nan,
    }


def _held_out_years(history: PeakHistory, forecast: Forecast, origin: int, end: int) -> Columns:
    first_month = forecast.settings.first_month
    years, peaks = history.annual_peaks(first_month)
    starts = 12 * years + first_month - 1
    unseen = (starts >= origin) & (starts + 12 <= end)
    levels = forecast.annual(POE)[years[unseen] - forecast.years[0]]
    return {
        "origin": origin,
        "year": years[unseen],
        "ahead": (starts[unseen] - origin) // 12 + 1,
        "actual": peaks[unseen],
        "last": np.nanmax(forecast.history.peaks[-12:]),
        **{f"poe{poe}": levels[:, at] for at, poe in enumerate(POE)},
    }
