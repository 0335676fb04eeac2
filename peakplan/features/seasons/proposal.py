"""The planning year and seasons that the data suggest, offered while the study's do not suit."""

from functools import partial
from itertools import takewhile
from typing import Any

import streamlit as st

from forecasting.intake.season_names import (
    contradiction,
    hot_by_temperatures,
    needs_summer,
    summer_is_unknown,
    with_suggested_seasons,
    with_summer,
)
from forecasting.intake.year_checks import season_warnings, year_warnings
from forecasting.peaks.seasons import DEFAULT_SEASONS, Season, propose_seasons
from forecasting.peaks.year_shapes import near_peak, peak_shapes
from forecasting.planning import Study
from peakplan.features.seasons import hot_season
from peakplan.shell import fields, notes, session, show
from peakplan.shell.notes import Rank
from peakplan.wording.language import month_name, t


def ask_for_summer() -> bool:
    """On any page whose answer rests on which months a summer rating is for. True if it asks."""
    if asks := asks_for_summer(session.study()):
        notes.add("seasons", Rank.ENTRY, partial(hot_season.ask, urgent=True))
    return asks


def propose() -> None:
    study = session.study()
    if ask_for_summer():  # first, as no other split of the year would mend this
        return
    if wrong := contradiction(study):
        notes.add("seasons", Rank.ENTRY, partial(_offer_swap, wrong[0]))
        return
    cut, warnings = year_warnings(study), season_warnings(study)
    if not (cut or warnings):
        return
    seasons, first_month = propose_seasons(study.histories)
    changed: dict[str, Any] = {}
    sentences: list[str] = list(warnings)
    if cut:
        changed["first_month"] = first_month
        sentences = [_cut_season(study), *sentences]
    if study.settings.seasons == DEFAULT_SEASONS:  # those that the user chose stay
        changed["seasons"] = seasons
    sentences.append(_question(changed.get("first_month"), changed.get("seasons", (None,))[0]))

    def accepted(held: Study) -> Study:
        held = with_suggested_seasons(held, seasons) if "seasons" in changed else held
        return fields.with_settings(held, first_month=first_month) if cut else held

    def adopt() -> None:
        session.apply(accepted)

    def draw() -> None:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            (st.warning if warnings else st.info)(" ".join(map(show.plain, sentences)))
            st.button(t("Accept"), type="primary", on_click=adopt)

    notes.add("seasons", Rank.ENTRY, draw)


def _offer_swap(warning: str) -> None:
    st.warning(show.plain(warning))
    st.button(t("Swap summer and winter"), on_click=_follow_temperatures)


def _follow_temperatures() -> None:
    if hot := hot_by_temperatures(session.study()):
        session.apply(lambda study: with_summer(study, hot))


def asks_for_summer(study: Study) -> bool:
    """A study that was stored with the default seasons is left alone, unless its loads object."""
    if not (needs_summer(study) and summer_is_unknown(study)):
        return False
    return study.settings.seasons != DEFAULT_SEASONS or bool(
        season_warnings(study) or year_warnings(study)
    )


def _cut_season(study: Study) -> str:
    shapes, start = peak_shapes(study.histories), study.settings.first_month

    def last_high(steps: range) -> str:
        months = [(start - 1 + step) % 12 + 1 for step in steps]
        high = list(takewhile(lambda month: near_peak(shapes, [month]), months))
        return month_name(high[-1], "wide")

    return t(
        "These peaks are high from {first} to {last}, which a year from {start} cuts in two.",
        first=last_high(range(-1, -7, -1)),
        last=last_high(range(6)),
        start=month_name(start, "wide"),
    )


def _question(first_month: int | None, high: Season | None) -> str:
    values = {"start": month_name(first_month or 1, "wide")}
    if high is None:
        return t("Start the planning year in {start}?", **values)
    values |= {"first": month_name(high.months[0], "wide")}
    values |= {"last": month_name(high.months[-1], "wide")}
    if first_month is None:
        return t("Make {first} to {last} the high season?", **values)
    return t(
        "Start the planning year in {start}, with {first} to {last} as the high season?", **values
    )
