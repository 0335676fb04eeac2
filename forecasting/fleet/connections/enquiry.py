"""The answer to "can we connect this load?". It changes nothing in the study."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from forecasting.fleet.cases import rated_cases
from forecasting.fleet.connections import wording
from forecasting.fleet.connections.curtailment import curtailment
from forecasting.fleet.connections.room import Room, Rooms, neighbours
from forecasting.fleet.connections.works import Works, works_for
from forecasting.horizon import planning_year
from forecasting.messages import InputError, Message
from forecasting.money.options.appraisal import ForecastOf
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import month_number, year_and_month, year_label
from forecasting.peaks.names import loosely
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.risk.need import DECISION_YEARS
from forecasting.study.load_changes import LoadChange
from forecasting.study.study import Study

_MOST_TRIED, _ENOUGH = 25, 3  # neighbours that are fitted, until so many have room


@dataclass(frozen=True, eq=False)
class Connection:
    """Whether a new load fits, and what to do if not. `assess_connection` makes it.

    Attributes
    ----------
    study : Study
        As it was given.
    load : LoadChange
        The load that was asked about, in the unit of the substation's peaks.
    room : Room
        The substation, and each rated level above it.
    nearby : tuple of Room
        The same for each alternative that was tried, nearest first.
    forecast_of : callable
        Gives the forecast of a `Case`.
    """

    study: Study
    load: LoadChange
    room: Room
    nearby: tuple[Room, ...]
    forecast_of: ForecastOf

    @property
    def available(self) -> float:
        """The largest load that fits from the year asked. It is NaN if that cannot be told."""
        return float(self.room.available[0])

    @property
    def fits(self) -> bool:
        """Whether the criterion holds at every level, from the year asked through the last."""
        return self.available >= self.load.size

    @property
    def unit(self) -> str:
        """That of the substation's peaks, and of every load here."""
        return self.study.original(self.room.name).unit

    @property
    def first_month(self) -> int:
        """The month in which the planning years start."""
        return self.study.settings_of(self.room.name).first_month

    @cached_property
    def works(self) -> dict[str, Works | None]:
        """For each level that lacks room, the project that would make it, if one would."""
        short = [level for level in self.room.levels if level.margins.min() < self.load.size]
        return {
            level.name: works_for(level, self.load, self.room.years, self.forecast_of)
            for level in (() if self.room.unknown else short)
        }

    @cached_property
    def curtailment(self) -> pd.DataFrame:
        """By year, the hours, MWh and share of its energy that a flexible connection loses."""
        return curtailment(self.room, self.load.size, self.forecast_of)

    def table(self) -> pd.DataFrame:
        """Show the room at the substation and at its alternatives.

        Returns
        -------
        pandas.DataFrame
            A row for each site and each ``year`` in which the load could connect. ``available``
            is the largest load that fits from then on, and is negative for a shortfall. It is
            set by the ``limit_rating`` of the site named in ``limit``, in ``limit_year``.
            ``available_in_year`` is for that year alone. Where the room cannot be told,
            ``fits`` is False and ``note`` says why.
        """
        tables = [self._rows(room) for room in (self.room, *self.nearby)]
        tables[0] = tables[0].join(self.curtailment, on="year")
        table = pd.concat(tables, ignore_index=True).astype({"limit_year": "Int64"})
        flexible = ["curtailed_hours", "curtailed_energy", "curtailed_share", "energy_basis"]
        return table.reindex(columns=[*self._rows(self.room), *flexible])

    def paragraphs(self) -> tuple[tuple[Message, ...], ...]:
        """The answer, its limit, any project, the nearest sites with room, and the curtailment."""
        answer = wording.Answer(self.room, self.load.size, self.unit, self.first_month)
        headline, *limit = answer.verdict()
        short = not (self.fits or self.room.unknown)
        paragraphs = (
            (headline,),
            tuple(limit),
            tuple(answer.remedy(self.works)) if short else (),
            () if self.fits else tuple(answer.elsewhere(self.nearby)),
            tuple(answer.flexible(self.curtailment)) if short else (),
        )
        return tuple(filter(None, paragraphs))

    def sentences(self) -> tuple[Message, ...]:
        """The `paragraphs`, one sentence after another."""
        return tuple(sentence for paragraph in self.paragraphs() for sentence in paragraph)

    def notes(self) -> tuple[Message, ...]:
        """What was left unchecked or counted already, and any data that put the answer in doubt."""
        return tuple(dict.fromkeys(wording.notes(self.study, self.room)))

    def entered(self, name: str, status: str = "enquiry") -> Study:
        """Enter the load in the register.

        Parameters
        ----------
        name : str
            What to call it. No other load at the substation may have this name.
        status : str, default "enquiry"
            As in `LoadChange`. An enquiry changes no result.

        Returns
        -------
        Study
            A copy with the load.
        """
        site, load = self.room.name, self.load
        held = self.study.of(site).changes
        if any(loosely(other.name) == loosely(name) for other in held):
            raise InputError(
                Message(
                    "The register already has '{load}' at {name}. Edit it there, or choose "
                    "another name.",
                    load=name,
                    name=site,
                )
            )
        new = LoadChange(name, load.size, load.year, load.month, status=status)
        return self.study.assuming(site, changes=(*held, new))

    def _rows(self, room: Room) -> pd.DataFrame:
        limits = [room.limit(at) for at in range(len(room.years))]
        unknown, distance = room.unknown, self.study.network.distance(self.room.name, room.name)
        columns = {
            "substation": room.name,
            "year": room.years,
            "available": room.available,
            "fits": room.fits(self.load.size),
            "limit": [level.name for level, _ in limits],
            "limit_rating": [str(level.ratings[row]) for level, row in limits],
            "limit_year": [None if unknown else room.years[row] for _, row in limits],
            "available_in_year": room.in_year,
            "unit": self.unit,
            "distance_km": np.nan if distance is None else distance,
            "note": [unknown.problem if unknown else ""] * len(room.years),
        }
        return pd.DataFrame(columns)


def assess_connection(
    study: Study,
    substation: str,
    size: float,
    year: int | None = None,
    last_year: int | None = None,
    *,
    alternatives: Sequence[str] | None = None,
    forecast_of: ForecastOf = forecast_case,
) -> Connection:
    """Find whether a new steady load fits at a substation and at every rated level above it.

    It fits if the planning criterion holds in each year from `year` through `last_year`, as in
    `available_load`. It never fits at a site that has no rating, has closed, or has data to check.

    Parameters
    ----------
    study : Study
        With or without a network. It is not changed.
    substation : str
        A substation or a supply point.
    size : float
        The load at the time of the peak. [unit of the substation's peaks]
    year : int, optional
        The planning year in which it connects. By default, that of the planning date.
    last_year : int, optional
        By default, the last of the ten years that a decision looks at.
    alternatives : sequence of str, optional
        Other sites to try. By default the nearest in the network are tried, until three have
        room or 25 have been tried.
    forecast_of : callable, optional
        Gives the forecast of a `Case`, for a caller that keeps its forecasts.

    Returns
    -------
    Connection

    Raises
    ------
    InputError
        If a name is not known, the size is not above zero, or a year is outside the forecast.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study, assess_connection
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(120),))
    >>> assess_connection(study, name, 8).fits, assess_connection(study, name, 80).fits
    (True, False)
    """
    if not 0 < size < math.inf:
        raise InputError(Message("Give a size above zero, in the unit of the peaks."))
    for name in (substation, *(alternatives or ())):
        study.original(name)
    case = study.case(substation)
    years = _years(case, year, last_year)
    nearest = islice(neighbours(study, substation), _MOST_TRIED)
    named = nearest if alternatives is None else dict.fromkeys(alternatives)
    others = [name for name in named if name != substation]
    wanted = [n for site in (substation, *others) for n in (site, *study.network.ancestors(site))]
    rooms = Rooms(study, substation, years, *rated_cases(study, wanted), forecast_of)
    nearby = map(rooms.at, others)
    # A load dated before the end of the peaks would be taken to be in them already.
    start = max(month_number(int(years[0]), case.settings.first_month), case.history.end)
    load = LoadChange("", size, *year_and_month(start))
    tried = tuple(_until_enough(nearby, size) if alternatives is None else nearby)
    return Connection(study, load, rooms.at(substation), tried, forecast_of)


def connection_years(case: Case) -> range:
    """The planning years in which a load may connect."""
    first_month = case.settings.first_month
    horizon = planning_year(case.history.end - 1, first_month) + case.settings.years
    return range(planning_year(case.now, first_month), horizon + 1)


def _years(case: Case, year: int | None, last_year: int | None) -> Array:
    allowed, first_month = connection_years(case), case.settings.first_month
    if not allowed:
        raise InputError(case.stale_warning())
    year = planning_year(case.planning_month, first_month) if year is None else year
    if last_year is None:
        decided = planning_year(case.planning_month - 1, first_month) + DECISION_YEARS
        last_year = max(min(decided, allowed[-1]), year)
    if not allowed[0] <= year <= last_year <= allowed[-1]:
        first, last = (year_label(end, first_month) for end in (allowed[0], allowed[-1]))
        raise InputError(Message("Choose years from {first} to {last}.", first=first, last=last))
    return np.arange(year, last_year + 1)


def _until_enough(rooms: Iterator[Room], size: float) -> Iterator[Room]:
    found = 0
    for room in rooms:
        yield room
        found += bool(room.fits(size)[0])
        if found == _ENOUGH:
            return
