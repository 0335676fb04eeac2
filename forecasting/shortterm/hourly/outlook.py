"""One substation's curve for the coming month, with the evidence for it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.messages import FitError, Message
from forecasting.peaks.history import month_number, year_and_month
from forecasting.shortterm.hourly.arima import ArimaForecaster
from forecasting.shortterm.hourly.choices import ARIMA_BAND, BANDS, Choices
from forecasting.shortterm.hourly.curves import Curve, SplineForecaster, recorded
from forecasting.shortterm.hourly.readings import HourlyLoad
from forecasting.shortterm.hourly.samples import growth_since, has_earlier_year
from forecasting.shortterm.hourly.scores import held_out_months, score

SPLINE_METHODS = ("pooled", "last-month", "last-year")
BAND_NAMES = {**BANDS, "arima": ARIMA_BAND}
_ORDER = {name: at for at, name in enumerate(dict.fromkeys(["errors", "arima", *BANDS]))}
_STEP = 0.25  # more change in a year than the weather brings


@dataclass(frozen=True, eq=False)
class Outlook:
    """`curves` is by method. `scores` has a row for each method and band that could be tested."""

    month: np.datetime64
    day_type: str
    method: str
    band: str
    curves: Mapping[str, Curve]
    scores: pd.DataFrame
    notes: tuple[Message, ...]

    @property
    def curve(self) -> Curve:
        return self.curves[self.method]

    @property
    def month_number(self) -> int:
        """As `PeakHistory` counts months."""
        return month_number(1970, 1) + int(self.month.astype(np.int64))

    @property
    def peak_hour(self) -> int:
        return int(self.curve.loads.argmax())

    @property
    def own_score(self) -> pd.Series | None:
        """The row of `scores` for the method and band in use."""
        rows = self.scores[(self.scores.method == self.method) & (self.scores.band == self.band)]
        return rows.iloc[0] if len(rows) else None

    def table(self) -> pd.DataFrame:
        lower, upper = self.curve.bands[self.band]
        year, month = year_and_month(self.month_number)
        return pd.DataFrame(
            {
                "year": year,
                "month": month,
                "day_type": self.day_type,
                "method": self.method,
                "hour": np.arange(24),
                "load": self.curve.loads,
                "lower": lower,
                "upper": upper,
                "band": [BAND_NAMES[self.band]] * 24,
            }
        )


def coming_month(load: HourlyLoad) -> np.datetime64:
    """The next, or the current one if over half of it is still to come."""
    month: np.datetime64 = (load.days[-1] + 16).astype("datetime64[M]")
    return month


def forecaster(load: HourlyLoad, choices: Choices) -> SplineForecaster | ArimaForecaster:
    return (ArimaForecaster if choices.method == "arima" else SplineForecaster)(load, choices)


def outlooks(
    load: HourlyLoad, choices: Choices, day_types: Iterable[str], beside: Iterable[str] = ()
) -> list[Outlook]:
    """One for each day type. Methods `beside` the chosen one are left out if they lack data."""
    methods = dict.fromkeys([choices.method, *beside])
    models = {method: forecaster(load, replace(choices, method=method)) for method in methods}
    return [_outlook(load, choices, day_type, models) for day_type in day_types]


def _outlook(
    load: HourlyLoad,
    choices: Choices,
    day_type: str,
    models: Mapping[str, SplineForecaster | ArimaForecaster],
) -> Outlook:
    month, months = coming_month(load), held_out_months(load)
    curves = {choices.method: models[choices.method].forecast(month, day_type)}
    for method in [other for other in models if other != choices.method]:
        with suppress(FitError):
            curves[method] = models[method].forecast(month, day_type)
    actual = [recorded(load, month, day_type, choices.country) for month in months]
    parts = [score(models[m].held_out(months, day_type), actual).assign(method=m) for m in curves]
    scores = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
    scores = scores.sort_values("band", key=lambda names: names.map(_ORDER), kind="stable")
    bands = curves[choices.method].bands
    band = next(name for name in (choices.band, "day-residual", "arima") if name in bands)
    notes = (*load.notes, *_cautions(load, month, choices, band))
    return Outlook(month, day_type, choices.method, band, curves, scores, notes)


def _cautions(load: HourlyLoad, month: np.datetime64, choices: Choices, band: str) -> list[Message]:
    change = growth_since(load, 1, (28,)) - 1
    cautions = {
        Message("No earlier year has this month, so last month's curve is used."): (
            choices.method == "pooled" and not has_earlier_year(load, month)
        ),
        Message("There are too few past errors for a band. This one is likely too narrow."): (
            choices.band == "errors" and band == "day-residual"
        ),
        Message(
            "The load has changed by {change:+.0f}% in a year. After a transfer, use last month.",
            change=100 * change,
        ): abs(change) > _STEP and choices.method in ("pooled", "last-year"),
        Message("Percentage errors mean little where the load is near zero."): bool(
            (load.loads < 0).any()
        ),
    }
    return [caution for caution, applies in cautions.items() if applies]
