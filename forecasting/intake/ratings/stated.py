"""The ratings that a file of peaks gives beside them, as a study's ratings."""

from collections import defaultdict
from dataclasses import replace

from forecasting.inputs import Reading
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells.period_labels import season_named
from forecasting.inputs.reading.meaning.rating_columns import StatedRating
from forecasting.inputs.reading.ratings.amounts import fraction
from forecasting.inputs.reading.ratings.fields import BASIC_FIELDS
from forecasting.messages import InputError, Message, plural
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.units import REAL_POWER, convert_power
from forecasting.study.ratings import Rating, zero_firm_alone
from forecasting.study.study import Study


def with_stated_ratings(study: Study, reading: Reading) -> tuple[Study, tuple[Message, ...]]:
    """Rate the substations that have no rating yet from the capacities beside their peaks.

    Parameters
    ----------
    study : Study
    reading : Reading
        The file of peaks, as it was read.

    Returns
    -------
    study : Study
        A copy with the latest capacities that the file gives, in the file's unit.
    notices : tuple of Message
        What was and was not taken.
    """
    assumptions = dict(study.assumptions)
    names: defaultdict[str, list[str]] = defaultdict(list)
    refused: defaultdict[Message, list[str]] = defaultdict(list)
    columns: dict[str, None] = {}
    for name, stated in reading.ratings.items():
        if name not in study.originals:
            continue
        history, typed = study.originals[name], study.of(name).ratings
        try:
            ratings = _ratings(stated, history)
        except InputError as error:
            refused[error.message] += [] if typed else [name]
            continue
        if typed and not (zero_firm_alone(typed) and ratings):
            names["kept"] += [name] * (ratings not in ((), typed))
        elif ratings:
            assumptions[name] = replace(study.of(name), ratings=ratings)
            if zero_firm_alone(ratings):
                names["insecure"].append(name)
                continue
            names["rated"].append(name)
            columns |= dict.fromkeys(given.column for given in stated)
            names["implied"] += [name] * bool(_implied_unit(stated, history))
            names["lowest"] += [name] * (_is_annual(history) and any(s.season for s in stated))
    notices = _tell(names, list(columns)) + [
        Message(
            "The file's ratings were not used for {names}. {reason}",
            names=listing(whose, 4),
            reason=reason,
        )
        for reason, whose in refused.items()
        if whose
    ]
    return replace(study, assumptions=assumptions), tuple(notices)


def _is_annual(history: PeakHistory) -> bool:
    return history.periods is not None and not history.periods.seasons


def _implied_unit(stated: tuple[StatedRating, ...], history: PeakHistory) -> str:
    """A capacity with a power factor and no unit is apparent power, on the scale of the peaks."""
    factored = any(given.kind == "power_factor" for given in stated)
    if factored and history.unit in REAL_POWER and not any(given.unit for given in stated):
        return history.unit.replace("W", "VA")
    return ""


def _ratings(stated: tuple[StatedRating, ...], history: PeakHistory) -> tuple[Rating, ...]:
    factor = next((given.value for given in stated if given.kind == "power_factor"), None)
    factor = factor and fraction(factor, BASIC_FIELDS["power_factor"])
    capacities = [given for given in stated if given.kind != "power_factor"]
    unit = next((given.unit for given in capacities if given.unit), "") or _implied_unit(
        stated, history
    )
    sizes: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for given in capacities:
        size = convert_power(given.value, given.unit, unit, factor)
        own = sizes["" if _is_annual(history) else given.season]
        if size or given.kind == "firm":
            own[given.kind] = min(size, own.get(given.kind, size))
    # Beside a rated season, a lone zero is a blank. With no other rating, it marks a site as N.
    rated = any(size for own in sizes.values() for size in own.values())
    if not rated:
        return (Rating(firm=0.0),) if any(sizes.values()) else ()
    ratings = tuple(
        Rating(own.get("normal"), own.get("firm"), unit, factor, season)
        for season, own in sizes.items()
        if any(own.values())
    )
    for rating in ratings:
        rating.convert(1, history.unit)  # refuses MVA beside MW without a power factor
    return in_seasons_of(history, ratings)


def in_seasons_of(history: PeakHistory, ratings: tuple[Rating, ...]) -> tuple[Rating, ...]:
    """With seasonal peaks, verano is summer, and a season that has no peaks needs no rating."""
    if history.periods is None or not history.periods.seasons:
        return ratings
    given = {season.name for season in history.periods.seasons}
    named = [(rating, season_named(rating.season)) for rating in ratings]
    return tuple(
        replace(rating, season=name or rating.season)
        for rating, name in named
        if not name or name in given
    )


def _tell(names: defaultdict[str, list[str]], columns: list[str]) -> list[Message]:
    notices = {
        "rated": plural(
            len(names["rated"]),
            Message(
                "The ratings of 1 substation were taken from the latest values of {columns}.",
                columns=listing(columns, 4),
            ),
            Message(
                "The ratings of {count} substations were taken from the latest values of "
                "{columns}.",
                columns=listing(columns, 4),
                count=len(names["rated"]),
            ),
        ),
        "implied": Message(
            "A capacity with a power factor and no unit was read as MVA or kVA for {names}.",
            names=listing(names["implied"], 4),
        ),
        "insecure": Message(
            "A firm capacity of 0 means no N-1 security, and says nothing of what the site can "
            "carry. Give the normal capacity of {names}.",
            names=listing(names["insecure"], 4),
        ),
        "lowest": Message(
            "An annual peak may fall in any season, so the lowest season's rating was used for "
            "{names}.",
            names=listing(names["lowest"], 4),
        ),
        "kept": Message(
            "The file gives other ratings for {names}. Those already in the study were kept.",
            names=listing(names["kept"], 4),
        ),
    }
    return [notice for case, notice in notices.items() if names[case]]
