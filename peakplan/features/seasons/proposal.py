"""The planning year and seasons that the data suggest, offered while the study's do not suit."""

from functools import partial
from itertools import takewhile
from typing import Any

import streamlit as st

from forecasting.intake.year_checks import season_warnings, year_warnings
from forecasting.peaks.seasons import DEFAULT_SEASONS, Season, propose_seasons
from forecasting.peaks.year_shapes import near_peak, peak_shapes
from forecasting.planning import Study
from peakplan.shell import fields, session, show
from peakplan.wording.language import month_name, t


def propose() -> None:
    study = session.study()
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
    text, answer = st.columns([8, 1], vertical_alignment="center")
    (text.warning if warnings else text.info)(" ".join(map(show.plain, sentences)))
    adopt = partial(fields.set_settings, **changed)
    answer.button(t("Accept"), type="primary", on_click=adopt, width="stretch")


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
