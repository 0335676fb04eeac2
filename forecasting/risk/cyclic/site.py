"""What a study knows of a substation's plant and air, where its `Thermal` does not say."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.horizon import planning_year
from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import Aside, InputError, Message
from forecasting.peaks.climate import HEAT
from forecasting.peaks.seasons import HIGH, LOW, Season, Seasons, months_text
from forecasting.peaks.units import REAL_POWER, USUAL_POWER_FACTOR, convert_power
from forecasting.risk.schedule import ratings_in_force, schedule_over
from forecasting.study.ratings import Rating
from forecasting.study.study import Study
from forecasting.study.thermal import Thermal
from forecasting.thermal.heating import weighted_ambient

ASSUMED_AMBIENT = 30.0  # °C, the highest monthly mean for which IEC 60076-1 rates a transformer
ASSUMED_YEARLY_AMBIENT = 20.0  # °C, the yearly mean for which it does


class InstalledPlant(NamedTuple):
    """`nameplates` are in MVA. There is a `power_factor` wherever one is needed."""

    nameplates: tuple[float, ...]
    power_factor: float | None
    warnings: tuple[Message, ...]


def begun_ratings(study: Study, name: str) -> list[Rating]:
    """Those in force in the forecast's first year, oldest first. A later one never stands in."""
    year = _first_year(study, name)
    begun = (r for r in ratings_in_force(study.of(name).ratings, year) if (r.year or -1) <= year)
    return sorted(begun, key=lambda rating: (rating.year or -1, rating.seasonal))


def _first_year(study: Study, name: str) -> int:
    return planning_year(study.edited(name).end + 1, study.settings_of(name).first_month)


def in_mva(size: float, unit: str, power_factor: float | None) -> float:
    """A size with no unit is taken to be in MVA."""
    return round(convert_power(size, unit, "MVA", power_factor), 9)


def plant_of(study: Study, name: str) -> InstalledPlant:
    thermal, unit = study.of(name).thermal or Thermal(), study.original(name).unit
    ratings, warnings = begun_ratings(study, name), []
    year = _first_year(study, name)
    schedule = schedule_over([year], ratings, study.original(name), study.settings_of(name))
    factor = thermal.power_factor or schedule.given_in("power_factor", year)
    if factor is None and REAL_POWER.keys() & {unit, *(rating.unit for rating in ratings)}:
        factor = USUAL_POWER_FACTOR
        text = Message(
            "No power factor is given{aside}, so {factor:g} is assumed.",
            factor=factor,
            aside=Aside("power_factor"),
        )
        warnings.append(text)
    if not unit:
        warnings.append(Message("The peaks have no unit, so they are taken to be in MVA."))
    sizes = thermal.nameplates or _listed_nameplates(ratings, unit, factor)
    replace(thermal, nameplates=sizes)  # a rating's sizes must pass the same checks
    return InstalledPlant(sizes, factor, tuple(warnings))


def _listed_nameplates(ratings: list[Rating], unit: str, factor: float | None) -> tuple[float, ...]:
    """Of the latest ratings only: an upgrade that lists no units may have changed them."""
    latest = [
        rating for rating in ratings if rating.transformers and rating.year == ratings[-1].year
    ]
    lists = [
        tuple(
            in_mva(s, rating.unit or unit, rating.power_factor or factor)
            for s in rating.transformers
        )
        for rating in latest
    ]
    if not lists:
        raise InputError(
            Message(
                "A cyclic rating needs each transformer's nameplate. "
                "Give them in MVA{aside}, such as 20+20.",
                aside=Aside("nameplates"),
            )
        )
    if len({tuple(sorted(sizes)) for sizes in lists}) > 1:
        raise InputError(
            Message(
                "The transformers' sizes differ by season, so they are not nameplates. "
                "Give those in MVA{aside}, such as 20+20.",
                aside=Aside("nameplates"),
            )
        )
    return min(lists)


def given_ambient(thermal: Thermal, season: Season) -> float | None:
    given = {season_key(name): ambient for name, ambient in thermal.ambients}
    key = season_key(season.name)
    # As with ratings, summer stands for the high season until the hot one is named.
    stand_in = {str(HIGH): "summer", str(LOW): "winter"}.get(key, "")
    return given.get(key, given.get(stand_in, given.get("")))


def yearly_ambient(thermal: Thermal) -> float | None:
    """None if only hottest months are given: in the tropics, the year is hardly any cooler."""
    if thermal.yearly_ambient is None and not thermal.ambients:
        return ASSUMED_YEARLY_AMBIENT
    return thermal.yearly_ambient


def season_months(seasons: Seasons) -> list[Message]:
    """For the ambients: south of the equator, the default summer is the cold season."""
    return [
        Message("Season '{name}' is months {months}.", name=season.name, months=months_text(season))
        for season in seasons
    ]


def recorded_ambients(study: Study, name: str) -> tuple[tuple[str, float], ...]:
    """For each season with temperatures, the mean over the years of its hottest month's high."""
    highs, found = _usual_highs(study, name), []
    for season in study.settings_of(name).seasons:
        if means := [highs[month] for month in season.months if month in highs]:
            found.append((str(season.name), round(max(means), 1)))
    return tuple(found)


def recorded_yearly_ambient(study: Study, name: str) -> float | None:
    """The weighted ambient of the twelve months' usual highs, or None if a month has none."""
    highs = list(_usual_highs(study, name).values())
    return round(weighted_ambient(np.array(highs)), 1) if len(highs) == 12 else None


def _usual_highs(study: Study, name: str) -> dict[int, float]:
    """By calendar month, from 1."""
    if (climate := study.underlying(name).climate) is None:
        return {}
    highs = climate.extremes[:, HEAT]
    known = {m + 1: highs[(climate.months % 12 == m) & np.isfinite(highs)] for m in range(12)}
    return {month: float(values.mean()) for month, values in known.items() if values.size}
