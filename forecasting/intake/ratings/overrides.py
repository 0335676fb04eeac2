"""New rating values laid over a study's ratings: what they do not name stays as it was."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import FitError, InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import convert_power, needs_factor, unit_named
from forecasting.risk.schedule import ratings_in_force
from forecasting.study.rating_fields import OPTIONAL_FIELDS, RATING_FIELDS
from forecasting.study.ratings import Rating


def _leading(ratings: Sequence[Rating]) -> Rating:
    """The one that lends its unit and power factor, whatever the order of the rows."""
    return min(ratings, key=lambda r: (r.year or -1, r.seasonal, r.power_factor or 2, r.unit))


def overridden(
    ratings: Sequence[Rating],
    history: PeakHistory,
    year: int,
    normal: float | None = None,
    firm: float | None = None,
    unit: str = "",
    power_factor: float | None = None,
    transformers: tuple[float, ...] = (),
    **optional: Any,
) -> tuple[Rating, ...]:
    """Capacities go to the ratings in force in `year`, and leave later upgrades alone.

    `unit` is that of the capacities given; with none given, it relabels every rating.
    `optional` has values for any of `OPTIONAL_FIELDS`.
    """
    more: dict[str, Any] = {"transformers": transformers, **optional}
    if not ratings:
        return (Rating(normal, firm, unit, power_factor, **more),)
    factored = [
        replace(rating, power_factor=power_factor or rating.power_factor) for rating in ratings
    ]
    today = ratings_in_force(factored, year)
    if normal is not None or firm is not None or transformers:
        new = Rating(normal, firm, unit or _leading(today).unit, power_factor, **more)
        return tuple(
            _over(rating, new, history) if rating in today else rating for rating in factored
        )
    if not optional:
        return tuple(replace(rating, unit=unit or rating.unit) for rating in factored)
    return tuple(
        _with_optional(rating, optional, unit, history) if rating in today else rating
        for rating in factored
    )


def filled(
    ratings: Sequence[Rating],
    history: PeakHistory,
    year: int,
    unit: str = "",
    power_factor: float | None = None,
    transformers: tuple[float, ...] = (),
    **optional: Any,
) -> tuple[Rating, ...]:
    """As `overridden`, but for a whole fleet: what a substation's ratings give already stays."""
    if not ratings and not transformers:
        return ()
    if not ratings:
        return overridden(
            (), history, year, None, None, unit, power_factor, transformers, **optional
        )
    ratings = [
        replace(rating, power_factor=rating.power_factor or power_factor) for rating in ratings
    ]
    today = ratings_in_force(ratings, year)
    listed = any(rating.transformers for rating in today)
    lacking = {
        name: value
        for name, value in optional.items()
        if all(getattr(rating, name) is None for rating in today)
    }

    def completed(rating: Rating) -> Rating:
        rating = _with_optional(rating, lacking, unit, history)
        if listed or not transformers:
            return rating
        sizes = tuple(_in_unit_of(rating, size, unit, history) for size in transformers)
        if rating.firm is None and rating.normal and sum(sizes) - max(sizes) > rating.normal:
            rating = replace(rating, firm=rating.normal)
        elif rating.normal is None and rating.firm and rating.firm > sum(sizes):
            rating = replace(rating, normal=rating.firm)
        return replace(rating, transformers=sizes)

    return tuple(completed(rating) if rating in today else rating for rating in ratings)


def _with_optional(
    rating: Rating, values: Mapping[str, Any], unit: str, history: PeakHistory
) -> Rating:
    converted: dict[str, Any] = {
        name: _in_unit_of(rating, value, unit, history)
        for name, value in values.items()
        if RATING_FIELDS[name].holds == "power"
    }
    return replace(rating, **{**values, **converted})


def _in_unit_of(rating: Rating, size: float, unit: str, history: PeakHistory) -> float:
    return convert_power(
        size, unit and unit_named(unit), rating.unit or history.unit, rating.power_factor
    )


def _over(old: Rating, new: Rating, history: PeakHistory) -> Rating:
    """In the old rating's unit, so that the values which stay keep their meaning."""
    factor = new.power_factor or old.power_factor
    if new.unit and factor is None and _replaces_every_power(old, new):
        old = replace(old, unit=new.unit)

    def size(value: float | None, kept: float | None) -> float | None:
        if value is None:
            return kept
        return convert_power(value, new.unit, old.unit or history.unit, factor)

    if not new.unit:
        new = replace(new, unit=old.unit)
    if new.transformers:  # they give both capacities anew
        sizes = tuple(size(listed, None) or listed for listed in new.transformers)
        old = replace(old, normal=None, firm=None, transformers=sizes)
    normal, firm = size(new.normal, old.normal), size(new.firm, old.firm)
    inputs: dict[str, Any] = {
        described.name: size(value, None) if described.holds == "power" else value
        for described in OPTIONAL_FIELDS
        if (value := getattr(new, described.name)) is not None
    }
    try:
        return replace(old, normal=normal, firm=firm, power_factor=factor, **inputs)
    except InputError as error:
        raise FitError(
            Message(
                "The new rating of {name} would leave its firm capacity above its normal one. "
                "Give both.",
                name=history.substation,
            )
        ) from error


def _replaces_every_power(old: Rating, new: Rating) -> bool:
    """Then MW can take the place of MVA, or the reverse, with no power factor."""
    if not needs_factor(new.unit, old.unit) or (old.transformers and not new.transformers):
        return False
    powers = (name for name, described in RATING_FIELDS.items() if described.holds == "power")
    return all(getattr(old, name) is None or new.value(name) is not None for name in powers)


def merged(
    old: Sequence[Rating], new: Sequence[Rating], history: PeakHistory, columns: Collection[str]
) -> tuple[Rating, ...]:
    """A file's rows over a study's ratings. `columns` are the fields that the file has.

    A file with years gives the whole schedule, and one with seasons gives every season.
    """
    if not (old and new):
        return tuple(new or old)
    today, rows, used = ratings_in_force(old, history.end // 12), [], []
    for row in new:
        dated = today if row.year is None else [rating for rating in old if rating.year == row.year]
        like = [
            rating for rating in dated if "season" not in columns or _season(rating) == _season(row)
        ]
        used += like
        rows += [_over(rating, row, history) for rating in like] or [
            _completed(row, dated, _leading(today))
        ]
    named_years = {row.year for row in new}

    def replaced(rating: Rating) -> bool:
        if rating not in today:
            return "year" in columns
        return None in named_years and rating.seasonal

    return (*(rating for rating in old if rating not in used and not replaced(rating)), *rows)


def _season(rating: Rating) -> str:
    return season_key(rating.season)


def _completed(row: Rating, dated: Sequence[Rating], like: Rating) -> Rating:
    """A row for a new season or year takes the study's unit and power factor if it has none."""
    row = replace(
        row, unit=row.unit or like.unit, power_factor=row.power_factor or like.power_factor
    )
    seasonal = [rating for rating in dated if rating.seasonal and rating.unit == row.unit]
    firms = [firm for rating in seasonal if (firm := rating.size("firm")) is not None]
    # The seasons go, but not their firm rating.
    if row.size("firm") is None and firms and not row.seasonal:
        return replace(row, firm=min(*firms, row.normal or min(firms)))
    return row
