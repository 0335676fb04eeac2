"""The short way to split the year: the month in which each season starts."""

from dataclasses import replace
from typing import Any

import streamlit as st

from forecasting import InputError
from forecasting.intake.season_names import with_seasons
from forecasting.messages import Message
from forecasting.peaks.seasons import HIGH, LOW, Season, Seasons
from forecasting.planning import Study
from peakplan.shell import session, show, widgets
from peakplan.shell.binding import Group
from peakplan.wording.language import month_name, season_name, t


def starts_of(seasons: Seasons) -> tuple[int, ...]:
    """Empty unless there are several seasons, and each is one run of months."""
    firsts = [
        [month for month in season.months if (month - 2) % 12 + 1 not in season.months]
        for season in seasons
    ]
    return tuple(first[0] for first in firsts) if all(len(f) == 1 for f in firsts) else ()


def starting_in(seasons: Seasons, starts: list[int]) -> Seasons:
    """Each season lasts until the next one starts."""
    if len(set(starts)) < len(starts):
        raise InputError(Message("Two seasons start in the same month. Change one of them."))

    def months(start: int) -> tuple[int, ...]:
        length = min((other - start) % 12 for other in starts if other != start)
        return tuple((start - 1 + step) % 12 + 1 for step in range(length))

    return tuple(replace(s, months=months(at)) for s, at in zip(seasons, starts, strict=True))


def controls(seasons: Seasons, *, own: bool) -> None:
    """For the chosen substation's `own` seasons, or else the study's."""
    name = session.state().name

    def change(study: Study, typed: dict[str, Any]) -> Study:
        held = (study.settings_of(name) if own else study.settings).seasons
        starts = [typed.get(str(at), start) for at, start in enumerate(starts_of(held))]
        return (
            with_seasons(study, starting_in(held, starts), name if own else None)
            if starts
            else study
        )

    held = {str(at): start for at, start in enumerate(starts_of(seasons))}
    group = Group("season-starts", held, change, fleet_wide=not own)
    months = {month: month_name(month) for month in range(1, 13)}
    for at, season in enumerate(seasons):
        if at % 2 == 0:
            row = st.columns(2, gap="xsmall", vertical_alignment="bottom")
        with row[at % 2]:
            widgets.choice(_label(season), group[str(at)], months)
    show.unused(group.refusal)
    if session.has_fleet() and not own:
        show.note(t("These hold for the whole fleet."))


def _label(season: Season) -> str:
    if season.name == HIGH:
        return t("High season starts")
    if season.name == LOW:
        return t("Low season starts")
    return show.plain(t("Start of {season}", season=season_name(season.name)))
