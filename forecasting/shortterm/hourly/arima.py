"""An ARIMA(1,1,1) for each hour, over the days of one type."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.normal import NORMAL_95
from forecasting.numerics.quiet import quietly
from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.curves import Curve
from forecasting.shortterm.hourly.day_types import is_type
from forecasting.shortterm.hourly.readings import HourlyLoad

_SPAN = 2 * 365  # days of history used
_LEAST_DAYS = 20


@dataclass(frozen=True, eq=False)
class ArimaForecaster:
    load: HourlyLoad
    choices: Choices

    def held_out(self, months: Sequence[np.datetime64], day_type: str) -> dict[int, Curve]:
        """By position in `months`. The coefficients come from before the first that is forecast."""
        curves: dict[int, Curve] = {}
        coefficients: dict[int, Array] = {}
        for at, month in enumerate(months):
            if curve := self._curve(self.load.before(month), month, day_type, coefficients):
                curves[at] = curve
        return curves

    def forecast(self, month: np.datetime64, day_type: str) -> Curve:
        if curve := self._curve(self.load, month, day_type, {}):
            return curve
        raise FitError(
            Message("Too few days of this type have readings. Add data or try another method.")
        )

    def _curve(
        self, past: HourlyLoad, month: np.datetime64, day_type: str, coefficients: dict[int, Array]
    ) -> Curve | None:
        """Fills in `coefficients`, by hour, where they are not yet known."""
        # The ARIMA class would do, but takes several times as long to set up.
        from statsmodels.tsa.statespace.sarimax import SARIMAX

        days = past.loads[-_SPAN:][is_type(past.days[-_SPAN:], day_type, self.choices.country)]
        if np.isfinite(days).sum(axis=0).min() < _LEAST_DAYS:
            return None
        ahead = np.arange(past.days[-1] + 1, (month + 1).astype("datetime64[D]"))
        inside = ahead[is_type(ahead, day_type, self.choices.country)] >= month
        rows = []
        for hour, series in enumerate(days.T):
            centre, spread = np.nanmean(series), np.nanstd(series)
            if spread <= 1e-9 * abs(centre):
                rows.append((centre, 0.0))
                continue
            with quietly():
                model = SARIMAX((series - centre) / spread, order=(1, 1, 1), concentrate_scale=True)
                if hour not in coefficients:
                    coefficients[hour] = model.fit([0.3, -0.6], disp=False, return_params=True)
                mean, deviation = _month_ahead(model, coefficients[hour], inside)
            rows.append((centre + spread * mean, spread * deviation))
        loads, deviations = np.array(rows).T
        if not np.isfinite(loads + deviations).all():
            return None
        return Curve(loads, {"arima": loads + np.outer([-NORMAL_95, NORMAL_95], deviations)})


def _month_ahead(model: Any, coefficients: Array, inside: Array) -> tuple[float, float]:
    """Mean and standard deviation of a day picked at random from the coming days `inside`."""
    forecast = model.filter(coefficients, cov_type="none").get_forecast(len(inside))
    means, variances = forecast.predicted_mean[inside], forecast.var_pred_mean[inside]
    return means.mean(), np.sqrt(variances.mean() + means.var())
