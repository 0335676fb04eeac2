"""The default model: log peak on calendar and temperature, corrected by its own recent errors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import MAD_TO_SD
from forecasting.shortterm.daily.days import MOST_DAYS
from forecasting.shortterm.daily.terms import Terms, terms_for

_SHIFT_DEVIATIONS = 5
_HALF_LIFE = 730  # days, of a day's weight in the fit
_RIDGE = 0.1  # a tenth of a day's weight: it settles only what the data leave open
_ERROR_HALF_LIFE = 10  # days
_CORRELATED_DAYS = 14
_WARM_UP = 30  # days of past temperature that a forecast needs


@dataclass(frozen=True, eq=False)
class Regression:
    """Of the log peak, with a row for every day. An unusable day has no weight or residual."""

    terms: Terms
    names: list[Message]
    matrix: Array
    weights: Array
    inverse: Array
    slopes: Array
    expected: Array
    residuals: Array

    def std_errors(self) -> Array:
        """By Newey and West (1987), since one day's error resembles the next one's."""
        scores = self.matrix * (self.weights * np.nan_to_num(self.residuals))[:, None]
        spread = scores.T @ scores
        for lag in range(1, _CORRELATED_DAYS + 1):
            products = scores[lag:].T @ scores[:-lag]
            spread += (1 - lag / (_CORRELATED_DAYS + 1)) * (products + products.T)
        return np.sqrt(np.diag(self.inverse @ spread @ self.inverse).clip(0))


def regress(past: pd.DataFrame) -> Regression:
    terms = terms_for(past)
    columns = terms.columns(past)
    matrix, values = np.column_stack(list(columns.values())), np.log(past["peak"].to_numpy())
    used = np.isfinite(values + matrix.sum(axis=1))
    known = np.where(used[:, None], matrix, 0)
    weights = used * 0.5 ** (np.arange(len(past))[::-1] / _HALF_LIFE)
    penalty = np.diag([0] + [_RIDGE] * (len(columns) - 1))
    inverse = np.linalg.inv((known.T * weights) @ known + penalty)
    slopes = inverse @ (known.T @ (weights * np.nan_to_num(values)))
    expected = matrix @ slopes
    return Regression(
        terms, list(columns), known, weights, inverse, slopes, expected, values - expected
    )


@dataclass(frozen=True, eq=False)
class WeatherModel:
    """`corrections` is the residual expected on each day after `recent`."""

    regression: Regression
    recent: pd.DataFrame
    corrections: Array
    notes: tuple[Message, ...] = ()

    def predict(self, coming: pd.DataFrame) -> Array:
        """The median peaks of the days that follow the record."""
        return np.exp(self._expected(coming, limited=True) + self.corrections[: len(coming)])

    def held_back(self, coming: pd.DataFrame) -> Array:
        """How far limiting the temperatures beyond the record has moved each day's log peak."""
        return np.abs(self._expected(coming, limited=False) - self._expected(coming, limited=True))

    def _expected(self, coming: pd.DataFrame, *, limited: bool) -> Array:
        earlier = self.recent["temperature"].to_numpy()
        columns = self.regression.terms.columns(coming, earlier, limited=limited)
        return np.column_stack(list(columns.values())) @ self.regression.slopes

    def coefficients(self) -> pd.DataFrame:
        fit = self.regression
        table = pd.DataFrame(
            {"parameter": fit.names, "estimate": fit.slopes, "std_error": fit.std_errors()}
        )
        seen = table[fit.matrix.any(axis=0)].reset_index(drop=True)
        return seen.assign(t=seen["estimate"] / seen["std_error"])


def fit_weather(past: pd.DataFrame) -> WeatherModel:
    regression = regress(past)
    return WeatherModel(regression, past.iloc[-_WARM_UP:], _corrections(regression.residuals))


def _corrections(residuals: Array) -> Array:
    """For each lead, a regression of the residual on the last one known and their running mean."""
    series = pd.Series(residuals)
    if shift := _shift(series):
        return np.full(MOST_DAYS, shift)
    known = np.column_stack([series.ffill(), series.ewm(halflife=_ERROR_HALF_LIFE).mean()])
    corrections = []
    for lead in range(1, MOST_DAYS + 1):
        both = np.isfinite(residuals[:-lead] + residuals[lead:])
        weights = np.linalg.lstsq(known[:-lead][both], residuals[lead:][both])[0]
        corrections.append(known[-1] @ weights)
    return np.array(corrections)


def _shift(residuals: pd.Series) -> float:
    """Last week's median residual if it is too large for chance, as after a transfer; else 0.

    Ordinary residuals fade within days, so the regression on them would let a transfer fade too.
    """
    weekly = residuals.dropna().rolling(7).median().dropna()
    usual = MAD_TO_SD * weekly.abs().median()
    return float(weekly.iloc[-1]) if abs(weekly.iloc[-1]) > _SHIFT_DEVIATIONS * usual else 0.0
