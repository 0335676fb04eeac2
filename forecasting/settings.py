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
    """A growth rate that the planner states, in place of the one that the data show.

    Parameters
    ----------
    central : float
        The likeliest rate. [% a year]
    low, high : float
        The planner is 80% sure that the true rate lies between them. They must lie on either side
        of `central`, and from -50 to 50. [% a year]
    """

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
    """How one substation is expected to grow.

    Parameters
    ----------
    trend : str, default "auto"
        The growth curve, such as ``"linear"`` or ``"logistic"``. ``"auto"`` lets the method pick.
    ceiling : float, optional
        The load at which the area is full. [unit of the peaks]
    horizon_points : tuple of (int, float), optional
        The year and load of each of Willis's horizon-year points. [unit of the peaks]
    rate : GrowthRate, optional
        A stated rate, which takes the place of the curve in the default method.
    driver : str, optional
        A column of the data that enters the location of the fixed-curve GEV.
    extra : float, default 0
        A scenario's growth on top of the default method's own, before the ceiling. [% a year]

    Examples
    --------
    >>> settings = Settings(growth=Growth(ceiling=70, rate=GrowthRate(3, 1, 5)))
    >>> settings.growth.rate.high
    5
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
        """Refuse a ceiling that the load has already exceeded.

        Parameters
        ----------
        history : PeakHistory
            The peaks, in the ceiling's unit.

        Raises
        ------
        FitError
            If a peak is above the ceiling.
        """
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
        """Make the growth curve, ready to be fitted.

        Parameters
        ----------
        history : PeakHistory
            The peaks that it will be fitted to.
        first_month : int
            The calendar month in which the planning year starts.
        trend : str, optional
            A curve to use in place of `Growth.trend`. ``"auto"`` is a straight line.

        Returns
        -------
        Curve
            Its time is the year's index, 1 for the history's first planning year.
        """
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
    """The choices that a forecast is made with.

    Parameters
    ----------
    method : str, default "gev-drift"
        A name in `METHODS`.
    years : int, default 20
        The horizon, from 1 to 30, counted from the last planning year with data. [years]
    seasons : tuple of Season, optional
        By default, summer is April to September and winter is October to March.
    first_month : int, default 1
        The calendar month in which the planning year starts.
    growth : Growth, optional
        What the planner knows of the substation's growth.
    interval : {"delta", "profile", "bootstrap"}, default "delta"
        How the fixed-curve GEV finds the confidence interval of a level.
    seed : int, default 0
        Of the random draws. The same seed gives the same forecast.
    options : tuple of (str, str), optional
        The methods' own options, such as ``(("arima.orders", "(1,0,0)(0,1,1)"),)``.
    alone : bool, default False
        If true, a study's substations learn nothing from each other.
    warming : float, default 0
        From the end of the data. It needs temperatures. [°C a decade]

    Examples
    --------
    Ten years ahead, in planning years that run from October to September:

    >>> Settings(years=10, first_month=10).method
    'gev-drift'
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
        """Take on the years and seasons of annual or seasonal peaks, which cannot be cut anew.

        Parameters
        ----------
        history : PeakHistory
            The peaks to be forecast.

        Returns
        -------
        Settings
            Unchanged for monthly peaks.
        """
        if history.periods is None:
            return self
        seasons = history.periods.seasons or self.seasons
        return replace(self, seasons=seasons, first_month=history.periods.first_month)
