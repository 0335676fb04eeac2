"""What would stop a study's ratings from being used, found before any substation is assessed."""

from dataclasses import replace

from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message
from forecasting.peaks.units import USUAL_POWER_FACTOR, needs_factor
from forecasting.risk.schedule import season_named
from forecasting.study.study import Study


def with_usual_factors(study: Study) -> tuple[Study, tuple[Message, ...]]:
    """Each rating that cannot be converted without a power factor gets one, and that is said."""
    completed = {}
    for name, history in study.sites.items():
        own = study.of(name)
        ratings = tuple(
            replace(rating, power_factor=USUAL_POWER_FACTOR)
            if rating.power_factor is None and needs_factor(rating.unit, history.unit)
            else rating
            for rating in own.ratings
        )
        if ratings != own.ratings:
            completed[name] = replace(own, ratings=ratings)
    if not completed:
        return study, ()
    assumed = Message(
        "A power factor of {factor:g} is assumed between the ratings and the peaks of {names}. To "
        "use another, add a column for it to the file.",
        factor=USUAL_POWER_FACTOR,
        names=listing(completed, 4),
    )
    return replace(study, assumptions={**study.assumptions, **completed}), (assumed,)


def season_problems(study: Study) -> tuple[Message, ...]:
    """Of each season that a rating names, and that its substation does not have."""
    problems = []
    for name, history in study.sites.items():
        for rating in () if history.periods else study.of(name).ratings:
            try:
                season_named(rating.season, study.settings_of(name).seasons)
            except InputError as error:
                problems.append(error.message)
    return tuple(dict.fromkeys(problems))
