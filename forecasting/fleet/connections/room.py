"""The room for a new load at a site, which is the least of its own and of each level above it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.fleet.cases import NO_RATING
from forecasting.messages import InputError, Message
from forecasting.money.options.appraisal import ForecastOf
from forecasting.numerics.arrays import Array
from forecasting.risk.assessment import assess_risk
from forecasting.risk.available import available_by_year
from forecasting.risk.case import Case
from forecasting.risk.margin import load_margin
from forecasting.risk.need import Need
from forecasting.study.study import Study

_CLOSED = Message("It has closed.")
_UNRATED = Message("It has no rating. Enter its capacity.")
_SHORT = Message("Its forecast or its ratings do not cover these years.")


class Level(NamedTuple):
    """A site that would carry the load. `scale` turns the load into the unit of its peaks.

    By year, `margins` is its room in that year alone, in the load's unit, and `ratings` says which
    rating sets it. With a `problem`, the room is not known. `recent` is the room that the first
    year's ratings leave over the peaks of the last twelve months.
    """

    name: str
    scale: float
    margins: Array
    ratings: Array
    case: Case | None = None
    problem: Message | None = None
    recent: float = np.inf


@dataclass(frozen=True, eq=False)
class Room:
    """`levels` are the site and each rated point above it. The others above it are `unrated`."""

    years: Array
    levels: tuple[Level, ...]
    unrated: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.levels[0].name

    @property
    def unknown(self) -> Level | None:
        """The first level whose room cannot be told. With one, no load fits."""
        return next((level for level in self.levels if level.problem), None)

    @cached_property
    def in_year(self) -> Array:
        return np.min([level.margins for level in self.levels], axis=0)

    @cached_property
    def available(self) -> Array:
        """For a load that connects in each year, and stays through the last."""
        return np.minimum.accumulate(self.in_year[::-1])[::-1]

    def limit(self, at: int = 0) -> tuple[Level, int]:
        """The level that sets `available[at]`, and the row of the year in which it does."""
        if self.unknown:
            return self.unknown, at
        row = at + int(self.in_year[at:].argmin())
        return min(self.levels, key=lambda level: level.margins[row]), row

    def fits(self, size: float) -> Array:
        return self.available >= size


@dataclass(frozen=True, eq=False)
class Rooms:
    """For a load in the unit of the peaks of `home`. Only the sites asked for are fitted."""

    study: Study
    home: str
    years: Array
    cases: Mapping[str, Case]
    problems: Mapping[str, Message]
    forecast_of: ForecastOf

    def at(self, name: str) -> Room:
        above = self.study.network.ancestors(name)
        unrated = tuple(point for point in above if self.problems.get(point) == NO_RATING)
        scale = self.study.adjustments.scale
        here = scale(self.home, name)
        levels = [self._level(name, here)]
        levels += [self._level(p, here * scale(name, p)) for p in above if p not in unrated]
        return Room(self.years, tuple(levels), unrated)

    def _level(self, name: str, scale: float) -> Level:
        problem = self.problems.get(name, _CLOSED)
        if case := self.cases.get(name):
            try:
                margins = _margins(case, self.forecast_of).reindex(self.years)
                if margins["load"].notna().all():
                    loads, ratings = margins["load"].to_numpy(), margins["rating"].to_numpy()
                    recent = margins["recent"].iloc[0] / scale
                    return Level(name, scale, loads / scale, ratings, case, recent=recent)
                problem = _SHORT
            except InputError as error:
                problem = error.message
        blank = np.full(len(self.years), np.nan), np.full(len(self.years), "")
        return Level(name, scale, *blank, problem=_UNRATED if problem == NO_RATING else problem)


@lru_cache(maxsize=256)  # the next enquiry is often at the same place, with another size
def _margins(case: Case, forecast_of: ForecastOf) -> pd.DataFrame:
    result = assess_risk(case, forecast_of(case))
    if problem := result.decision.problem:
        raise InputError(Message("Check the data. {problem}", problem=problem))
    loads = available_by_year(result)
    need = Need(result)
    normal = load_margin(result.forecast, need.limits().normal, case.criterion.normal_risk)
    ratings = np.where(normal > loads, "firm", "normal")
    columns = {"load": loads, "rating": ratings, "recent": need.recent_margins}
    return pd.DataFrame(columns, result.forecast.years)


def neighbours(study: Study, name: str) -> Iterator[str]:
    """Other sites at its level: by distance, then those tied to it, then those beside it."""
    network = study.network
    tied = {
        end
        for tie in network.ties
        for end in (tie.first, tie.second)
        if name in (tie.first, tie.second)
    }
    beside = set(network.children(network.parent(name)))
    ranked = []
    for other in study.site_names:
        same_kind = network.is_supply_point(other) == network.is_supply_point(name)
        if other == name or not same_kind or study.of(other).closed:
            continue
        distance = network.distance(name, other)
        if distance is not None or other in tied or other in beside:
            # A tied site is near, even if its position is not known.
            unplaced = 0.0 if other in tied else np.inf
            ranked.append((unplaced if distance is None else distance, other))
    return (other for _, other in sorted(ranked))
