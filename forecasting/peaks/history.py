"""The peaks of one substation: the value every method starts from."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array, frozen
from forecasting.peaks.climate import Climate

# A stored study gives its seasons' names as plain text. These names have a translation.
TRANSLATED_SEASONS = {
    str(name): name
    for name in (
        Message("summer"),
        Message("autumn"),
        Message("winter"),
        Message("spring"),
        Message("high"),
        Message("low"),
    )
}


def month_number(year: int, month: int) -> int:
    """Count the months since January of year 0.

    Files may number their years 1, 2, 3, which dates cannot hold.

    Parameters
    ----------
    year : int
        The calendar year.
    month : int
        From 1 for January to 12 for December.

    Returns
    -------
    int
        The month number, as histories, edits and findings use it.

    Examples
    --------
    >>> month_number(2021, 3) - month_number(2020, 12)
    3
    """
    return 12 * year + month - 1


def year_and_month(number: int) -> tuple[int, int]:
    return number // 12, number % 12 + 1


def month_label(number: int) -> str:
    year, month = year_and_month(number)
    if is_counted(year):
        return Message("year {year}, month {month}", year=int(year), month=int(month))
    return f"{year}-{month:02d}"


def year_label(year: int, first_month: int = 1) -> str:
    """A year that starts after January spans two calendar years, as 2022/23 does."""
    if is_counted(year):
        return Message("year {year}", year=int(year))
    return str(year) if first_month == 1 else f"{year}/{(year + 1) % 100:02d}"


def is_counted(year: int) -> bool:
    """Whether a year is one of 1, 2, 3 and not a calendar year."""
    return year < 1000


@dataclass(frozen=True)
class Season:
    """A part of the year whose monthly peaks share one distribution.

    Parameters
    ----------
    name : str
        As tables and seasonal ratings name it.
    months : tuple of int
        Its calendar months, from 1 for January to 12 for December.
    """

    name: str
    months: tuple[int, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", TRANSLATED_SEASONS.get(self.name, self.name))


@dataclass(frozen=True)
class Periods:
    """What each value is the peak of, where the data have no months: a year, or its `seasons`.

    The data's years start in `first_month`, and are named by the year they start in.
    """

    seasons: tuple[Season, ...] = ()
    first_month: int = 1

    @property
    def slots(self) -> Array:
        """For each month of the data's year, in order, its season's place in `seasons`."""
        places = {month: at for at, season in enumerate(self.seasons) for month in season.months}
        return np.array([places.get((self.first_month + n - 1) % 12 + 1, 0) for n in range(12)])

    def spread(self, peaks: Array) -> Array:
        """Peaks as (years, seasons), repeated over their months."""
        return peaks[:, self.slots].ravel()

    def year_of(self, month: int) -> int:
        return (int(month) - (self.first_month - 1)) // 12

    def name(self, slot: int) -> str:
        """The season at a place, or nothing where the year is not divided."""
        return self.seasons[slot].name if len(self.seasons) > 1 else ""

    def months_of(self, first_year: int, last_year: int) -> tuple[int, int]:
        """The first and last month numbers of a run of years."""
        start, end = (month_number(int(y), self.first_month) for y in (first_year, last_year + 1))
        return start, end - 1

    def numbers(self, months: Array) -> Array:
        """For each month number, a number that the months of one period share."""
        year, at = np.divmod(months - (self.first_month - 1), 12)
        return 12 * year + self.slots[at]

    def label(self, first: int, last: int, season: str = "") -> str:
        """The years that hold two month numbers, as "2019/20" or "summer 2019"."""
        ends = [year_label(self.year_of(month), self.first_month) for month in (first, last)]
        years = ends[0]
        if ends[0] != ends[1]:
            years = Message("{first} – {last}", first=ends[0], last=ends[1])
        return Message("{season} {years}", season=season, years=years) if season else years


@dataclass(frozen=True, eq=False)
class PeakHistory:
    """The recorded peaks of one substation, one for each month.

    A history cannot be changed, and two with the same content are equal. Missing months at either
    end are dropped.

    Parameters
    ----------
    substation : str
        Its name.
    start : int
        The first month, as `month_number` gives it.
    peaks : array_like
        One for each month from `start` on, with NaN for a missing month. [`unit`]
    unit : str, optional
        Such as ``"MW"`` or ``"kVA"``. It is empty when the file names none.
    coverage : array_like, optional
        The share of each month that had readings, where the peaks came from finer data. [0 to 1]
    drivers : mapping of str to array_like, optional
        Other monthly columns. They begin at `start` too, and may run on past the last peak.
    periods : Periods, optional
        Marks annual or seasonal data, in which each month repeats its period's peak.
    non_coincident : bool, default False
        Marks a sum of transformers' peaks, which may have come at different times.
    climate : Climate, optional
        The substation's temperatures, which a study supplies for a fit.

    Raises
    ------
    InputError
        If there is no peak, or one is negative or infinite.

    Examples
    --------
    >>> history = PeakHistory("North", month_number(2020, 1), np.array([9.5, np.nan, 11.0]), "MW")
    >>> history.count, history.end == month_number(2020, 4)
    (2, True)
    """

    substation: str
    start: int
    peaks: Array
    unit: str = ""
    coverage: Array | None = None
    drivers: Mapping[str, Array] = field(default_factory=dict)
    periods: Periods | None = None
    non_coincident: bool = False
    climate: Climate | None = None

    def __post_init__(self) -> None:
        peaks = frozen(self.peaks)
        known = np.flatnonzero(~np.isnan(peaks))
        if known.size == 0:
            raise InputError(
                Message("{name} has no peaks. Give it at least one month.", name=self.substation)
            )
        if np.isinf(peaks).any() or (peaks < 0).any():
            raise InputError(
                Message(
                    "{name} has a negative or infinite peak. Correct it or leave it blank.",
                    name=self.substation,
                )
            )
        # Blank months at either end say nothing, and would move the forecast's origin.
        span = slice(known[0], known[-1] + 1)
        drivers = {name: frozen(values[span.start :]) for name, values in self.drivers.items()}
        object.__setattr__(self, "start", int(self.start + span.start))
        object.__setattr__(self, "peaks", peaks[span])
        object.__setattr__(self, "drivers", drivers)
        if self.coverage is not None:
            object.__setattr__(self, "coverage", frozen(self.coverage[span]))

    @property
    def end(self) -> int:
        """The month number that follows the last peak."""
        return self.start + len(self.peaks)

    @property
    def months(self) -> Array:
        """The month number of each entry in `peaks`."""
        return np.arange(self.start, self.end)

    @property
    def count(self) -> int:
        """How many months have a peak."""
        return int(np.isfinite(self.peaks).sum())

    def by_year(self, first_month: int = 1) -> tuple[Array, Array]:
        """Lay the peaks out with a row for each planning year.

        Parameters
        ----------
        first_month : int, default 1
            The calendar month in which the planning year starts.

        Returns
        -------
        years : numpy.ndarray
            Each is named by the calendar year that it starts in.
        peaks : numpy.ndarray
            As (years, 12), with NaN for a month that has none. [`unit`]
        """
        first_year, lead = divmod(self.start - (first_month - 1), 12)
        end = lead + len(self.peaks)
        grid = np.full((-(-end // 12), 12), np.nan)
        grid.reshape(-1)[lead:end] = self.peaks
        return first_year + np.arange(len(grid)), grid

    def annual_peaks(self, first_month: int = 1) -> tuple[Array, Array]:
        """Find the peak of each planning year that has all twelve months.

        Parameters
        ----------
        first_month : int, default 1
            The calendar month in which the planning year starts.

        Returns
        -------
        years : numpy.ndarray
            A part year is left out, as its peak is not known.
        peaks : numpy.ndarray
            One for each year. [`unit`]
        """
        years, grid = self.by_year(first_month)
        whole = np.isfinite(grid).all(axis=1)
        return years[whole], grid[whole].max(axis=1)

    def by_period(self) -> tuple[Array, Array]:
        """Lay annual or seasonal peaks out with a row for each of the data's years.

        Returns
        -------
        years : numpy.ndarray
            Each is named by the calendar year that it starts in.
        peaks : numpy.ndarray
            As (years, seasons), with one column for annual data. [`unit`]
        """
        periods = self.periods or Periods()
        years, grid = self.by_year(periods.first_month)
        slots = periods.slots
        peaks = [np.fmax.reduce(grid[:, slots == slot], axis=1) for slot in range(slots.max() + 1)]
        return years, np.column_stack(peaks)

    def before(self, month: int) -> "PeakHistory":
        """Cut the history, with its drivers and temperatures, to what was known before a month.

        Parameters
        ----------
        month : int
            The first month to leave out, as `month_number` gives it.

        Returns
        -------
        PeakHistory
            Without any year or season of periodic data that had not ended by then.
        """
        kept = max(month - self.start, 0)
        peaks = self.peaks[:kept]
        if self.periods:  # a period's peak is not known until it ends
            running = self.periods.numbers(month + np.arange(12))
            unknown = np.isin(self.periods.numbers(self.months[:kept]), running)
            peaks = np.where(unknown, np.nan, peaks)
        return replace(
            self,
            peaks=peaks,
            drivers={name: values[:kept] for name, values in self.drivers.items()},
            climate=self.climate and self.climate.before(month),
        )

    def table(self) -> pd.DataFrame:
        """List the peaks in the layout that `read_peaks` reads back.

        Returns
        -------
        pandas.DataFrame
            A row for each month, season or year that has a peak. The columns are ``substation``,
            ``year``, ``month``, ``peak`` and ``unit``, and any that describe the data's periods.
        """
        if self.periods:
            return self._period_table(self.periods)
        known = np.isfinite(self.peaks)
        months = self.months[known]
        return pd.DataFrame(
            {
                "substation": self.substation,
                "year": months // 12,
                "month": months % 12 + 1,
                "peak": self.peaks[known],
                "unit": self.unit,
            }
        )

    def _period_table(self, periods: Periods) -> pd.DataFrame:
        """With the months that the reader could not assume, so that it reads back the same."""
        years, peaks = self.by_period()
        rows, slots = np.nonzero(np.isfinite(peaks))
        columns = {
            "substation": self.substation,
            "year": years[rows],
            "month": pd.array([None] * len(rows), "Int64"),
            "peak": peaks[rows, slots],
            "unit": self.unit,
        }
        if periods.first_month != 1:
            columns["year_start"] = periods.first_month
        summer = next((s.months[0] for s in periods.seasons if s.name == "summer"), None)
        if summer and len(periods.seasons) > 1 and (periods.first_month, summer) != (1, 4):
            columns["summer_start"] = summer
        if periods.seasons:
            columns["season"] = [periods.seasons[slot].name for slot in slots]
        return pd.DataFrame(columns)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content, for comparing and caching."""
        digest = hashlib.sha256(repr((self.substation, self.start, self.unit)).encode())
        climate = self.climate and self.climate.fingerprint
        digest.update(repr((self.periods, self.non_coincident, climate)).encode())
        coverage = np.empty(0) if self.coverage is None else self.coverage
        for name, values in [("", self.peaks), ("", coverage), *sorted(self.drivers.items())]:
            digest.update(f"{name}:{len(values)}".encode())
            digest.update(np.where(np.isnan(values), np.nan, values).tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PeakHistory) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)
