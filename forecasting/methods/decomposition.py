"""Classical decomposition into a line and an index for each calendar month."""

import numpy as np
from numpy.polynomial import Polynomial

from forecasting.extrapolation.smoothers import moving_average
from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.methods.method import Method, Option
from forecasting.methods.projection import Projection, forecast_from, steps_ahead, unbroken
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_positive
from forecasting.settings import Settings

_CENTRED_YEAR = np.array([0.5, *[1] * 11, 0.5])
_FORMS = {"multiplicative": (np.divide, np.multiply), "additive": (np.subtract, np.add)}


def _forecast(history: PeakHistory, settings: Settings, *, form: str) -> Forecast:
    time = np.arange(len(history.peaks) + steps_ahead(history, settings))
    peaks, (remove, restore) = unbroken(history.peaks), _FORMS[form]
    if form == "multiplicative":
        check_positive(peaks)
    indices, known = _indices(peaks, remove), np.flatnonzero(np.isfinite(history.peaks))
    line = Polynomial.fit(known, remove(peaks[known], indices[known % 12]), 1)
    estimates = {Message("Growth per year"): float(line(12) - line(0))}
    for month, index in enumerate(np.roll(indices, history.start), start=1):
        estimates[Message("Index of month {month}", month=month)] = index
    values = restore(line(time), indices[time % 12])
    projection = Projection(values, seasonal=True, estimates=estimates, filled=True)
    return forecast_from(history, settings, projection)


def _indices(peaks: Array, remove: np.ufunc) -> Array:
    """Each month's median departure from the year centred on it, from the first month on."""
    departures = remove(peaks, np.roll(moving_average(peaks, _CENTRED_YEAR), -6))
    medians = np.array([np.nanmedian(departures[month::12]) for month in range(12)])
    return remove(medians, medians.mean())


METHOD = Method(
    "decomposition",
    Message("Classical decomposition"),
    Message("Suits steady growth with a yearly pattern that does not change."),
    _forecast,
    options=(
        Option(
            "form",
            Message("Season"),
            "multiplicative",
            Message("A multiplicative season grows with the load."),
            choices=(
                ("multiplicative", Message("Multiplicative")),
                ("additive", Message("Additive")),
            ),
        ),
    ),
    seconds=0.06,
)
