"""A file of ratings on its way into the study: how it was read, and the choice."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.inputs.options import listing
from forecasting.intake.ratings.file import Ratings
from forecasting.intake.rereading import keeping_choices, read_ratings_for
from forecasting.messages import Message
from forecasting.planning import Study, ratings_template, with_ratings
from peakplan.shell import reading_controls, session, show, uploading
from peakplan.tables.exports import csv_bytes
from peakplan.wording.descriptions import describe_rating
from peakplan.wording.language import t

read = uploading.with_kept_choices(
    "ratings", lambda study, files, options: read_ratings_for(study, files[0], options)
)


def read_in(unit: str) -> uploading.Reader[Ratings]:
    """For the set-up, where capacities that state no unit are in the one that is chosen there."""

    def reader(files: tuple[Upload, ...], options: ReadOptions) -> Ratings:
        ratings: Ratings = read(files, options)
        by_name = {
            name: tuple(replace(rating, unit=rating.unit or unit) for rating in own)
            for name, own in ratings.by_name.items()
        }
        return replace(ratings, by_name=by_name)

    return reader


def receive_cells(text: str, unit: str, *, cut: bool = False) -> None:
    """For callbacks. `cut` says that a grid may have had too few columns for them."""
    if text.strip():
        uploading.receive("ratings", [Upload("pasted.txt", text.encode())], read_in(unit))
        session.state().kept["cut-ratings"] = uploading.intake_of("ratings") if cut else None


def paste_button(unit: str) -> None:
    uploading.paste_box(
        t("Paste a table"), "pasted-ratings", lambda text: receive_cells(text, unit)
    )


def template_button() -> None:
    """The study's substations, with any ratings that they have."""
    study = session.study()
    show.download(
        t("Ratings template"),
        lambda: csv_bytes(ratings_template(study)),
        "ratings-template",
        ".csv",
    )


def preview() -> bool:
    """Draws the file last given. True if it awaits the user's choice."""
    if uploading.intake_of("ratings") is None:
        return False
    uploading.problems("ratings")
    if session.state().kept.get("cut-ratings") is uploading.intake_of("ratings"):
        st.warning(t("The grid took five columns. If you copied more, use “Paste a table”."))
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
    units = {rating.unit or t("no unit stated") for own in given.values() for rating in own}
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
        return " | ".join(describe_rating(rating, unit, first) for rating in study.of(name).ratings)

    return pd.DataFrame(
        {
            "substation": name,
            Message("Ratings now"): described(before, name),
            Message("Ratings with this file"): described(after, name),
        }
        for name in before.originals
        if before.of(name).ratings != after.of(name).ratings
    )
