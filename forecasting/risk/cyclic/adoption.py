"""The switch that puts a cyclic rating in the place of today's ratings."""

from dataclasses import replace
from math import isclose
from typing import Any

from forecasting.messages import InputError, Message
from forecasting.peaks.history import year_label
from forecasting.risk.cyclic.site import begun_ratings, in_mva
from forecasting.risk.cyclic.station import CyclicRating, SeasonRating, cyclic_rating
from forecasting.risk.schedule import season_named
from forecasting.study.rating_fields import OPTIONAL_FIELDS, RATING_FIELDS
from forecasting.study.ratings import Rating
from forecasting.study.study import Study
from forecasting.study.thermal import Thermal


def adopting_cyclic_rating(study: Study, name: str, *, adopted: bool = True) -> Study:
    """Switch a substation's cyclic rating on or off.

    While it is on, `Study.case` has the cyclic normal and firm capacities in place of today's, and
    they follow any change of the inputs. The ratings that were entered stay as they are, and other
    years' ratings still hold. A substation with no rating gets its nameplates as one.

    Parameters
    ----------
    study : Study
    name : str
        The substation.
    adopted : bool, default True
        False goes back to the ratings that were entered.

    Returns
    -------
    Study
        A copy with the switch set.

    Raises
    ------
    InputError
        If it is switched on, and `cyclic_rating` cannot be worked out.
    """
    own = study.of(name)
    if not adopted and own.thermal is None:
        return study
    if adopted:
        plant = cyclic_rating(study, name).plant
        if not own.ratings:
            unit = "MVA" if study.original(name).unit else ""
            nameplate = Rating(None, None, unit, plant.power_factor, transformers=plant.nameplates)
            study = study.assuming(name, ratings=(nameplate,))
    return study.assuming(name, thermal=replace(own.thermal or Thermal(), adopted=adopted))


def is_adopted(study: Study, name: str) -> bool:
    thermal = study.of(name).thermal
    return thermal is not None and thermal.adopted


def ratings_in_use(study: Study, name: str) -> tuple[tuple[Rating, ...], tuple[Message, ...]]:
    """The rows from which a case's schedule is made, and any cautions about them."""
    entered = study.of(name).ratings
    if not (entered and is_adopted(study, name)):
        return entered, ()
    try:
        cyclic = cyclic_rating(study, name)
        return _ratings_with(study, cyclic), _outdated(study, cyclic)
    except InputError as error:  # the case must still open, so that this can be mended
        text = Message(
            "The adopted cyclic rating cannot be worked out, so the ratings that were entered "
            "are used. {problem}",
            problem=error.message,
        )
        return entered, (text,)


def _outdated(study: Study, cyclic: CyclicRating) -> tuple[Message, ...]:
    """As when an upgrade has come into service since the nameplates were typed."""
    name, plant = cyclic.substation, cyclic.plant
    unit = study.original(name).unit
    totals = [
        in_mva(sum(own.transformers), own.unit or unit, own.power_factor or plant.power_factor)
        for own in _todays(study, name)
        if own.transformers
    ]
    if not totals or any(isclose(total, sum(plant.nameplates), rel_tol=0.1) for total in totals):
        return ()
    text = Message(
        "The adopted cyclic rating is for {nameplates:g} MVA of nameplate, but today's rating "
        "lists {listed:,.1f} MVA of transformers. Correct the nameplates, or switch it off.",
        nameplates=sum(plant.nameplates),
        listed=totals[0],
    )
    return (text,)


def adoption_warnings(study: Study, cyclic: CyclicRating) -> list[Message]:
    name, warnings = cyclic.substation, []
    unit, factor = study.original(name).unit, cyclic.plant.power_factor
    typed = [
        in_mva(rating.normal, rating.unit or unit, rating.power_factor or factor)
        for rating in _todays(study, name)
        if rating.normal
    ]
    if typed and min(typed) < 0.99 * sum(cyclic.plant.nameplates):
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
    listing = [old for old in todays if old.transformers]
    if not unit or not listing or (study.of(name).thermal or Thermal()).nameplates:
        return Rating(**kept)
    return _in_unit(Rating(**kept), listing[0].unit or unit)


def _in_unit(rating: Rating, unit: str) -> Rating:
    """So that transformers entered as 33+33 MW are still shown, and priced, as that."""
    powers: dict[str, Any] = {
        name: round(rating.convert(value, unit), 6)
        for name, described in RATING_FIELDS.items()
        if described.holds == "power" and (value := getattr(rating, name)) is not None
    }
    sizes = tuple(float(f"{rating.convert(size, unit):.8g}") for size in rating.transformers)
    return replace(rating, unit=unit, transformers=sizes, **powers)
