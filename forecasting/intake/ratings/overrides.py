"""New rating values laid over a study's ratings: what they do not name stays as it was."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import FitError, InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import convert_power, unit_named
from forecasting.study.rating_fields import ENERGY_FIELDS
from forecasting.study.ratings import Rating


def _today(ratings: Sequence[Rating], year: int) -> list[Rating]:
    """Those that have begun by `year`, or else the first, which stand in for them."""
    first = min((one.year or -1 for one in ratings), default=-1)
    return [one for one in ratings if (one.year or -1) <= max(first, year)]


def overridden(
    ratings: Sequence[Rating],
    history: PeakHistory,
    year: int,
    normal: float | None = None,
    firm: float | None = None,
    unit: str = "",
    power_factor: float | None = None,
    transformers: tuple[float, ...] = (),
    transfer_capacity: float | None = None,
) -> tuple[Rating, ...]:
    """Capacities go to the ratings in force in `year`, and leave later upgrades alone.

    `unit` is that of the capacities given; with none given, it relabels every rating.
    """
    more: dict[str, Any] = {"transformers": transformers, "transfer_capacity": transfer_capacity}
    if not ratings:
        return (Rating(normal, firm, unit, power_factor, **more),)
    factored = [replace(one, power_factor=power_factor or one.power_factor) for one in ratings]
    today = _today(factored, year)
    if normal is not None or firm is not None or transformers:
        new = Rating(normal, firm, unit or today[0].unit, power_factor, **more)
        return tuple(_over(one, new, history) if one in today else one for one in factored)
    if transfer_capacity is None:
        return tuple(replace(one, unit=unit or one.unit) for one in factored)
    return tuple(
        replace(one, transfer_capacity=_in_unit_of(one, transfer_capacity, unit, history))
        if one in today
        else one
        for one in factored
    )


def filled(
    ratings: Sequence[Rating],
    history: PeakHistory,
    year: int,
    unit: str = "",
    power_factor: float | None = None,
    transformers: tuple[float, ...] = (),
    transfer_capacity: float | None = None,
) -> tuple[Rating, ...]:
    """As `overridden`, but for a whole fleet: what a substation's ratings give already stays."""
    if not ratings and not transformers:
        return ()
    if not ratings:
        return overridden(
            (), history, year, None, None, unit, power_factor, transformers, transfer_capacity
        )
    ratings = [replace(one, power_factor=one.power_factor or power_factor) for one in ratings]
    today = _today(ratings, year)
    listed = any(one.transformers for one in today)
    tied = any(one.transfer_capacity is not None for one in today)

    def completed(one: Rating) -> Rating:
        if transfer_capacity is not None and not tied:
            one = replace(one, transfer_capacity=_in_unit_of(one, transfer_capacity, unit, history))
        if listed or not transformers:
            return one
        sizes = tuple(_in_unit_of(one, size, unit, history) for size in transformers)
        if one.firm is None and one.normal and sum(sizes) - max(sizes) > one.normal:
            one = replace(one, firm=one.normal)
        elif one.normal is None and one.firm and one.firm > sum(sizes):
            one = replace(one, normal=one.firm)
        return replace(one, transformers=sizes)

    return tuple(completed(one) if one in today else one for one in ratings)


def _in_unit_of(rating: Rating, size: float, unit: str, history: PeakHistory) -> float:
    return convert_power(
        size, unit and unit_named(unit), rating.unit or history.unit, rating.power_factor
    )


def _over(old: Rating, new: Rating, history: PeakHistory) -> Rating:
    """In the old rating's unit, so that the values which stay keep their meaning."""
    factor = new.power_factor or old.power_factor

    def size(value: float | None, kept: float | None) -> float | None:
        if value is None:
            return kept
        return convert_power(value, new.unit, old.unit or history.unit, factor)

    if not new.unit:
        new = replace(new, unit=old.unit)
    if new.transformers:  # they give both capacities anew
        sizes = tuple(size(one, None) or one for one in new.transformers)
        old = replace(old, normal=None, firm=None, transformers=sizes)
    normal, firm = size(new.normal, old.normal), size(new.firm, old.firm)
    inputs = {name: value for name in ENERGY_FIELDS if (value := getattr(new, name)) is not None}
    inputs["transfer_capacity"] = size(new.transfer_capacity, old.transfer_capacity)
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


def merged(
    old: Sequence[Rating], new: Sequence[Rating], history: PeakHistory, columns: Collection[str]
) -> tuple[Rating, ...]:
    """A file's rows over a study's ratings. `columns` are the fields that the file has.

    A file with years gives the whole schedule, and one with seasons gives every season.
    """
    if not (old and new):
        return tuple(new or old)
    today, rows, used = _today(old, history.end // 12), [], []
    for row in new:
        dated = today if row.year is None else [one for one in old if one.year == row.year]
        like = [one for one in dated if "season" not in columns or _season(one) == _season(row)]
        used += like
        rows += [_over(one, row, history) for one in like] or [_completed(row, dated, today[0])]
    named_years = {row.year for row in new}

    def replaced(one: Rating) -> bool:
        if one not in today:
            return "year" in columns
        return None in named_years and one.seasonal

    return (*(one for one in old if one not in used and not replaced(one)), *rows)


def _season(rating: Rating) -> str:
    return season_key(rating.season)


def _completed(row: Rating, dated: Sequence[Rating], like: Rating) -> Rating:
    """A row for a new season or year takes the study's unit and power factor if it has none."""
    row = replace(
        row, unit=row.unit or like.unit, power_factor=row.power_factor or like.power_factor
    )
    seasonal = [one for one in dated if one.seasonal and one.unit == row.unit]
    firms = [firm for one in seasonal if (firm := one.size("firm")) is not None]
    # The seasons go, but not their firm rating.
    if row.size("firm") is None and firms and not row.seasonal:
        return replace(row, firm=min(*firms, row.normal or min(firms)))
    return row
