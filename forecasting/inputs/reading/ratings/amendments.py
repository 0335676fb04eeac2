"""Rows that change a field from a year or in a season, and leave the capacities as they are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from forecasting.inputs.reading.ratings.entries import Entry
from forecasting.inputs.reading.ratings.fields import Fields
from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import InputError, Message
from forecasting.peaks.units import convert_power

_NEEDS_CAPACITY = Message(
    "This row has no capacity, and the other rows do not settle which one holds. Repeat the "
    "capacity in it."
)


def amended(ratings: Sequence[Any], entry: Entry, fields: Fields) -> tuple[Any, ...]:
    """One substation's ratings with a row that has no capacity. It takes those in force."""
    begun = [rating for rating in ratings if (rating.year or 0) <= (entry.year or 0)]
    latest = max((rating.year or 0 for rating in begun), default=None)
    in_force = {season_key(r.season): r for r in begun if (r.year or 0) == latest}
    if season := season_key(entry.season):
        bases = [in_force[key] for key in (season, "") if key in in_force][:1]
    else:
        complete = "" in in_force or all(season_key(r.season) in in_force for r in begun)
        bases = list(in_force.values()) if complete else []
    if not bases:
        raise InputError(_NEEDS_CAPACITY)
    kept = list(ratings)
    for base in bases:
        values = _in_unit_of(base, entry, fields)
        if base.year == entry.year and season in ("", season_key(base.season)):
            if any(getattr(base, name) not in (None, value) for name, value in values.items()):
                raise InputError(_NEEDS_CAPACITY)
            kept[kept.index(base)] = replace(base, **values)
        else:  # any other field that it repeated could undo a later row's
            blanks = dict.fromkeys(fields.optional.keys() - {"power_factor"})
            slot = {"year": entry.year, "season": entry.season or base.season}
            kept.append(replace(base, **(blanks | slot | values)))
    return tuple(kept)


def _in_unit_of(base: Any, entry: Entry, fields: Fields) -> dict[str, Any]:
    values = dict(entry.values)
    unit, factor = values.pop("unit", ""), values.get("power_factor", base.power_factor)
    return {
        name: convert_power(value, unit, base.unit, factor)
        if fields[name].holds == "power"
        else value
        for name, value in values.items()
    }
