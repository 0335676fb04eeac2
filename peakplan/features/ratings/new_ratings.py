"""A file of ratings on its way into the study: how it was read, and the choice."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from forecasting import InputError, ReadOptions, Upload
from forecasting.inputs.names import matcher
from forecasting.inputs.options import listing
from forecasting.intake.ratings.file import RATINGS, Ratings
from forecasting.intake.ratings.pasted import pasted_table
from forecasting.intake.ratings.usable import season_problems, with_usual_factors
from forecasting.intake.rereading import read_ratings_for
from forecasting.messages import Message
from forecasting.peaks.units import USUAL_POWER_FACTOR, needs_factor
from forecasting.planning import (
    Rating,
    Study,
    entry_warnings,
    ratings_template,
    read_ratings,
    with_ratings,
)
from forecasting.risk.entry_years import check_years
from peakplan.locations import PACKAGE
from peakplan.shell import reading_controls, runtime, session, show, uploading
from peakplan.tables.exports import csv_bytes
from peakplan.wording.descriptions import describe_rating
from peakplan.wording.language import local, set_language, t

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


def receive_cells(text: str, unit: str, row: int | None = None, *, firm: bool = False) -> None:
    """For callbacks. Cells with no names belong to the substations from `row` on."""
    state, study = session.state(), session.study()
    set_language(state.language or "en")
    try:
        table = pasted_table(text, list(study.sites), row, firm=firm, say=local)
    except InputError as error:
        state.refusals["rating-sheet-rows"] = error.message
        return
    owner = matcher(study.sites)

    def completed(written: str, rating: Rating) -> Rating:
        """As a typed one would be: in the unit of its row, and with a power factor if needed."""
        name = owner(written)
        held, peaks = (study.of(name).ratings, study.original(name).unit) if name else ((), "")
        own = rating.unit or ((held[0].unit or peaks) if held else unit)
        factor = rating.power_factor
        if factor is None and needs_factor(own, peaks) and not any(r.power_factor for r in held):
            factor = USUAL_POWER_FACTOR
        return replace(rating, unit=own, power_factor=factor)

    def reader(files: tuple[Upload, ...], options: ReadOptions) -> Ratings:
        """What was chosen for a file, or for the last paste, says nothing of these columns."""
        ratings = read_ratings(files[0], options)
        by_name = {
            name: tuple(completed(name, rating) for rating in own)
            for name, own in ratings.by_name.items()
        }
        return replace(ratings, by_name=by_name)

    uploading.receive("ratings", [Upload(t("Pasted cells"), table.encode())], reader)


def paste_button(unit: str) -> None:
    uploading.paste_box(
        t("Paste a table"), "pasted-ratings", lambda text: receive_cells(text, unit)
    )


def paste_catcher(unit: str) -> None:
    """Takes what is pasted into the grid in the container whose key is "rating-grid"."""

    def pasted() -> None:
        if sent := runtime.values()["rating-paste"].get("pasted"):
            row = sent["row"] if isinstance(sent["row"], int) else None
            receive_cells(str(sent["text"]), unit, row, firm=bool(sent["firm"]))

    box = f'<textarea tabindex="-1" aria-label="{t("Pasted cells")}"></textarea>'
    script = (PACKAGE / "assets" / "paste.js").read_text(encoding="utf-8")
    catcher = st.components.v2.component("paste", html=box, js=script, isolate_styles=False)
    catcher(key="rating-paste", on_pasted_change=pasted)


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
    ratings: Ratings | None = uploading.sound_result("ratings")
    study, rated = session.study(), None
    if ratings:
        with show.guard():
            check_years(study, after := with_ratings(study, ratings))
            rated, assumed = with_usual_factors(after)
            _summary(rated, ratings)
            known = (*entry_warnings(study), *season_problems(study))
            found = (*assumed, *season_problems(rated), *entry_warnings(rated))
            show.alert_of_file(warning for warning in found if warning not in known)
    with st.container(horizontal=True, vertical_alignment="center"):
        if rated:
            st.button(
                t("Use this file") if _is_file() else t("Use these ratings"),
                type="primary",
                on_click=_take,
            )
        st.button(t("Cancel"), on_click=uploading.discard, args=("ratings",))
        show.note(t("Check the role above each column. Nothing has been changed yet."))
    show.reading_notes(ratings.notices if ratings else ())
    reading_controls.draw("ratings", RATINGS)
    if rated and len(table := _changes(study, rated)):
        show.table(table, "new-ratings")
    return True


def _is_file() -> bool:
    intake = uploading.intake_of("ratings")
    return bool(intake and intake.choices)


def _take() -> None:
    intake, ratings = uploading.intake_of("ratings"), uploading.sound_result("ratings")
    if not (intake and ratings):  # a second click
        return

    def change(study: Study) -> Study:
        check_years(study, rated := with_ratings(study, ratings))
        return uploading.keeping("ratings", with_usual_factors(rated)[0])

    if session.apply(change):
        uploading.discard("ratings")


def _summary(rated: Study, ratings: Ratings) -> None:
    given = {name: own for name, own in ratings.by_name.items() if own}
    units = {rating.unit or t("no unit stated") for own in given.values() for rating in own}
    show.verdict(
        t("1 substation has a rating ({unit})", unit=" / ".join(sorted(units)))
        if len(given) == 1
        else t(
            "{count} substations have a rating ({unit})",
            count=len(given),
            unit=" / ".join(sorted(units)),
        )
    )
    if strangers := [n for n in given if n in rated.assumptions and n not in rated.sites]:
        text = t(
            "The study has no peaks for {names}. Check the spelling.", names=listing(strangers)
        )
        st.warning(show.plain(text))
    if unrated := [name for name in rated.sites if not rated.of(name).ratings]:
        show.note(t("These would have no rating: {names}.", names=listing(unrated)))


def _changes(before: Study, after: Study) -> pd.DataFrame:
    def described(study: Study, name: str) -> str:
        unit, first = study.original(name).unit, study.settings_of(name).first_month
        return " | ".join(describe_rating(rating, unit, first) for rating in study.of(name).ratings)

    return pd.DataFrame(
        {
            "substation": name,
            Message("Ratings now"): described(before, name),
            Message("New ratings"): described(after, name),
        }
        for name in before.sites
        if before.of(name).ratings != after.of(name).ratings
    )
