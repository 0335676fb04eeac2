"""Data: load the peaks, see them, and deal with their faults."""

import streamlit as st

from forecasting import InputError, PeakHistory
from peakplan import examples
from peakplan.features.data import edit_controls, new_data, substation_controls
from peakplan.features.findings import controls as findings
from peakplan.features.seasons import proposal as season_proposal
from peakplan.features.weather import tab as weather
from peakplan.features.what_changed import movers
from peakplan.figures import history as figures
from peakplan.shell import navigation, session, show, uploading
from peakplan.shell.opening import open_with
from peakplan.wording.descriptions import peaks_title, shows_seasons, span_text
from peakplan.wording.language import local, t


def sources() -> None:
    left, right = st.columns([3, 2])
    with left:
        label = t("Peaks or finer readings: CSV, text, Excel, ODS or Parquet, in any usual layout")
        uploading.uploader("peaks", label, many=True, reader=new_data.read, then=new_data.arrived)
    with right, st.container(horizontal=True):
        st.button(t("Open the CFE example"), on_click=open_with, args=(examples.cfe_example,))
        new_data.template_buttons()
        new_data.paste_button(new_data.arrived)


def summary(history: PeakHistory) -> str:
    if history.periods is None:
        span = span_text(history.start, history.end - 1)
        return t("{count} monthly peaks, {span}.", count=history.count, span=span)
    count = len(history.table())
    span = local(history.periods.label(history.start, history.end - 1))
    if history.periods.seasons:
        return t("{count} seasonal peaks, {span}.", count=count, span=span)
    return t("{count} annual peaks, {span}.", count=count, span=span)


def peaks_table(history: PeakHistory) -> None:
    table = history.table()
    columns = ("year", "season" if history.periods else "month", "peak")
    shown = table[[column for column in columns if column in table]]
    if history.coverage is not None:
        shown = shown.assign(coverage=history.coverage[history.peaks >= 0])
    show.table(shown, "peaks", history.unit, full=table)


def loaded() -> None:
    top, manage, unit = st.columns([9, 4, 3], vertical_alignment="bottom")
    study, name = session.study(), session.state().name
    with manage:
        substation_controls.draw()
    with unit:
        new_data.unit_choice(study.original(name).unit)
    try:
        case = session.case()
    except InputError:
        edit_controls.edits_list()  # an edit may be the cause, so it must be possible to undo it
        raise
    history, settings = case.history, case.settings
    show.note(*case.basis_notes)
    with top:
        show.verdict(f"{summary(history)} {findings.headline(case)}")
    first = t("By season") if shows_seasons(history) else t("By year")
    findings.follow_link(show.tabs_key("data", first))
    chart, heat, checks, edits, climate, preview = show.tabs(
        "data", first, t("Heat map"), t("Findings"), t("Edits"), t("Weather"), t("Preview")
    )
    if chart.open:
        with chart:
            figure = figures.by_season(history, study.original(name), settings, case.findings)
            show.chart(figure.update_layout(height=340), "seasons", peaks_title(history))
            if not case.ratings:
                navigation.link("setup", t("Next: the ratings →"))
    if heat.open:
        with heat:
            show.chart(figures.heat_map(history, settings.first_month), "heat", t("Heat map"))
    if checks.open:
        with checks:
            findings.draw()
    if edits.open:
        with edits:
            edit_controls.edits_list()
            with st.expander(t("Make an edit"), expanded=True), show.guard():
                edit_controls.edit_form(case.findings)
    if climate.open:
        with climate:
            weather.tab(case)
    if preview.open:
        with preview:
            peaks_table(history)


def draw() -> None:
    sources()
    undecided = new_data.preview()
    if session.has_peaks() and not undecided:
        if uploading.intake_of("peaks") and not uploading.sound_result("peaks"):
            show.note(t("The data below are those that were already loaded."))
        movers.after_last_change(of_inputs=True)
        season_proposal.propose()
        loaded()
