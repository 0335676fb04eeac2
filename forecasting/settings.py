"""What the user chooses about a forecast."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from forecasting.messages import FitError, InputError, Message, unknown_choice
from forecasting.numerics.growth_curves import SATURATING, TRENDS, Curve, growth_curve
from forecasting.peaks.history import PeakHistory, month_label, year_label
from forecasting.peaks.seasons import DEFAULT_SEASONS, Seasons, check_seasons

DEFAULT_METHOD = "gev-drift"
MOST_YEARS = 30
INTERVALS = {
    "delta": Message("Delta method"),
    "profile": Message("Profile likelihood"),
    "bootstrap": Message("Bootstrap"),
}


@dataclass(frozen=True)
class GrowthRate:
    """Percent a year. The user is 80% sure that the true rate is between `low` and `high`."""

    central: float
    low: float
    high: float

    def __post_init__(self) -> None:
        if not -50 <= self.low <= self.central <= self.high <= 50:
            raise InputError(
                Message(
                    "The growth rate must lie within its range, and the range within -50 to 50% "
                    "a year. For example 3, from 1 to 5."
                )
            )


@dataclass(frozen=True)
class Growth:
    """How one substation is expected to grow. Loads are in the unit of its peaks.

    `horizon_points` are Willis's (year, load) pairs. `driver` names a column of the data
    that enters the fixed-curve GEV's location. `extra` is a scenario's: percent a year on top of
    the default method's own course, before the ceiling.
    """

    trend: str = "auto"
    ceiling: float | None = None
    horizon_points: tuple[tuple[int, float], ...] = ()
    rate: GrowthRate | None = None
    driver: str = ""
    extra: float = 0.0

    def __post_init__(self) -> None:
        if self.trend not in TRENDS:
            raise unknown_choice(self.trend, TRENDS)
        loads = [load for _, load in self.horizon_points]
        loads += [] if self.ceiling is None else [self.ceiling]
        if not all(0 < load < math.inf for load in loads):
            raise InputError(Message("A ceiling or a horizon-year load must be above zero."))

    def check_ceiling(self, history: PeakHistory) -> None:
        highest = int(np.nanargmax(history.peaks))
        if self.ceiling is not None and self.ceiling < history.peaks[highest]:
            raise FitError(
                Message(
                    "The ceiling of {ceiling:g} is below the peak of {peak:g} in {month}. "
                    "Raise the ceiling, or check that it is in the unit of the peaks.",
                    ceiling=self.ceiling,
                    peak=history.peaks[highest],
                    month=month_label(history.start + highest),
                )
            )

    def curve(self, history: PeakHistory, first_month: int, trend: str = "") -> Curve:
        """The curve in the year's index, 1 for the first year. `auto` is a straight line."""
        name = trend or self.trend
        years, _ = history.by_year(first_month)
        if name in SATURATING:
            self.check_ceiling(history)
        if name == "willis" and any(year <= years[-1] for year, _ in self.horizon_points):
            raise FitError(
                Message(
                    "Horizon-year points must come after the data, which end in {year}.",
                    year=year_label(years[-1], first_month),
                )
            )
        points = tuple((float(year - years[0] + 1), load) for year, load in self.horizon_points)
        return growth_curve("linear" if name == "auto" else name, self.ceiling, points)


@dataclass(frozen=True)
class Settings:
    """`years` counts from the last year with data. `options` are ("method.option", value) pairs.

    With `alone`, a study's substations learn nothing from each other. `warming` is in °C a decade
    from the end of the data, and needs temperatures.
    """

    method: str = DEFAULT_METHOD
    years: int = 20
    seasons: Seasons = DEFAULT_SEASONS
    first_month: int = 1
    growth: Growth = field(default_factory=Growth)
    interval: str = "delta"
    seed: int = 0
    options: tuple[tuple[str, str], ...] = ()
    alone: bool = False
    warming: float = 0.0

    def __post_init__(self) -> None:
        check_seasons(self.seasons)
        if not 1 <= self.years <= MOST_YEARS:
            raise InputError(Message("Forecast 1 to {most} years ahead.", most=MOST_YEARS))
        if not 1 <= self.first_month <= 12:
            raise InputError(Message("The planning year must start in a month from 1 to 12."))
        if self.interval not in INTERVALS:
            raise unknown_choice(self.interval, INTERVALS)
        if not -2 <= self.warming <= 2:
            raise InputError(Message("Give the warming in °C a decade, from -2 to 2, such as 0.3."))
        if self.seed < 0:
            raise InputError(Message("The seed must be a whole number, 0 or more."))

    def suited_to(self, history: PeakHistory) -> "Settings":
        """Annual and seasonal peaks cannot be cut anew, so they keep their years and seasons."""
        if history.periods is None:
            return self
        seasons = history.periods.seasons or self.seasons
        return replace(self, seasons=seasons, first_month=history.periods.first_month)
