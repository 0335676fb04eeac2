"""The first page, before there are any peaks."""

import streamlit as st

from forecasting.inputs.reading.peaks_by_hand import PEAKS
from peakplan.features.data import new_data
from peakplan.shell import opening, reading_controls, show, uploading
from peakplan.wording.language import t


def draw() -> None:
    show.verdict(
        t("In which year will a substation run out of capacity?"),
        t(
            "Give Peakplan three or more years of monthly, seasonal or annual peaks and a "
            "capacity. It tells you the year of risk, how sure that is, and how much to build."
        ),
    )
    label = t("Drop your peaks here, in any usual layout (Excel, CSV or text), or a study file")
    with st.container(key="drop"):
        uploading.uploader("peaks", label, many=True, reader=new_data.read, then=new_data.set_up)
    with st.container(horizontal=True):
        new_data.paste_button(new_data.set_up)
        new_data.template_buttons()
    if uploading.intake_of("peaks"):
        uploading.problems("peaks")
        reading_controls.draw("peaks", PEAKS)
        st.button(t("Cancel"), on_click=uploading.discard, args=("peaks",))
    show.heading(t("Or look at an example"))
    with st.container(horizontal=True):
        opening.example_buttons()
