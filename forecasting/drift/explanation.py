"""The history with its weather taken out, as the default model sees it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.drift.fleet import built_in, weather_response
from forecasting.drift.lessons import Lessons
from forecasting.drift.priors import PRIORS
from forecasting.drift.response import LEAST_YEARS, Degrees, Response
from forecasting.messages import FitError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.climate import COLD, HEAT
from forecasting.peaks.history import PeakHistory

_RECENT_YEARS = 3


@dataclass(frozen=True, eq=False)
class WeatherAccount:
    """`response` is None for a substation that does not respond.

    `history` is the whole load, and `underlying` the part of it that the weather acts on.
    """

    history: PeakHistory
    underlying: PeakHistory
    first_month: int
    degrees: Degrees
    response: Response | None

    def months(self) -> pd.DataFrame:
        """Each month's peak as recorded and in that month's usual weather, with its extremes."""
        history, climate = self.history, self.degrees.climate
        known = np.isfinite(history.peaks)
        extremes = pd.DataFrame(climate.extremes, climate.months).reindex(history.months[known])
        return history.table().assign(
            corrected_peak=self._in_weather(np.zeros(1))[known],
            hottest=extremes[HEAT].to_numpy(),
            coldest=extremes[COLD].to_numpy(),
        )

    def years(self) -> pd.DataFrame:
        """For each whole year: its peak, and the median of its peaks in every year's weather.

        `one_in` is how seldom, in years, weather gives so high a peak, and `cause` whether the
        peak came in the hot or the cold part of the year. A year with no weather has neither.
        """
        years, peaks = self.history.annual_peaks(self.first_month)
        starts = 12 * years + self.first_month - 1
        cells = starts[:, None] + np.arange(12) - self.history.start
        at_peak = starts + self.history.peaks[cells].argmax(axis=1)
        usual = self.degrees.usual()[at_peak % 12]
        known = np.isfinite(self.degrees.unusual(at_peak)).all(axis=1)
        typical, one_in = peaks, np.full(len(years), np.nan)
        if self.response is not None and len(years):
            effects = self.response.replays(self.first_month)[1]
            effects = effects[np.isfinite(effects[:, 0])]
            places = (self.history.months - self.first_month + 1) % 12
            replayed = self._in_weather(effects[:, places])[:, cells].max(axis=2)
            higher = np.maximum((replayed >= peaks * (1 - 1e-9)).sum(axis=0), 1)
            typical = np.where(known, np.median(replayed, axis=0), np.nan)
            one_in = np.where(known, len(effects) / higher, np.nan)
        return pd.DataFrame(
            {
                "substation": self.history.substation,
                "year": years,
                "peak": peaks,
                "corrected_peak": typical,
                "one_in": one_in,
                "cause": np.where(
                    known, np.where(usual[:, HEAT] >= usual[:, COLD], "heat", "cold"), ""
                ),
                "unit": self.history.unit,
            }
        )

    def load_per_degree(self) -> tuple[float, float]:
        """At the recent peaks of the hot and of the cold part of the year, in the peaks' unit."""
        if self.response is None:
            return 0.0, 0.0
        recent = slice(-12 * _RECENT_YEARS, None)
        usual = self.degrees.usual()[self.underlying.months[recent] % 12]
        loads = self.response.corrected(self.underlying).peaks[recent]
        hot = usual[:, HEAT] >= usual[:, COLD]
        peaks = [np.fmax.reduce(loads[months], initial=0) for months in (hot, ~hot)]
        heat, cold = self.response.slopes * peaks
        return float(heat), float(cold)

    def _in_weather(self, effects: Array) -> Array:
        """The history's months with these effects in place of their own."""
        if self.response is None:
            return self.history.peaks
        months = self.history.months
        base = pd.Series(self.underlying.peaks, self.underlying.months).reindex(months).fillna(0)
        change = np.expm1(effects - self.response.effect(months))
        return self.history.peaks + base.to_numpy() * change


def weather_account(
    history: PeakHistory, underlying: PeakHistory, first_month: int, lessons: Lessons | None
) -> WeatherAccount:
    degrees = Degrees.of(underlying)
    if degrees is None:
        raise FitError(unused_weather(underlying))
    response = weather_response(underlying, (lessons or built_in()).slopes, PRIORS)
    return WeatherAccount(history, underlying, first_month, degrees, response)


def unused_weather(history: PeakHistory) -> Message:
    if history.climate is None:
        return Message("There are no temperatures for this substation. Add a weather file.")
    if history.periods:
        return Message(
            "The temperatures were not used: correcting for weather needs monthly peaks."
        )
    return Message(
        "The temperatures were not used. They must cover {years} years, with 18 months that have "
        "a peak. Check their dates.",
        years=LEAST_YEARS,
    )
