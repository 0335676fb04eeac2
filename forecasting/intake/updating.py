"""What a newer file brings beside its peaks: readings and ratings, under the study's names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from forecasting.horizon import planning_year
from forecasting.inputs import Reading
from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.intake.ratings.stated import with_stated_ratings
from forecasting.messages import InputError
from forecasting.peaks.units import convert_power
from forecasting.risk.schedule import ratings_in_force, schedule_over
from forecasting.study.ratings import Rating, zero_firm_alone
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

Value = TypeVar("Value")


class ChangedRatings(NamedTuple):
    """Those that hold `today`, those that the file has `stated`, and all of them once `taken`."""

    today: tuple[Rating, ...]
    stated: tuple[Rating, ...]
    taken: tuple[Rating, ...]


def under_study_names(study: Study, reading: Reading) -> Reading:
    """Its readings and ratings. `merge_histories` matches the peaks."""
    known = current_names(study)

    def renamed(by_name: Mapping[str, Value]) -> dict[str, Value]:
        former = {
            known[name]: value
            for name, value in by_name.items()
            if name in known and name in study.of(known[name]).former_names
        }
        return former | {n: value for n, value in by_name.items() if known.get(n, n) == n}

    detail = renamed(reading.detail)
    whole = {name: frame for name, frame in detail.items() if not study.of(name).summed_names}
    return replace(reading, detail=whole, ratings=renamed(reading.ratings))


def changed_ratings(study: Study, reading: Reading) -> dict[str, ChangedRatings]:
    """The rated substations to which a file of peaks gives other capacities than today's."""
    unrated = {name: replace(own, ratings=()) for name, own in study.assumptions.items()}
    as_filed, _ = with_stated_ratings(replace(study, assumptions=unrated), reading)
    changed = {}
    for name in (name for name in reading.ratings if name in study.originals):
        held, stated = study.of(name).ratings, as_filed.of(name).ratings
        if not (held and stated) or zero_firm_alone(held) or zero_firm_alone(stated):
            continue
        year = planning_year(study.original(name).end, study.settings_of(name).first_month)
        taken = _taken(held, stated, year)
        if not _same_capacities(study, name, year, held, taken):
            changed[name] = ChangedRatings(tuple(ratings_in_force(held, year)), stated, taken)
    return changed


def settled(study: Study, reading: Reading) -> Reading:
    """Without the ratings that only repeat the study's in another form."""
    changed = changed_ratings(study, reading)
    news = {
        name: stated
        for name, stated in reading.ratings.items()
        if name in changed or not (held := study.of(name).ratings) or zero_firm_alone(held)
    }
    return replace(reading, ratings=news)


def taking_ratings(study: Study, reading: Reading) -> Study:
    """With the file's capacities as today's. Later upgrades and the ratings' other fields stay."""
    taken = {
        name: replace(study.of(name), ratings=change.taken)
        for name, change in changed_ratings(study, reading).items()
    }
    return replace(study, assumptions={**study.assumptions, **taken})


def _taken(held: tuple[Rating, ...], stated: tuple[Rating, ...], year: int) -> tuple[Rating, ...]:
    """Undated rows of the same seasons are corrected. Any others are overridden from `year`."""
    today = ratings_in_force(held, year)
    seasons = [sorted(season_key(row.season) for row in rows) for rows in (today, stated)]
    date = None if seasons[0] == seasons[1] and not any(row.year for row in today) else year
    rows = list(held)
    for new in stated:
        slots = [(row.year, season_key(row.season)) for row in rows]
        if (slot := (date, season_key(new.season))) in slots:
            rows[slots.index(slot)] = _corrected(rows[slots.index(slot)], new)
        else:
            rows.append(replace(new, year=date))
    return tuple(rows)


def _corrected(old: Rating, new: Rating) -> Rating:
    factor = new.power_factor or old.power_factor

    def size(given: float | None, held: float | None) -> float | None:
        return held if given is None else round(convert_power(given, new.unit, old.unit, factor), 9)

    try:
        normal, firm = size(new.normal, old.normal), size(new.firm, old.firm)
        return replace(old, normal=normal, firm=firm, power_factor=factor)
    except InputError:  # what the file leaves out no longer fits what it gives
        return replace(new, year=old.year)


def _same_capacities(
    study: Study, name: str, year: int, held: tuple[Rating, ...], taken: tuple[Rating, ...]
) -> bool:
    history, settings = study.original(name), study.settings_of(name)
    try:
        old, new = (schedule_over([year], rows, history, settings) for rows in (held, taken))
        return bool(np.allclose([old.normal, old.firm], [new.normal, new.firm], rtol=1e-6))
    except InputError:
        return held == taken
