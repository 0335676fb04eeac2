"""The standard transformers that cover a shortfall."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Array
from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.planning.ratings import Rating, monthly_limits
from forecasting.seasons import in_season
from forecasting.units import POWER, convert_power

# The R10 series of preferred numbers, in which transformers are commonly rated.
STANDARD_MVA = tuple(
    round(step * decade, 3)
    for decade in (0.1, 1, 10, 100)
    for step in (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
)
USUAL_POWER_FACTOR = 0.95
_MOST_UNITS = 4


@dataclass(frozen=True)
class Addition:
    """`guessed` says that the transformers already there are not known.

    They are needed from planning year `year`, and stay beside whatever is built later.
    """

    count: int
    mva: float
    power_factor: float
    guessed: bool = False
    year: int | None = None

    def raised(self, ratings: Sequence[Rating], forecast: Forecast) -> tuple[Array, Array]:
        """The normal and the firm limits with these in service, as `monthly_limits` gives them.

        The firm rating loses the largest unit, and a new one that is larger takes that place.
        """
        normal, firm = _limits(ratings, forecast)
        size = convert_power(self.mva, "MVA", forecast.history.unit, self.power_factor)
        built = forecast.years[:, None] >= (self.year or -1)
        lost = np.maximum(size - _largest_unit(normal, firm, forecast), 0)
        return normal + built * self.count * size, firm + built * (self.count * size - lost)

    def added_to(self, ratings: Sequence[Rating], forecast: Forecast) -> tuple[Rating, ...]:
        """The ratings to enter once these are built. The new ones are in the unit of the peaks."""
        years, months = forecast.years.tolist(), forecast.horizon.months[0]
        start, limits = self.year or years[0], np.stack(self.raised(ratings, forecast))
        dates = {
            start,
            *(one.year for one in ratings if one.year and start < one.year <= years[-1]),
        }
        new = []
        for year in sorted(dates):
            row = limits[:, years.index(year)]
            seasons = {
                str(s.name): in_season(s, months).argmax() for s in forecast.settings.seasons
            }
            for season, month in ({"": 0} if (row == row[:, :1]).all() else seasons).items():
                normal, firm = (float(one) if one < np.inf else None for one in row[:, month])
                if normal is not None and firm is not None:
                    firm = min(firm, normal)
                if (normal, firm) != (None, None):
                    new.append(Rating(normal, firm, "", self.power_factor, season, year))
        return (*(one for one in ratings if one.year not in dates), *new)

    def describe(self) -> Message:
        text = Message(
            "Adding {count} × {mva:g} MVA lasts to the horizon, at power factor {factor:g}.",
            count=self.count,
            mva=self.mva,
            factor=self.power_factor,
        )
        if not self.guessed:
            return text
        return Message(
            "{text} The transformers there now were guessed from the firm rating: list them to "
            "be sure.",
            text=text,
        )


def _limits(ratings: Sequence[Rating], forecast: Forecast) -> tuple[Array, Array]:
    unrated = np.full(forecast.horizon.months.shape, np.inf)
    normal, firm = (
        monthly_limits(ratings, "normal", forecast),
        monthly_limits(ratings, "firm", forecast),
    )
    return unrated if normal is None else normal, unrated if firm is None else firm


def _largest_unit(normal: Array, firm: Array, forecast: Forecast) -> Array:
    """Where there is no normal rating: one of two alike, or one that just carries the load."""
    backed = np.where(np.isfinite(firm), firm, 0)
    guess = np.where(backed > 0, backed, np.nanmax(forecast.history.peaks[-12:]))
    return np.where(np.isfinite(normal), np.maximum(normal - backed, 0), guess)


def smallest_addition(
    least: float, unit: str, ratings: Sequence[Rating], lasts: Callable[[Addition], bool]
) -> Addition | None:
    """The fewest units, then the smallest. None if the peaks have no unit or nothing will do.

    Nothing under `least`, in the unit of the peaks, is tried.
    """
    if unit not in POWER:
        return None
    factor = min((r.power_factor for r in ratings if r.power_factor), default=USUAL_POWER_FACTOR)
    for count in range(1, _MOST_UNITS + 1):
        options = [
            Addition(count, mva, factor)
            for mva in STANDARD_MVA
            if count * convert_power(mva, "MVA", unit, factor) >= least
        ]
        if options and lasts(options[0]):
            return options[0]
        if options and lasts(options[-1]):
            return options[bisect_left(options, True, 1, len(options) - 1, key=lasts)]
    return None
