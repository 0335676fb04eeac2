"""Rolling-origin backtests: forecast from what was known then, and set it against what came."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.drift.lessons import Lessons
from forecasting.messages import FitError, Message
from forecasting.methods import fit
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

POE = (90, 75, 50, 25, 10, 2)
_LEAST_TRAINING = 36
_LEAST_SHORT_TRAINING = 24
_TOO_FEW_YEARS = Message("No whole year can be held out. This check needs four years of data.")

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
) -> Backtest:
    """Forecast `ahead` years from each origin. `true_drivers` reveals the drivers' later values."""
    settings, taught = settings.suited_to(history), dict(lessons)
    folds = origins(history, settings.first_month) if folds is None else folds
    if not folds and history.periods:
        raise FitError(_TOO_FEW_YEARS)
    if not folds:
        raise FitError(Message("Too few months to hold any out. A backtest needs more than 24."))
    parts = [_fold(history, settings, at, ahead, true_drivers, taught.get(at)) for at in folds]
    months, years = (pd.concat(part, ignore_index=True) for part in zip(*parts, strict=True))
    return Backtest(months, years)


def _fold(
    history: PeakHistory,
    settings: Settings,
    origin: int,
    ahead: int,
    true_drivers: bool,
    lessons: Lessons | None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    past = history.before(origin)
    if true_drivers:
        past = replace(past, drivers=history.drivers)
    gap_years = -(-(origin - past.end) // 12)
    forecast = fit(past, replace(settings, years=min(ahead + gap_years, 30)), lessons)

    months = history.months
    last = min(origin + 12 * ahead, past.end + forecast.horizon.steps)
    held = (months >= origin) & (months < last) & np.isfinite(history.peaks)
    held &= not history.periods
    by_month = pd.Series(past.peaks).groupby(past.months % 12).last()
    changes = np.abs(past.peaks[12:] - past.peaks[:-12])
    monthly = {
        "origin": origin,
        "month": months[held],
        "actual": history.peaks[held],
        "forecast": forecast.monthly()[months[held] - past.end, 0] if held.any() else np.nan,
        "naive": by_month.reindex(months[held] % 12).to_numpy(),
        "scale": np.nanmean(changes) if np.isfinite(changes).any() else np.nan,
    }

    years, peaks = history.annual_peaks(settings.first_month)
    starts = 12 * years + settings.first_month - 1
    unseen = (starts >= origin) & (starts + 12 <= last)
    levels = forecast.annual(POE)[years[unseen] - forecast.years[0]]
    annual = {
        "origin": origin,
        "year": years[unseen],
        "ahead": (starts[unseen] - origin) // 12 + 1,
        "actual": peaks[unseen],
        "last": np.nanmax(past.peaks[-12:]),
        **{f"poe{poe}": levels[:, at] for at, poe in enumerate(POE)},
    }
    return pd.DataFrame(monthly), pd.DataFrame(annual)
