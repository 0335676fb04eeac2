"""Checks of what any method's fit to the months leaves over."""

from forecasting.evidence.diagnostics import correlogram, ljung_box
from forecasting.forecast import Evidence, Forecast
from forecasting.messages import FitError, Message


def residual_evidence(forecast: Forecast) -> tuple[Evidence, ...]:
    if forecast.fitted is None:
        raise FitError(Message("This method has no fitted values. See the past forecasts instead."))
    residuals = forecast.history.peaks - forecast.fitted
    return ljung_box(residuals), correlogram(Message("Autocorrelation"), residuals)
