"""Which season is the hot one, and how ratings and ambients follow a change of seasons."""

from dataclasses import replace

import numpy as np

from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import InputError, Message
from forecasting.peaks.climate import HEAT
from forecasting.peaks.seasons import (
    DEFAULT_SEASONS,
    HIGH,
    LOW,
    Season,
    Seasons,
    check_seasons,
    in_season,
    propose_seasons,
)
from forecasting.peaks.year_shapes import peak_shapes
from forecasting.risk.schedule import season_named
from forecasting.study.study import Assumptions, Study

SUMMER, WINTER = (season.name for season in DEFAULT_SEASONS)
_CLEARLY_HOTTER = 3.0  # °C between two seasons' mean highs; the tropics have less
_SUMMER_FIRST = Message(
    "Some ratings are for summer or winter, and it is not known which months those are. Say which "
    "months are hot before you rename the seasons.",
)


def with_seasons(study: Study, seasons: Seasons | None, name: str | None = None) -> Study:
    """Change the seasons, and carry the ratings and ambients of a renamed one along.

    Parameters
    ----------
    study : Study
        It is not changed.
    seasons : tuple of Season or None
        None returns the substation `name` to the study's seasons.
    name : str, optional
        The substation whose own seasons these are. By default, they are the study's.

    Returns
    -------
    Study
        A rating stays with its season's name while that is in use. Otherwise it goes to the newly
        named season that has most of its months.

    Raises
    ------
    InputError
        If a high and a low season would be renamed before a summer rating is known to be for one.

    Examples
    --------
    >>> from forecasting import parse_seasons, read_peaks
    >>> from forecasting.planning import Rating, Study
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(40, season="summer"),))
    >>> with_seasons(study, parse_seasons("wet=4-9,dry=10-3")).of(name).ratings[0].season
    'wet'
    """
    new = seasons or study.settings.seasons
    check_seasons(new)
    if name is not None:
        old = study.settings_of(name).seasons
        new = _paired(old, new) if seasons else new
        own = replace(_carried(study.of(name), old, new), seasons=seasons and new)
        return replace(study, assumptions={**study.assumptions, name: own})
    old = study.settings.seasons
    new = _paired(old, new)
    stated = SUMMER in _keys(new) and (study.summer_stated or new != old)
    assumptions = dict(study.assumptions)
    for site, own in study.assumptions.items():
        if _follows_study(study, site):
            assumptions[site] = _carried(own, old, new)
        elif stated and own.seasons and _awaits_summer(study, site):
            named = _named_like(own.seasons, season_named(SUMMER, new))
            assumptions[site] = replace(_carried(own, own.seasons, named), seasons=named)
    settings = replace(study.settings, seasons=new)
    return replace(study, settings=settings, assumptions=assumptions, summer_stated=stated)


def with_summer(study: Study, hot: Season) -> Study:
    """Of the study's two seasons, `hot` is named summer and the other winter."""
    named = _named_like(study.settings.seasons, hot)
    return replace(with_seasons(study, named), summer_stated=True)


def with_suggested_seasons(study: Study, suggested: Seasons, name: str | None = None) -> Study:
    """A high and a low season from the loads. They are summer and winter if those are known."""
    old = study.settings_of(name).seasons if name else study.settings.seasons
    if _keys(old) == {SUMMER, WINTER} and (study.summer_stated or old != DEFAULT_SEASONS):
        return with_seasons(study, _named_like(suggested, season_named(SUMMER, old)), name)
    if old != DEFAULT_SEASONS:
        return with_seasons(study, suggested, name)
    # Nobody said that April to September is hot, so a summer rating must not follow those months.
    if name:
        return study.assuming(name, seasons=suggested)
    return replace(study, settings=replace(study.settings, seasons=suggested))


def without_assumed_summer(study: Study) -> Study:
    """The default seasons keep their months, but are named for their loads."""
    if study.summer_stated or study.settings.seasons != DEFAULT_SEASONS:
        return study
    if all(history.periods for history in study.histories):
        return study
    shapes = peak_shapes(study.histories)
    high = DEFAULT_SEASONS[0]
    if len(shapes):
        # So that the names agree with the suggested seasons, only the high one's load counts.
        (suggested, _), _ = propose_seasons(study.histories)
        loads = {month: shapes[:, month - 1].sum() for month in suggested.months}
        high = max(DEFAULT_SEASONS, key=lambda s: sum(loads.get(month, 0) for month in s.months))
    seasons = tuple(replace(s, name=HIGH if s == high else LOW) for s in DEFAULT_SEASONS)
    return with_recorded_summer(replace(study, settings=replace(study.settings, seasons=seasons)))


def with_recorded_summer(study: Study) -> Study:
    """A high and a low season become summer and winter, if the temperatures tell them apart."""
    hot = _keys(study.settings.seasons) == {HIGH, LOW} and hot_by_temperatures(study)
    return with_summer(study, hot) if hot else study


def hot_by_temperatures(study: Study) -> Season | None:
    """Of two seasons, the one that is clearly the hotter at every weather station."""
    seasons = study.settings.seasons
    if study.weather is None or len(seasons) != 2:
        return None
    leads = []
    for climate in (station.climate for station in study.weather.stations):
        highs = climate.extremes[:, HEAT]
        known = [highs[in_season(s, climate.months) & np.isfinite(highs)] for s in seasons]
        if all(len(values) >= len(s.months) for values, s in zip(known, seasons, strict=True)):
            leads.append(known[0].mean() - known[1].mean())
    if leads and min(leads) >= _CLEARLY_HOTTER:
        return seasons[0]
    return seasons[1] if leads and max(leads) <= -_CLEARLY_HOTTER else None


def summer_is_unknown(study: Study) -> bool:
    """Whether there are two seasons, and nobody has said which is hot."""
    in_use = any(_follows_study(study, n) or _awaits_summer(study, n) for n in study.originals)
    return in_use and _lack_summer(study, study.settings.seasons)


def needs_summer(study: Study) -> bool:
    """Whether a rating or an ambient is for summer or for winter."""
    return any(
        _follows_study(study, name) or _awaits_summer(study, name)
        for name, own in study.assumptions.items()
        if {SUMMER, WINTER}.intersection(map(season_key, _seasons_named(own)))
    )


def _follows_study(study: Study, name: str) -> bool:
    return _has_months(study, name) and not study.of(name).seasons


def _awaits_summer(study: Study, name: str) -> bool:
    """Whether it has seasons of its own, which the study's answer on the hot months will name."""
    own = study.of(name).seasons
    unanswered = own and _lack_summer(study, own) and _lack_summer(study, study.settings.seasons)
    return bool(unanswered) and _has_months(study, name)


def _has_months(study: Study, name: str) -> bool:
    return name in study.site_names and not study.original(name).periods


def _lack_summer(study: Study, seasons: Seasons) -> bool:
    assumed = seasons == DEFAULT_SEASONS and not study.summer_stated
    return assumed or _keys(seasons) == {HIGH, LOW}


def _named_like(seasons: Seasons, summer: Season) -> Seasons:
    """Of two seasons, the one that lies more within `summer` takes its name."""
    hot = max(seasons, key=lambda season: _shared(season, summer) / len(season.months))
    return tuple(replace(season, name=SUMMER if season == hot else WINTER) for season in seasons)


def _keys(seasons: Seasons) -> set[str]:
    return {season_key(season.name) for season in seasons}


def _shared(first: Season, second: Season) -> int:
    return len(set(first.months) & set(second.months))


def _paired(old: Seasons, new: Seasons) -> Seasons:
    """To call one of a high and a low season summer is to call the other winter."""
    keys = _keys(new)
    if _keys(old) != {HIGH, LOW} or len(new) != 2 or not keys & {SUMMER, WINTER}:
        return new
    other = WINTER if SUMMER in keys else SUMMER
    return tuple(replace(s, name=other) if s.name in (HIGH, LOW) else s for s in new)


def _seasons_named(own: Assumptions) -> list[str]:
    ambients = own.thermal.ambients if own.thermal else ()
    return [*(rating.season for rating in own.ratings), *(season for season, _ in ambients)]


def _carried(own: Assumptions, old: Seasons, new: Seasons) -> Assumptions:
    fresh = [season for season in new if season_key(season.name) not in _keys(old)]

    def successor(name: str) -> str:
        if not season_key(name) or season_key(name) in _keys(new) or len(new) == 1:
            return name
        try:
            was = season_named(name, old)
        except InputError:
            return name
        if season_key(was.name) != season_key(name) and _keys(new) != _keys(old):
            raise InputError(_SUMMER_FIRST)  # it only stood in, and a new name would hide the guess
        if season_key(was.name) in _keys(new):
            return name
        heir = max(fresh, key=lambda season: _shared(season, was), default=None)
        return str(heir.name) if heir and _shared(heir, was) else name

    thermal = own.thermal and replace(
        own.thermal, ambients=tuple((successor(n), value) for n, value in own.thermal.ambients)
    )
    ratings = tuple(replace(rating, season=successor(rating.season)) for rating in own.ratings)
    return replace(own, ratings=ratings, thermal=thermal)


def contradiction(study: Study) -> tuple[Message, ...]:
    """A warning if the temperatures show the season named winter to be the hot one."""
    hot = _keys(study.settings.seasons) == {SUMMER, WINTER} and hot_by_temperatures(study)
    if not hot or season_key(hot.name) == SUMMER:
        return ()
    return (
        Message(
            "The temperatures show that the season named winter is the hot one, so seasonal "
            "ratings and tables are the wrong way round. Swap the names of the seasons."
        ),
    )
