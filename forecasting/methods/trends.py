"""Growth curves fitted by least squares (Ariza Ramírez 2013; González Andrade 2010, chapter 2)."""

from functools import partial

import numpy as np

from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.methods.method import Method, Option
from forecasting.methods.projection import Projection, forecast_from, steps_ahead
from forecasting.numerics.arrays import Array
from forecasting.numerics.growth_curves import SATURATING, TRENDS, Curve, growth_curve
from forecasting.peaks.history import PeakHistory
from forecasting.preparation.checks import check_positive
from forecasting.settings import Settings

_LEVELLING = (*SATURATING, "willis")
_POLYNOMIALS = {2: "quadratic", 3: "cubic"}


def _open_ended(history: PeakHistory, settings: Settings, *, name: str) -> Forecast:
    """Time counts months from 1. Exponential and power curves are fitted to logs."""
    curve, known = growth_curve(name), np.flatnonzero(np.isfinite(history.peaks))
    if not curve.is_additive:
        check_positive(history.peaks)
    t = 1.0 + np.arange(len(history.peaks) + steps_ahead(history, settings))
    beta, size = curve.least_squares(t[known], history.peaks[known])
    projection = Projection(curve.at(t, beta, size), estimates=_estimates(curve, beta, size))
    return forecast_from(history, settings, projection)


def _polynomial(history: PeakHistory, settings: Settings, *, degree: int) -> Forecast:
    return _open_ended(history, settings, name=_POLYNOMIALS[degree])


def _saturating(history: PeakHistory, settings: Settings, *, curve: str) -> Forecast:
    """Time is the year's index, as for the GEV, and is a whole number at mid-year."""
    if curve == "auto":
        curve = settings.growth.trend if settings.growth.trend in _LEVELLING else "logistic"
    shape = settings.growth.curve(history, settings.first_month, curve)
    lead = (history.start - settings.first_month + 1) % 12
    t = (lead + 6.5 + np.arange(len(history.peaks) + steps_ahead(history, settings))) / 12
    known = np.flatnonzero(np.isfinite(history.peaks))
    beta, size = _closest(shape, t[known], history.peaks[known])
    estimates = _estimates(shape, beta, size)
    projection = Projection(shape.at(t, beta, size), estimates=estimates, stated=True)
    return forecast_from(history, settings, projection)


def _closest(curve: Curve, t: Array, peaks: Array) -> tuple[Array, float]:
    """On the peaks' own scale: straightened, a peak near zero or the ceiling outweighs the rest."""
    from scipy.optimize import least_squares

    start, size = curve.least_squares(t, peaks)
    shares = np.round(peaks / size, 9)
    return least_squares(lambda beta: curve.at(t, beta, 1) - shares, np.round(start, 6)).x, size


def _estimates(curve: Curve, beta: Array, size: float) -> dict[Message, float]:
    named = curve.named(beta, size)
    return {Message("Parameter {name}", name=name): value for name, value in named.items()}


def _entry(name: str, title: Message, suits: Message) -> Method:
    return Method(f"trend-{name}", title, suits, partial(_open_ended, name=name), seconds=0.06)


METHODS = (
    _entry(
        "linear",
        Message("Trend, linear"),
        Message("Suits a load that adds the same amount each year. Ignores the season."),
    ),
    Method(
        "trend-polynomial",
        Message("Trend, polynomial"),
        Message("Follows a bend in the history, but soon runs away beyond it."),
        _polynomial,
        options=(
            Option(
                "degree",
                Message("Degree"),
                2,
                Message("2 is a parabola and 3 a cubic."),
                limits=(min(_POLYNOMIALS), max(_POLYNOMIALS)),
            ),
        ),
        seconds=0.06,
    ),
    _entry(
        "exponential",
        Message("Trend, exponential"),
        Message("Suits a steady percentage growth, for a few years. Ignores the season."),
    ),
    _entry(
        "power",
        Message("Trend, power"),
        Message("Suits a percentage growth that slows with age. Ignores the season."),
    ),
    _entry(
        "logarithmic",
        Message("Trend, logarithmic"),
        Message("Suits a load whose growth is mostly over. Ignores the season."),
    ),
    Method(
        "trend-saturating",
        Message("Trend, saturating"),
        Message("Suits an area that is filling up. Needs a ceiling, and ignores the season."),
        _saturating,
        options=(
            Option(
                "curve",
                Message("Curve"),
                "auto",
                Message("Automatic takes the chosen trend if it levels off, or else the logistic."),
                choices=tuple((name, TRENDS[name]) for name in ("auto", *_LEVELLING)),
            ),
        ),
        seconds=0.1,
    ),
)
