"""Making a cyclic rating the substation's rating for today."""

from dataclasses import replace
from typing import Any

from forecasting.messages import Message
from forecasting.peaks.history import year_label
from forecasting.risk.cyclic.site import begun_ratings, in_mva
from forecasting.risk.cyclic.station import CyclicRating, SeasonRating, cyclic_rating
from forecasting.risk.schedule import season_named
from forecasting.study.rating_fields import OPTIONAL_FIELDS, RATING_FIELDS
from forecasting.study.ratings import Rating
from forecasting.study.study import Study
from forecasting.study.thermal import Thermal


def adopting_cyclic_rating(study: Study, name: str) -> Study:
    """Replace today's normal and firm ratings with the cyclic ones. Other years' ratings stay.

    The nameplates and power factor move into the new ratings. The next cyclic rating starts from
    them again, so adopting twice changes nothing.

    Parameters
    ----------
    study : Study
    name : str
        The substation.

    Returns
    -------
    Study
        A copy in which the substation's ratings for today are those of `cyclic_rating`, in MVA.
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
        in_mva(rating.normal, rating.unit or unit, rating.power_factor or factor)
        for rating in _todays(study, name)
        if rating.normal
    ]
    if typed and min(typed) < 0.99 * sum(cyclic.plant.nameplates) and not is_adopted(study, cyclic):
        warnings.append(
            Message(
                "Today's rating is below the nameplates. If other equipment sets it, "
                "the cyclic rating should not replace it."
            )
        )
    if later := [rating.year for rating in _later(study, name) if rating.year]:
        warnings.append(
            Message(
                "The ratings from {year} on stay as they were entered, with no cyclic allowance.",
                year=year_label(min(later), study.settings_of(name).first_month),
            )
        )
    return warnings


def _todays(study: Study, name: str) -> list[Rating]:
    begun = begun_ratings(study, name)
    return [rating for rating in begun if rating.year == begun[-1].year]


def _later(study: Study, name: str) -> list[Rating]:
    begun = begun_ratings(study, name)
    return [rating for rating in study.of(name).ratings if rating not in begun]


def _ratings_with(study: Study, cyclic: CyclicRating) -> tuple[Rating, ...]:
    name = cyclic.substation
    todays = _todays(study, name)
    adopted = [_rating(study, cyclic, season, todays) for season in cyclic.seasons]
    if len(alike := {replace(rating, season="") for rating in adopted}) == 1:
        adopted = list(alike)
    earlier = [rating for rating in begun_ratings(study, name) if rating not in todays]
    return (*earlier, *adopted, *_later(study, name))


def _rating(
    study: Study, cyclic: CyclicRating, rated: SeasonRating, todays: list[Rating]
) -> Rating:
    """Whatever else today's ratings say of the season, such as its power factor, is carried on."""
    name, plant = cyclic.substation, cyclic.plant
    unit, seasons = study.original(name).unit, study.settings_of(name).seasons
    typed_factor = (study.of(name).thermal or Thermal()).power_factor
    kept: dict[str, Any] = {"power_factor": plant.power_factor}
    months = set(rated.season.months)
    covering = [old for old in todays if months <= set(season_named(old.season, seasons).months)]
    for described in (RATING_FIELDS["power_factor"], *OPTIONAL_FIELDS):
        giving = [old for old in covering if getattr(old, described.name) is not None]
        values = []
        for old in [old for old in giving if old.seasonal] or giving:
            value = getattr(old, described.name)
            factor = typed_factor or old.power_factor or plant.power_factor
            is_power = described.holds == "power"
            values.append(in_mva(value, old.unit or unit, factor) if is_power else value)
        if values:
            kept[described.name] = described.most_cautious(values)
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
