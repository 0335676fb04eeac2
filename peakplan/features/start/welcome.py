"""The first page, before there are any peaks."""

import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.inputs import Reading
from forecasting.planning import Study, load_study
from forecasting.study.file_format import is_study
from peakplan.features.data import new_data
from peakplan.shell import opening, reading_controls, show, uploading
from peakplan.wording.language import t


def _read(files: tuple[Upload, ...], options: ReadOptions) -> Reading | Study:
    if is_study(files[0].content):
        return load_study(files[0].content)
    reading: Reading = new_data.read(files, options)
    return reading


def _take(result: Reading | Study) -> None:
    if isinstance(result, Study):
        uploading.discard("peaks")
        opening.offer(result)
    else:
        new_data.set_up(result)


def draw() -> None:
    show.verdict(
        t("In which year will a substation's capacity no longer do?"),
        t(
            "Give Peakplan three or more years of monthly, seasonal or annual peaks and a "
            "capacity. It tells you the year of risk, how sure that is, and how much to build."
        ),
    )
    label = t("Drop your peaks here, in any usual layout (Excel, CSV or text), or a study file")
    with st.container(key="drop"):
        uploading.uploader("peaks", label, many=True, reader=_read, then=_take)
    with st.container(horizontal=True):
        new_data.paste_button(new_data.set_up)
        new_data.template_buttons()
    if intake := uploading.intake_of("peaks"):
        uploading.problems("peaks")
        if not is_study(intake.files[0].content):
            reading_controls.of_peaks("peaks")
        st.button(t("Cancel"), on_click=uploading.discard, args=("peaks",))
    show.heading(t("Or look at an example"))
    with st.container(horizontal=True):
        opening.example_buttons()
