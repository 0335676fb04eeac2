"""Making a cyclic rating the substation's rating for today."""

from dataclasses import asdict, replace
from typing import Any

from forecasting.messages import Message
from forecasting.peaks.history import year_label
from forecasting.risk.cyclic.site import in_mva, ratings_in_force
from forecasting.risk.cyclic.station import CyclicRating, SeasonRating, cyclic_rating
from forecasting.risk.schedule import season_named
from forecasting.study.ratings import Rating
from forecasting.study.study import Study
from forecasting.study.thermal import Thermal


def adopting_cyclic_rating(study: Study, name: str) -> Study:
    """With today's normal and firm ratings replaced by the cyclic ones. Other years' stay.

    The nameplates and power factor move into the new ratings. The next cyclic rating starts from
    them again, so adopting twice changes nothing.
    """
    thermal = replace(study.of(name).thermal or Thermal(), nameplates=(), power_factor=None)
    ratings = _ratings_with(study, cyclic_rating(study, name))
    return study.assuming(name, ratings=ratings, thermal=thermal)


def is_adopted(study: Study, cyclic: CyclicRating) -> bool:
    return set(_ratings_with(study, cyclic)) == set(study.of(cyclic.substation).ratings)


def adoption_warnings(study: Study, cyclic: CyclicRating) -> list[Message]:
    name, warnings = cyclic.substation, []
    unit, factor = study.original(name).unit, cyclic.plant.power_factor
    typed = [
        in_mva(one.normal, one.unit or unit, one.power_factor or factor)
        for one in _todays(study, name)
        if one.normal
    ]
    if typed and min(typed) < 0.99 * sum(cyclic.plant.nameplates) and not is_adopted(study, cyclic):
        warnings.append(
            Message(
                "Today's rating is below the nameplates. If other equipment sets it, "
                "the cyclic rating should not replace it."
            )
        )
    if later := [one.year for one in _later(study, name) if one.year]:
        warnings.append(
            Message(
                "The ratings from {year} on stay as they were entered, with no cyclic allowance.",
                year=year_label(min(later), study.settings_of(name).first_month),
            )
        )
    return warnings


def _todays(study: Study, name: str) -> list[Rating]:
    begun = ratings_in_force(study, name)
    return [one for one in begun if one.year == begun[-1].year]


def _later(study: Study, name: str) -> list[Rating]:
    begun = ratings_in_force(study, name)
    return [one for one in study.of(name).ratings if one not in begun]


def _ratings_with(study: Study, cyclic: CyclicRating) -> tuple[Rating, ...]:
    name = cyclic.substation
    todays = _todays(study, name)
    adopted = [_rating(study, cyclic, season, todays) for season in cyclic.seasons]
    if len(alike := {replace(one, season="") for one in adopted}) == 1:
        adopted = list(alike)
    earlier = [one for one in ratings_in_force(study, name) if one not in todays]
    return (*earlier, *adopted, *_later(study, name))


def _rating(
    study: Study, cyclic: CyclicRating, rated: SeasonRating, todays: list[Rating]
) -> Rating:
    """Whatever else today's ratings say of the season, such as its power factor, is carried on."""
    name, plant = cyclic.substation, cyclic.plant
    unit, seasons = study.original(name).unit, study.settings_of(name).seasons
    typed_factor = (study.of(name).thermal or Thermal()).power_factor
    kept: dict[str, Any] = {"power_factor": plant.power_factor}
    for old in todays:
        if set(rated.season.months) <= set(season_named(old.season, seasons).months):
            said = {field: value for field, value in asdict(old).items() if value is not None}
            if transfer := said.get("transfer_capacity"):
                factor = typed_factor or old.power_factor or plant.power_factor
                said["transfer_capacity"] = in_mva(transfer, old.unit or unit, factor)
            kept |= said
    kept |= {
        "normal": rated.capacity,
        "firm": rated.firm,
        "unit": "MVA" if unit else "",
        "power_factor": typed_factor or kept["power_factor"],
        "season": str(rated.season.name),
        "year": todays[-1].year if todays else None,
        "transformers": plant.nameplates,
    }
    return Rating(**kept)
