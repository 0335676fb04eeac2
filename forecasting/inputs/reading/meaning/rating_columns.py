"""Ratings that stand in a file of peaks. They are neither loads nor drivers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.ratings.fields import NAMED, PLAINLY_RATED
from forecasting.inputs.reading.ratings.headings import heading_of
from forecasting.numerics.arrays import Array

_KINDS = ("normal", "firm", "power_factor")
_POWER = frozenset({"power", "potencia"})


@dataclass(frozen=True)
class StatedRating:
    """A substation's latest `normal` or `firm` capacity, or its `power_factor`, as `kind` says.

    A blank `unit` is that of the peaks, and a blank `season` is the whole year.
    """

    kind: str
    value: float
    unit: str
    season: str
    column: str


@dataclass(frozen=True)
class RatingColumn:
    """One substation's cells of a column, with their times in the terms of its loads' times."""

    column: str
    kind: str
    unit: str
    season: str
    time: Array
    values: Array


def rating_kind(column: str, owner: str = "") -> str:
    """Empty unless the heading is a rating and no more: spare or solar capacity is not one."""
    heading = heading_of(column, owner)
    if heading.role not in _KINDS or heading.sure != NAMED:
        return ""
    if heading.seasons not in ((), (parse_period(column).season,)):
        return ""  # the peaks have no wet or dry season to set it against
    # Among loads, a bare "N" or "Segura" may be a substation.
    plain = heading.said & PLAINLY_RATED or (heading.said & _POWER and heading.role == "firm")
    return heading.role if plain or heading.role == "power_factor" else ""


def ratings_by_owner(columns: Iterable[str], owners: Sequence[str]) -> dict[str, dict[str, str]]:
    """Each owner's rating columns and their kinds. Among several owners, a column must name one."""
    found: dict[str, dict[str, str]] = {owner: {} for owner in owners}
    for column in columns:
        if words.says(column, PLAINLY_RATED | _POWER | {"n"}) or rating_kind(column):
            said = set(words.words(column))
            for owner in owners:
                whose = len(owners) == 1 or set(words.words(owner)) <= said
                if whose and (kind := rating_kind(column, owner)):
                    found[owner][column] = kind
    return found


def latest_ratings(columns: Iterable[RatingColumn], until: int) -> tuple[StatedRating, ...]:
    """The last of each kind and season up to the last peak; a later one is not yet built.

    Where two columns of one kind disagree, the lower is the safe one.
    """
    best: dict[tuple[str, str], tuple[tuple[float, ...], StatedRating]] = {}
    for rating in columns:
        known = np.flatnonzero(~np.isnan(rating.values))
        if not known.size:
            continue
        time, values = rating.time[known], rating.values[known]
        keys = (values, np.abs(time - until), time > until)
        at = np.lexsort(keys)[0]
        rank = tuple(float(key[at]) for key in reversed(keys))
        if (rating.kind, rating.season) not in best or rank < best[rating.kind, rating.season][0]:
            stated = StatedRating(
                rating.kind, float(values[at]), rating.unit, rating.season, rating.column
            )
            best[rating.kind, rating.season] = rank, stated
    return tuple(stated for _, (_, stated) in sorted(best.items()))
