"""A fleet's ratings as a sheet that lists its substations: to fill in, and as it is filled in."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.ratings import amounts
from forecasting.inputs.reading.ratings.fields import BASIC_FIELDS
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import POWER, REAL_POWER, USUAL_POWER_FACTOR, needs_factor, unit_named
from forecasting.study.rating_fields import RATING_FIELDS
from forecasting.study.ratings import Rating
from forecasting.study.study import Study

SHEET_FIELDS = ("normal", "firm", "unit", "power_factor")
_HEADINGS = {name: described.heading or name for name, described in RATING_FIELDS.items()}
_PLAUSIBLE = 0.1, 30  # times the highest peak; too narrow to hold both 1.25 and 1250
_USUAL = 0.1, 5  # a capacity outside these is questioned
_MOST_TOLD_APART = 2


def ratings_template(study: Study, names: Iterable[str] | None = None) -> pd.DataFrame:
    """A table of a study's ratings, to fill in and give to `read_ratings`.

    Parameters
    ----------
    study : Study
    names : iterable of str, optional
        The substations to list. By default, all of them.

    Returns
    -------
    pandas.DataFrame
        A row for each rating, and a blank one for each unrated substation. There is a column for
        each field of `Rating`, and powers are in the row's ``unit``.
    """
    fields = list(RATING_FIELDS)
    rows: list[dict[str, Any]] = []
    for name in study.sites if names is None else names:
        own = {"substation": name, "unit": study.original(name).unit}
        for rating in study.of(name).ratings:
            cells = {field: getattr(rating, field) for field in fields}
            sizes = "+".join(f"{size:.15g}" for size in rating.transformers)
            # A lone 40 could be a count of transformers.
            cells["transformers"] = "1x" * (len(rating.transformers) == 1) + sizes
            rows.append(own | cells | {"unit": rating.unit or own["unit"]})
        rows += [own] * (not study.of(name).ratings)
    table = pd.DataFrame(rows, columns=["substation", *fields]).astype({"year": "Int64"})
    return table.rename(columns=_HEADINGS)


def latest_peak(history: PeakHistory) -> float:
    """The highest of the last twelve months that have any."""
    known = np.flatnonzero(np.isfinite(history.peaks))
    return float(np.nanmax(history.peaks[max(known[-1] - 11, 0) :])) if known.size else np.nan


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The one that cells entered together show, if they agree."""
    evidence = numbers.weigh(Cells.of([text.strip() for text in texts]))
    return None if evidence.point and evidence.comma else evidence.decimal


def with_typed_rating(
    study: Study, name: str, typed: Mapping[str, str], unit: str = "", decimal: str | None = None
) -> Study:
    """`typed` has texts for some `SHEET_FIELDS`, and the rest of the rating stays.

    `unit` is for a new rating that states none. `decimal` settles a number such as 1,250 where
    the substation's peaks do not.
    """
    history, held = study.original(name), study.of(name).ratings
    if len(held) > 1:
        raise InputError(Message("These ratings are detailed. Change them in their table."))
    old = held[0] if held else None
    texts = {
        field: "" if numbers.is_missing(x.strip()) else x.strip() for field, x in typed.items()
    }
    unit = _unit(texts, old, unit, history)
    values: dict[str, Any] = {field: getattr(old, field, None) for field in SHEET_FIELDS}
    values |= {"unit": unit, "transformers": old.transformers if old else ()}
    if amounts.is_list(texts.get("normal", "")):
        values["transformers"], texts["normal"] = amounts.transformer_sizes(texts["normal"])[0], ""
    for field in texts.keys() & {"normal", "firm"}:
        values[field] = _size(texts[field], _peak_in(unit, history), decimal)
    if "power_factor" in texts:
        factor = _size(texts["power_factor"].removesuffix("%").strip(), np.nan, decimal)
        values["power_factor"] = factor and amounts.fraction(factor, BASIC_FIELDS["power_factor"])
    if values["normal"] is None and values["firm"] is None and not values["transformers"]:
        return study.assuming(name, ratings=()) if old else study
    if values["power_factor"] is None and needs_factor(unit, history.unit):
        values["power_factor"] = USUAL_POWER_FACTOR
    rating = replace(old, **values) if old else Rating(**values)
    rating.convert(1, history.unit)  # refuses a unit that the peaks cannot be compared with
    return study.assuming(name, ratings=(rating,))


def _unit(texts: Mapping[str, str], old: Rating | None, usual: str, history: PeakHistory) -> str:
    """In its own cell, or after a capacity."""
    stated = {_unit_after(texts.get(field, "")) for field in ("normal", "firm")} - {""}
    if text := texts.get("unit"):
        stated.add(words.unit_alone(text) or unit_named(text))
    if len(stated) > 1:
        raise InputError(Message("Give both capacities in the unit of their row."))
    held = (old.unit or history.unit) if old and "unit" not in texts else usual or history.unit
    unit = next(iter(stated), held)
    kept = old and any(old.size(kind) for kind in ("normal", "firm") if kind not in texts)
    if unit != held and kept and "unit" not in texts:  # it would relabel the other capacity
        raise InputError(Message("Give both capacities in the unit of their row."))
    return unit


def _unit_after(text: str) -> str:
    if amounts.is_list(text):
        return amounts.transformer_sizes(text)[1]
    return words.unit_alone(numbers.suffix_of(text))


def _peak_in(unit: str, history: PeakHistory) -> float:
    """Roughly, as the power factor is left out."""
    scale = POWER[history.unit] / POWER[unit] if {unit, history.unit} <= POWER.keys() else 1
    return float(np.nanmax(history.peaks, initial=0)) * scale


def _is_plausible(size: float, peak: float) -> bool:
    return _PLAUSIBLE[0] * peak <= size <= _PLAUSIBLE[1] * peak


def _size(text: str, peak: float, decimal: str | None) -> float | None:
    if not text:
        return None
    bare = text.removesuffix(numbers.suffix_of(text)).strip()
    read = {mark: numbers.value_of(bare, mark) for mark in ("point", "comma")}
    sizes = {size for size in read.values() if np.isfinite(size)}
    if not sizes:
        raise InputError(Message("'{text}' is not a number like 12.5.", text=text[:60]))
    if len(likely := {size for size in sizes if _is_plausible(size, peak)} or sizes) == 1:
        return likely.pop()
    if decimal:
        return read[decimal]
    raise InputError(
        Message(
            "'{text}' may be {small:g} or {large:g}. Write it with no thousands separator, or "
            "with a fourth decimal.",
            text=text,
            small=min(sizes),
            large=max(sizes),
        )
    )


def with_rating_unit(study: Study, old: str, new: str) -> Study:
    """Ratings in unit `old` are said to be in `new`. Nothing is converted."""
    assumptions = dict(study.assumptions)
    for name, history in study.sites.items():
        held = study.of(name).ratings
        ratings = tuple(
            replace(rating, unit=new) if (rating.unit or history.unit) == old else rating
            for rating in held
        )
        if ratings != held:
            assumptions[name] = replace(study.of(name), ratings=ratings)
    return with_usual_factor(replace(study, assumptions=assumptions))


def lacking_factor(study: Study) -> list[str]:
    """The substations with a rating that cannot be set against their peaks without one."""
    return [
        name
        for name, history in study.sites.items()
        if any(_lacks_factor(rating, history) for rating in study.of(name).ratings)
    ]


def _lacks_factor(rating: Rating, history: PeakHistory) -> bool:
    return rating.power_factor is None and needs_factor(rating.unit, history.unit)


def with_usual_factor(study: Study) -> Study:
    assumptions = dict(study.assumptions)
    for name in lacking_factor(study):
        ratings = tuple(
            replace(rating, power_factor=USUAL_POWER_FACTOR)
            if _lacks_factor(rating, study.original(name))
            else rating
            for rating in study.of(name).ratings
        )
        assumptions[name] = replace(study.of(name), ratings=ratings)
    return replace(study, assumptions=assumptions)


def scale_warnings(study: Study, names: Collection[str] | None = None) -> tuple[Message, ...]:
    """Of capacities so far from their peaks that a unit or a decimal mark may be wrong."""
    far = {
        name: found
        for name, history in study.sites.items()
        if (names is None or name in names) and not study.of(name).closed
        if (found := out_of_scale(study.of(name).ratings, history))
    }
    if len(far) <= _MOST_TOLD_APART:
        return tuple(far.values())
    text = Message(
        "The capacity is far from the peaks at {names}. Check its unit and decimal mark.",
        names=listing(far),
    )
    return (text,)


def out_of_scale(ratings: Iterable[Rating], history: PeakHistory) -> Message | None:
    for rating in ratings:
        size = rating.size("normal") or rating.size("firm")
        peak = _peak_in(rating.unit, history)
        if needs_factor(rating.unit, history.unit):
            peak *= (rating.power_factor or 1) ** (1 if rating.unit in REAL_POWER else -1)
        if size and peak > 0 and not _USUAL[0] <= size / peak <= _USUAL[1]:
            return Message(
                "A capacity of {name}, {size:g} {unit}, is {times:g} times its highest peak. "
                "Check its unit and decimal mark.",
                name=history.substation,
                size=size,
                unit=rating.unit or history.unit,
                times=float(f"{size / peak:.2g}"),
            )
    return None
