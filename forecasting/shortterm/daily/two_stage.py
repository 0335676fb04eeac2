"""Acevedo Rueda and Pimentel (2014): a per-unit regression times a smoothed monthly peak."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from forecasting.extrapolation.smoothers import holt_winters_forecast
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly
from forecasting.shortterm.daily.terms import CONSTANT, HOLIDAY, TEMPERATURE

REGULAR = Message("Regular weeks")
EXTENDED = Message("Extended-holiday weeks")
_TERMS = (CONSTANT, Message("Weekday"), HOLIDAY, TEMPERATURE)
_LEAST_DAYS = 14
_LEAST_COVERAGE = 0.8  # of a month's days, for its highest to count as its peak
_SEASONAL_MONTHS = 24
_LEAST_PER_UNIT = 0.01  # a straight line can fall below zero


@dataclass(frozen=True, eq=False)
class TwoStageModel:
    """`fits` has statsmodels' result for each kind of week, and `bases` each month's peak."""

    fits: dict[Message, Any]
    bases: pd.Series
    notes: tuple[Message, ...]

    def predict(self, coming: pd.DataFrame) -> Array:
        design = _design(coming)
        regular, extended = (
            design[fit.params.index].to_numpy() @ fit.params.to_numpy()
            for fit in (self.fits[REGULAR], self.fits.get(EXTENDED, self.fits[REGULAR]))
        )
        per_unit = np.maximum(np.where(coming["extended"], extended, regular), _LEAST_PER_UNIT)
        return per_unit * self.bases[coming.index.to_period("M")].to_numpy()

    def held_back(self, coming: pd.DataFrame) -> Array:
        """Nothing: as published, its one straight line carries on beyond the record."""
        return np.zeros(len(coming))

    def coefficients(self) -> pd.DataFrame:
        rows = [
            (weeks, _TERMS[term], fit.params[term], fit.bse[term], fit.tvalues[term])
            for weeks, fit in self.fits.items()
            for term in fit.params.index
        ]
        return pd.DataFrame(rows, columns=["weeks", "parameter", "estimate", "std_error", "t"])


def fit_two_stage(past: pd.DataFrame) -> TwoStageModel:
    months = past.index.to_period("M")
    by_month = past["peak"].groupby(months)
    highest, current = by_month.max(), (past.index[-1] + pd.Timedelta(days=1)).to_period("M")
    covered = by_month.count() >= _LEAST_COVERAGE * highest.index.days_in_month
    peaks = highest.where(covered & (highest.index < current))
    per_unit = past["peak"] / peaks[months].to_numpy()
    regular = _regress(per_unit, past, ~past["extended"])
    if regular is None:
        raise FitError(
            Message("This method needs whole months of days. Fill the gaps, or use the default.")
        )
    extended = _regress(per_unit, past, past["extended"])
    bases = _bases(peaks, current, highest.get(current, np.nan))
    if extended is not None:
        return TwoStageModel({REGULAR: regular, EXTENDED: extended}, bases, ())
    note = Message("Extended-holiday weeks are too few to fit, so they count as regular weeks.")
    return TwoStageModel({REGULAR: regular}, bases, (note,))


def _design(days: pd.DataFrame) -> pd.DataFrame:
    columns = [np.ones(len(days)), days.index.dayofweek < 5, days["holiday"], days["temperature"]]
    return pd.DataFrame(np.column_stack(columns), days.index)


def _regress(per_unit: pd.Series, past: pd.DataFrame, chosen: pd.Series) -> Any:
    """None for too few days. A term that never varies, or repeats the others, is left out."""
    from statsmodels.regression.linear_model import OLS

    used = chosen & per_unit.notna() & past["temperature"].notna()
    if used.sum() < _LEAST_DAYS:
        return None
    design, kept = _design(past[used]), [0]
    for term in design.columns[1:]:
        if np.linalg.matrix_rank(design[[*kept, term]]) > len(kept):
            kept.append(term)
    return OLS(per_unit[used], design[kept]).fit()


def _bases(peaks: pd.Series, current: pd.Period, so_far: float) -> pd.Series:
    """The peaks of this month and the next. This month's is no less than it has already been."""
    known = peaks.loc[peaks.first_valid_index() : peaks.last_valid_index()]
    # A month without a peak borrows last year's, or failing that its neighbours'.
    filled = known.fillna(known.shift(12)).interpolate()
    steps = (current - known.index[-1]).n + 1
    this, following = _smoothed(tuple(filled), steps)[-2:]
    return pd.Series([np.fmax(this, so_far), following], pd.period_range(current, periods=2))


@lru_cache(maxsize=64)  # the weeks of one month share their monthly forecast
def _smoothed(peaks: tuple[float, ...], steps: int) -> Array:
    """Holt-Winters on the logarithms from two years on; before that, simple smoothing."""
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    level = np.mean(peaks)
    logs = np.log(np.array(peaks) / level)
    if len(peaks) < 3:
        return np.full(steps, level)
    with quietly():
        if len(peaks) < _SEASONAL_MONTHS:
            return level * np.exp(ExponentialSmoothing(logs).fit().forecast(steps))
        model = ExponentialSmoothing(logs, trend="add", seasonal="add", seasonal_periods=12)
        return level * np.exp(holt_winters_forecast(model.fit(use_brute=False), steps))
