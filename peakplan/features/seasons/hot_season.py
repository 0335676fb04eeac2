"""Asking which season is the hot one, as loads cannot tell."""

import streamlit as st

from forecasting import Season
from forecasting.intake.season_names import hot_by_temperatures, summer_is_unknown, with_summer
from forecasting.peaks.seasons import months_text
from peakplan.shell import session, show
from peakplan.tables.season_months import months_in_words
from peakplan.wording.language import t


def ask(*, urgent: bool = False) -> None:
    """Nothing once it is answered. It is `urgent` where a rating depends on the answer."""
    study = session.study()
    if not summer_is_unknown(study):
        return
    sentences = [t("Which months are the hot ones?")]
    if hot := hot_by_temperatures(study):
        sentences.append(t("The temperatures show that {months} are.", months=_months(hot)))
    if urgent:
        sentences.append(t("Until you say, summer and winter ratings may be the wrong way round."))
        st.warning(" ".join(map(show.plain, sentences)))
    else:
        show.note(*sentences, t("Summer and winter ratings depend on it."))
    with st.container(horizontal=True):
        for season in study.settings.seasons:
            label = t("{months} are hot", months=_months(season))
            st.button(label, f"hot-{urgent}-{season.months}", on_click=_answer, args=(season,))


def _months(season: Season) -> str:
    return months_in_words(months_text(season))


def _answer(hot: Season) -> None:
    if hot in session.study().settings.seasons:  # not a second click
        session.apply(lambda study: with_summer(study, hot))
