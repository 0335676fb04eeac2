"""The cause that each stored field belongs to, and the studies that lead from one to another."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

from forecasting.messages import Message
from forecasting.settings import MOST_YEARS, Settings
from forecasting.study.study import Assumptions, Study

# Both are in the order in which they are applied, except that `version` is measured first.
CAUSES = {
    "data": Message("Peaks"),
    "weather": Message("Weather"),
    "corrections": Message("Corrections"),
    "loads": Message("Block loads"),
    "transfers": Message("Transfers"),
    "end-uses": Message("End uses"),
    "forecast": Message("Forecast"),
    "version": Message("Version"),
}
RULES = {
    "ratings": Message("Ratings"),
    "standard": Message("Planning standard"),
    "prices": Message("Prices and options"),
    "date": Message("Planning date"),
}
NO_EFFECT, NESTED = "no effect", "field by field"

# Every stored field has one place. If it holds a load, `alignment.py` must convert it too.
PLACES: dict[type, dict[str, str]] = {
    Study: {
        "histories": "data",
        "supplement": "data",
        "network": "data",
        "weather": "weather",
        "transfers": "transfers",
        "past_transfers": "transfers",
        "end_uses": "end-uses",
        "criterion": "standard",
        "economics": "prices",
        "catalogue": "prices",
        "planning_date": "date",
        "settings": NESTED,
        "assumptions": NESTED,
        "name": NO_EFFECT,
        "notes": NO_EFFECT,
        "scenario_spread": NO_EFFECT,
        "earlier_model": NO_EFFECT,
        "earlier_pricing": NO_EFFECT,
        "read_choices": NO_EFFECT,
        "budget": NO_EFFECT,
        "own_forecasts": NO_EFFECT,
        "poe_range": NO_EFFECT,
        "summer_stated": NO_EFFECT,
        "approvals": NO_EFFECT,
    },
    Settings: {
        "warming": "weather",
        "method": "forecast",
        "years": "forecast",
        "seasons": "forecast",
        "first_month": "forecast",
        "growth": "forecast",
        "interval": "forecast",
        "seed": "forecast",
        "options": "forecast",
        "alone": "forecast",
    },
    Assumptions: {
        "closed": "data",
        "load_duration": "data",
        "load_shapes": "data",
        "edits": "corrections",
        "changes": "loads",
        "end_uses": "end-uses",
        "end_uses_off": "end-uses",
        "peak_days": "end-uses",
        "growth": "forecast",
        "seasons": "forecast",
        "override": "forecast",
        "ratings": "ratings",
        "alternatives": "prices",
        "notes": NO_EFFECT,
        "thermal": NO_EFFECT,  # a cyclic rating counts once it is adopted, under ratings
        "former_names": NO_EFFECT,
        "summed_names": NO_EFFECT,
    },
}


def steps_between(old: Study, new: Study) -> Iterator[tuple[str, Study]]:
    """Each cause or rule whose inputs differ, and the study once those inputs are `new`'s."""
    study = _with_connected_loads(old, new)
    if study is not old:
        yield "loads", study
    for step in (*CAUSES, *RULES):
        if (following := _taking(step, study, new)) is not study:
            yield step, (study := following)


def _differences(step: str, own: Any, other: Any) -> dict[str, Any]:
    places = PLACES[type(own)]
    names = (field.name for field in fields(own) if places.get(field.name) == step)
    return {
        name: getattr(other, name) for name in names if getattr(own, name) != getattr(other, name)
    }


def _taking(step: str, study: Study, new: Study) -> Study:
    changed, settings = _differences(step, study, new), study.settings
    if of_settings := _differences(step, settings, new.settings):
        changed["settings"] = replace(settings, **of_settings)
    said = {
        name: replace(study.of(name), **own)
        for name in new.site_names
        if (own := _differences(step, study.of(name), new.of(name)))
    }
    if said:
        changed["assumptions"] = {**study.assumptions, **said}
    if "histories" in changed:
        # Shorter data must still reach the years that the two plans share.
        if (lost := _end(study) - _end(new)) > 0:
            years = min(settings.years - (-lost // 12), MOST_YEARS)
            changed["settings"] = replace(settings, years=years)
        study = study.with_histories(new.histories)
    return replace(study, **changed) if changed else study


def _end(study: Study) -> int:
    return max(history.end for history in study.histories)


def _with_connected_loads(old: Study, new: Study) -> Study:
    """A load that connected in the new months goes in before them, or it would pass for growth."""
    said = {}
    for name in old.originals.keys() & new.originals.keys():
        months, before = range(old.originals[name].end, new.originals[name].end), old.of(name)
        connected = [
            load
            for load in new.of(name).changes
            if load.date in months and load not in before.changes
        ]
        if connected:
            restated = {load.name for load in connected}
            kept = [
                load
                for load in before.changes
                if load.name not in restated or load in new.of(name).changes
            ]
            said[name] = replace(before, changes=(*kept, *connected))
    return replace(old, assumptions={**old.assumptions, **said}) if said else old
