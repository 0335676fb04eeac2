"""A file of ratings on its way into the study: how it was read, and the choice."""

import pandas as pd
import streamlit as st

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.planning import Study, with_ratings
from forecasting.planning.ratings_file import Ratings
from forecasting.planning.rereading import keeping_choices, read_ratings_for
from peakplan.descriptions import describe_rating
from peakplan.language import t
from peakplan.ui import reading_controls, session, show, uploading

read = uploading.with_kept_choices(
    "ratings", lambda study, files, options: read_ratings_for(study, files[0], options)
)


def preview() -> bool:
    """Draws the file last given. True if it awaits the user's choice."""
    if uploading.intake_of("ratings") is None:
        return False
    uploading.problems("ratings")
    ratings: Ratings | None = uploading.sound_result("ratings")
    study, rated = session.study(), None
    if ratings:
        with show.guard():
            rated = with_ratings(study, ratings)
            _summary(rated, ratings)
    with st.container(horizontal=True, vertical_alignment="center"):
        if rated:
            st.button(t("Use this file"), type="primary", on_click=_take)
        st.button(t("Cancel"), on_click=uploading.discard, args=("ratings",))
        show.note(t("Check the role above each column. Nothing has been changed yet."))
    show.cautions(ratings.notices if ratings else ())
    reading_controls.of_ratings("ratings")
    if rated and len(table := _changes(study, rated)):
        show.table(table, "new-ratings")
    return True


def _take() -> None:
    intake, ratings = uploading.intake_of("ratings"), uploading.sound_result("ratings")
    if not (intake and ratings and (choices := intake.choices)):  # a second click
        return
    if session.apply(lambda study: keeping_choices(with_ratings(study, ratings), choices)):
        uploading.discard("ratings")


def _summary(rated: Study, ratings: Ratings) -> None:
    given = {name: own for name, own in ratings.by_name.items() if own}
    units = {one.unit or t("no unit stated") for own in given.values() for one in own}
    show.verdict(
        t("Substations rated: {count}, {unit}", count=len(given), unit=" / ".join(sorted(units)))
    )
    if strangers := [n for n in given if n in rated.assumptions and n not in rated.originals]:
        text = t(
            "The study has no peaks for {names}. Check the spelling.", names=listing(strangers)
        )
        st.warning(show.plain(text))
    if unrated := [name for name in rated.originals if not rated.of(name).ratings]:
        show.note(t("These would have no rating: {names}.", names=listing(unrated)))


def _changes(before: Study, after: Study) -> pd.DataFrame:
    def described(study: Study, name: str) -> str:
        unit, first = study.original(name).unit, study.settings_of(name).first_month
        return " | ".join(describe_rating(one, unit, first) for one in study.of(name).ratings)

    return pd.DataFrame(
        {
            "substation": name,
            Message("Ratings now"): described(before, name),
            Message("Ratings with this file"): described(after, name),
        }
        for name in before.originals
        if before.of(name).ratings != after.of(name).ratings
    )
