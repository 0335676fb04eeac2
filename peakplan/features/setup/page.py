"""Set-up: how the file was read, the planning year and seasons, and the ratings."""

import streamlit as st

from forecasting.inputs.reading.peaks_by_hand import PEAKS
from peakplan.features.data import new_data
from peakplan.features.ratings import controls as rating_controls
from peakplan.features.ratings import new_ratings
from peakplan.features.ratings import sheet as rating_sheet
from peakplan.features.seasons import controls as season_controls
from peakplan.features.seasons import proposal as season_proposal
from peakplan.features.supply_points import new_network
from peakplan.features.ties import controls as tie_controls
from peakplan.shell import navigation, reading_controls, session, show, uploading
from peakplan.wording.descriptions import describe_histories
from peakplan.wording.language import t


def reading() -> None:
    show.heading(t("How the file was read"))
    if not new_data.is_being_set_up():
        show.note(t("The peaks are in the study. Newer or corrected ones can be loaded over them."))
        navigation.link("data", t("See the peaks →"))
        return
    uploading.problems("peaks")
    reading_controls.draw("peaks", PEAKS)


def lone_rating() -> None:
    if not rating_controls.is_simple(session.assumptions().ratings):
        navigation.link("capacity", t("These ratings are detailed. Change them in their table."))
        return
    with st.container(width=420), show.guard():
        rating_controls.simple_rating()


def draw() -> None:
    if new_ratings.preview():
        return
    title, button = st.columns([7, 2], vertical_alignment="center")
    with title:
        show.verdict(describe_histories(session.study().histories))
    if button.button(t("Show the verdict"), type="primary", width="stretch"):
        navigation.go_to("overview")
    with st.container():  # so that the grid keeps its place, and the cursor, as notices come and go
        show.reading_notes(new_data.notices(), used=True)
        new_data.forecast_offer()
        season_proposal.propose()
    wide = new_data.column_count() > 3  # each has a control of its own
    left, right = (
        (st.container(), st.container(width=480)) if wide else st.columns([3, 2], gap="medium")
    )
    with left:
        reading()
    with right:
        show.heading(t("Seasons and planning year"))
        season_controls.in_brief()
        if not all(history.unit for history in session.study().histories):
            new_data.unit_choice("")
    show.heading(t("Ratings"))
    if session.has_fleet():
        rating_sheet.draw()
        show.heading(t("Network"))
        new_network.draw()
        with st.expander(
            t("Ties between substations"), expanded=bool(session.study().network.ties)
        ):
            tie_controls.draw()
    else:
        lone_rating()
