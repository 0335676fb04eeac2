"""The one result every method returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from forecasting.distributions import PeakDistribution, Target
from forecasting.distributions.base import upper_quantiles
from forecasting.distributions.later import LaterYears
from forecasting.distributions.swing import SwingLevels, check_range
from forecasting.horizon import Horizon
from forecasting.messages import FitError, InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, year_label
from forecasting.peaks.seasons import WHOLE_YEAR, Season, in_season
from forecasting.settings import Settings

BASES = {
    "annual": Message("Annual peak"),
    "season": Message("Seasonal peak"),
    "month": Message("Peak of one month"),
}


class _BuiltWhenRead:
    """A field that takes a table, or a function that builds it when it is first read."""

    def __get__(self, evidence: "Evidence | None", owner: type) -> pd.DataFrame:
        if evidence is None:
            raise AttributeError("table")  # which tells `dataclass` that there is no default
        table = vars(evidence)["table"]
        if callable(table):
            table = vars(evidence)["table"] = table()
        return table

    def __set__(
        self, evidence: "Evidence", table: pd.DataFrame | Callable[[], pd.DataFrame]
    ) -> None:
        vars(evidence)["table"] = table


@dataclass(frozen=True, eq=False)
class Evidence:
    """A table that shows how a method was fitted. Headers and text cells may be Messages.

    A chart plots the other columns against the first. `bound` marks +/- that value on it.
    `table` may be given as a function, so that a fit does not build a table that nobody reads.
    """

    title: Message
    table: _BuiltWhenRead = _BuiltWhenRead()
    chart: Literal["table", "bars", "lines", "points"] = "table"
    verdict: Message | None = None
    bound: float | None = None


@dataclass(frozen=True, eq=False)
class Forecast:
    """The distribution of a substation's future peaks, as `fit` returns it for every method.

    POE is the probability of exceedance: POE10 is the level that is exceeded one year in ten.

    Parameters
    ----------
    history : PeakHistory
        The peaks that were fitted. Every load in the results is in their unit.
    settings : Settings
        What they were fitted with.
    distribution : PeakDistribution
        The future peaks, as a formula or as sample paths.
    warnings : tuple of str, optional
        Reasons to treat the forecast with care.
    fitted : numpy.ndarray, optional
        The in-sample value for each month of the history, where the method has one.
    evidence : tuple of Evidence, optional
        Tables that show how the method was fitted.
    first_year : int, optional
        The first planning year to report. `since` sets it.
    modelled : Forecast, optional
        Where this forecast is the planner's, the model's own. Otherwise None.

    Examples
    --------
    >>> from forecasting import Settings, fit, read_peaks
    >>> (history,) = read_peaks("data/cfe_substation.csv").histories
    >>> forecast = fit(history, Settings(years=5))
    >>> poe10 = forecast.annual((10,))[-1, 0]
    >>> each_year, _ = forecast.exceedance(poe10)
    >>> round(float(each_year[-1]), 2)
    0.1
    """

    history: PeakHistory
    settings: Settings
    distribution: PeakDistribution
    warnings: tuple[Message, ...] = ()
    fitted: Array | None = None
    evidence: tuple[Evidence, ...] = ()
    first_year: int | None = None
    modelled: "Forecast | None" = None

    @cached_property
    def horizon(self) -> Horizon:
        """The planning years and months covered, with the peaks that an unfinished year has."""
        whole = Horizon.after(self.history, self.settings.years, self.settings.first_month)
        return whole if self.first_year is None else whole.since(self.first_year)

    def since(self, year: int) -> "Forecast":
        """Leave out years that have passed, though the data do not reach them.

        Parameters
        ----------
        year : int
            The first planning year to keep.

        Returns
        -------
        Forecast
            The same forecast of the years that remain.
        """
        if (skipped := year - int(self.years[0])) <= 0:
            return self
        return replace(self, distribution=LaterYears(self.distribution, skipped), first_year=year)

    @property
    def years(self) -> Array:
        """The planning years covered, each named by the calendar year that it starts in."""
        return self.horizon.years

    def in_range(self, poe_range: str) -> PeakDistribution | SwingLevels:
        """Choose what the POE levels allow for. Both ranges have the same POE50.

        Parameters
        ----------
        poe_range : {"all", "swing"}
            ``"all"`` is everything that is uncertain, which risk always uses. ``"swing"`` takes the
            level, its growth and the parameters as known, and leaves the swing from year to year.

        Returns
        -------
        PeakDistribution or SwingLevels
            What `annual`, `monthly` and `levels` take their levels from.

        Raises
        ------
        FitError
            If the swing cannot be told from the other doubts in this forecast.
        """
        check_range(poe_range)
        return self._swing if poe_range == "swing" else self.distribution

    @cached_property
    def _swing(self) -> SwingLevels:
        return SwingLevels(self.distribution, self.distribution.swing())

    def annual(
        self, poe: Sequence[float], years: Sequence[int] | None = None, poe_range: str = "all"
    ) -> Array:
        """Find the levels that the annual peak exceeds with given probabilities.

        Parameters
        ----------
        poe : sequence of float
            Probabilities of exceedance, such as ``(50, 10)``. [%]
        years : sequence of int, optional
            The planning years wanted. By default, all of `Forecast.years`.
        poe_range : {"all", "swing"}, default "all"
            Everything that is uncertain, or only the swing from year to year. See `in_range`.

        Returns
        -------
        numpy.ndarray
            As (years, levels), in order of year. [unit of the peaks]
        """
        target, wanted = self._target(poe, WHOLE_YEAR), self._wanted(years)
        target = target._replace(months=target.months & wanted[:, None])
        levels = self.in_range(poe_range).levels(target)
        return np.maximum(levels, self._already(WHOLE_YEAR))[wanted]

    def in_year(
        self,
        poe: Sequence[float],
        year: int,
        season: Season = WHOLE_YEAR,
        *,
        one_month: bool = False,
        poe_range: str = "all",
    ) -> Array:
        """Find one year's levels without their band, which is quicker than `levels`.

        Parameters
        ----------
        poe : sequence of float
            Probabilities of exceedance. [%]
        year : int
            A planning year.
        season : Season, optional
            By default, the whole year.
        one_month : bool, default False
            Take the peak of any one month of the season, in place of the season's peak.
        poe_range : {"all", "swing"}, default "all"
            Everything that is uncertain, or only the swing from year to year. See `in_range`.

        Returns
        -------
        numpy.ndarray
            One level for each `poe`. [unit of the peaks]
        """
        if one_month:
            self._check_basis("month")
        target, wanted = self._target(poe, season, one_month), self._wanted([year])
        target = target._replace(months=target.months & wanted[:, None])
        levels = self.in_range(poe_range).levels(target)
        return np.maximum(levels, self._already(season))[wanted].ravel()

    def monthly(self, poe: Sequence[float] = (50,), poe_range: str = "all") -> Array:
        """Find the levels that each month's own peak exceeds with given probabilities.

        Parameters
        ----------
        poe : sequence of float, default (50,)
            Probabilities of exceedance. [%]
        poe_range : {"all", "swing"}, default "all"
            Everything that is uncertain, or only the swing from year to year. See `in_range`.

        Returns
        -------
        numpy.ndarray
            As (months, levels), for the last ``horizon.steps`` months. [unit of the peaks]

        Raises
        ------
        FitError
            If the history is annual or seasonal.
        """
        self._check_basis("month")
        every, peaks = self._target(poe, WHOLE_YEAR), self.in_range(poe_range)
        columns = [
            peaks.levels(every._replace(months=every.months & (np.arange(12) == month)))
            for month in range(12)
        ]
        return np.maximum(np.stack(columns, axis=1).reshape(-1, len(poe))[-self.horizon.steps :], 0)

    def levels(
        self,
        poe: Sequence[float] = (50, 10),
        basis: str = "annual",
        years: Sequence[int] | None = None,
        poe_range: str = "all",
    ) -> pd.DataFrame:
        """Tabulate the level exceeded with each probability, with its band.

        Parameters
        ----------
        poe : sequence of float, default (50, 10)
            Probabilities of exceedance. [%]
        basis : {"annual", "season", "month"}, default "annual"
            The peak of the year, of each season, or of any one month of each season.
        years : sequence of int, optional
            The planning years wanted. By default, all of `Forecast.years`.
        poe_range : {"all", "swing"}, default "all"
            Everything that is uncertain, or only the swing from year to year. See `in_range`.

        Returns
        -------
        pandas.DataFrame
            A row for each ``year``, ``season`` and ``poe``. The level is ``peak``. It has a
            ``std_error``, and a band from ``lower`` to ``upper`` whose kind ``band`` names.
            All four are in ``unit``. The last column is ``poe_range``.
        """
        self._check_basis(basis)
        wanted = self._wanted(years)
        if basis == "month" and self.horizon.starts_midyear:
            wanted[0] = False
        seasons = (WHOLE_YEAR,) if basis == "annual" else self.settings.seasons
        parts = [
            self._season_levels(poe, season, basis == "month", wanted, poe_range)
            for season in seasons
        ]
        return pd.concat(parts).sort_values("year", kind="stable", ignore_index=True)

    def exceedance(self, limit: float | Array) -> tuple[Array, Array]:
        """Find the chance that the peak exceeds a limit.

        Parameters
        ----------
        limit : float or numpy.ndarray
            One value, or one for each month as (years, 12). [unit of the peaks]

        Returns
        -------
        each_year : numpy.ndarray
            The chance in each year. [0 to 1]
        by_year : numpy.ndarray
            The chance of at least one exceedance by the end of each year. [0 to 1]
        """
        each, by_then = self.distribution.exceedance(np.where(self.horizon.open, limit, np.inf))
        passed = (self.horizon.observed > limit).any(axis=1)
        return np.where(passed, 1.0, each), np.where(passed.any(), 1.0, by_then)

    def expected_overload(self, limit: float | Array) -> Array:
        """Find the mean of each year's largest excess over a limit, counting no excess as zero.

        Parameters
        ----------
        limit : float or numpy.ndarray
            One value, or one for each month as (years, 12). [unit of the peaks]

        Returns
        -------
        numpy.ndarray
            One for each year. [unit of the peaks]
        """
        past = np.fmax.reduce(self.horizon.observed - limit, axis=1, initial=0)
        return self.distribution.expected_overload(np.where(self.horizon.open, limit, np.inf), past)

    def shortfall(self, limit: float | Array, poe: float) -> Array:
        """Find how far a limit must rise to be exceeded no more often than is accepted.

        Parameters
        ----------
        limit : float or numpy.ndarray
            One value, or one for each month as (years, 12). [unit of the peaks]
        poe : float
            The accepted probability of exceedance in a year. [%]

        Returns
        -------
        numpy.ndarray
            One for each year, and zero where the limit is enough. [unit of the peaks]
        """
        future = self.distribution.overloads(np.where(self.horizon.open, limit, np.inf))
        past = np.fmax.reduce(self.horizon.observed - limit, axis=1, initial=0)
        return np.maximum(upper_quantiles(future, np.array([poe / 100]))[:, 0], past)

    def _check_basis(self, basis: str) -> None:
        if basis not in BASES:
            raise unknown_choice(basis, BASES)
        periods = self.history.periods
        if periods and basis == "month":
            raise FitError(
                Message("A month's peak needs monthly data. Choose another basis, or load months.")
            )
        if periods and basis == "season" and not periods.seasons:
            raise FitError(
                Message("A season's peak cannot be had from annual peaks. Choose the annual basis.")
            )

    def _wanted(self, years: Sequence[int] | None) -> Array:
        if years is None:
            return np.ones(len(self.years), dtype=bool)
        if not set(years) <= set(self.years.tolist()):
            first, last = (year_label(y, self.settings.first_month) for y in self.years[[0, -1]])
            raise InputError(
                Message("Choose years from {first} to {last}.", first=first, last=last)
            )
        return (self.years[:, None] == np.asarray(years)).any(axis=1)

    def _target(self, poe: Sequence[float], season: Season, one_month: bool = False) -> Target:
        if not len(poe) or not all(0 < percent < 100 for percent in poe):
            raise InputError(Message("Give each POE in percent, between 0 and 100, such as 50,10."))
        months = in_season(season, self.horizon.months) & self.horizon.open
        return Target(np.asarray(poe, dtype=float) / 100, months, one_month)

    def _already(self, season: Season) -> Array:
        """The least each year's peak can be: what was observed, and never below zero."""
        seen = np.where(in_season(season, self.horizon.months), self.horizon.observed, np.nan)
        return np.fmax.reduce(seen, axis=1, initial=0, keepdims=True)

    def _season_levels(
        self, poe: Sequence[float], season: Season, one_month: bool, wanted: Array, poe_range: str
    ) -> pd.DataFrame:
        target = self._target(poe, season, one_month)
        target = target._replace(months=target.months & wanted[:, None])
        peaks = self.in_range(poe_range)
        levels, least = peaks.levels(target), self._already(season)
        band = peaks.band(target, levels, self.settings.interval)
        columns = {
            "peak": np.maximum(levels, least),
            "std_error": np.where(np.isinf(levels), 0, band.std_error),
            "lower": np.where(np.isinf(levels), least, np.maximum(band.lower, least)),
            "upper": np.where(np.isinf(levels), least, np.maximum(band.upper, least)),
        }
        rows = int(wanted.sum()) * len(poe)
        return pd.DataFrame(
            {
                "substation": self.history.substation,
                "year": np.repeat(self.years[wanted], len(poe)),
                "season": [season.name] * rows,
                "poe": np.tile(np.asarray(poe, dtype=float), wanted.sum()),
                **{name: values[wanted].ravel() for name, values in columns.items()},
                "unit": self.history.unit,
                "band": [band.name] * rows,
                "poe_range": poe_range,
            }
        )
