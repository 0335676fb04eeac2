"""Reports: the reports, the study's notes and file, the server's copy, and its approvals."""

from dataclasses import replace
from urllib.parse import urlencode

import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.planning import Study, dump_study, load_study
from forecasting.study.file_format import check_size
from peakplan.computing import results
from peakplan.features.fleet import parts_of_network
from peakplan.features.fleet.session_plan import current_plan
from peakplan.features.programme.session_programme import current_programme
from peakplan.report.content import fleet_report, substation_report
from peakplan.report.formats import FORMATS
from peakplan.report.standing import of_revision
from peakplan.shell import (
    author,
    autosave,
    navigation,
    opening,
    save_controls,
    saving,
    session,
    show,
    uploading,
    widgets,
)
from peakplan.shell.binding import Bound, bind
from peakplan.shell.frame import offer_example
from peakplan.wording.language import date_text, deferred, t


def notes() -> None:
    study, name = session.study(), session.state().name
    named = bind("name", study.name, lambda s, text: replace(s, name=text), fleet_wide=True)
    widgets.text(t("Name of the study"), named)
    noted = bind("notes", study.notes, lambda s, text: replace(s, notes=text), fleet_wide=True)
    widgets.text(t("Notes on the study"), noted, st.text_area)
    if session.has_peaks():
        own = bind("own-notes", study.of(name).notes, lambda s, text: s.assuming(name, notes=text))
        widgets.text(show.plain(t("Notes on {name}", name=name)), own, st.text_area)


def reports() -> None:
    study, name = session.study(), session.state().name
    whole = False
    if len(study.histories) > 1:
        scopes = {True: t("The fleet"), False: show.plain(name)}
        whole = widgets.choose(
            t("Report on"), scopes, True, st.radio, horizontal=True, **widgets.view("scope")
        )
    part = parts_of_network.choose() if whole else parts_of_network.NetworkView()
    with st.container(horizontal=True):
        appendix = st.checkbox(
            t("Add the appendix of statistics"), True, **widgets.view("appendix")
        )
        compare = whole and st.checkbox(
            t("Compare the methods"),
            help=t("It tests the methods on past years, which for a fleet can take half a minute."),
            **widgets.view("compare-methods"),
        )
    with st.spinner(t("Working…")):
        report = (
            fleet_report(
                study,
                current_plan(),
                current_programme(),
                appendix=appendix,
                compare_methods=compare,
                region=part.region,
                supply_point=part.supply_point,
                group_by=part.by,
            )
            if whole
            else substation_report(study, name, results.forecast_of, appendix=appendix)
        )
    if revision := saving.saved_revision():
        report = replace(report, standing=of_revision(revision.number, revision.saved_at.date()))
    labels = {".html": t("Report (HTML)"), ".xlsx": t("Workbook (Excel)")}
    with st.container(horizontal=True):
        for suffix, write in FORMATS.items():
            show.download(
                labels[suffix], deferred(write, report), report.heading, suffix, type="primary"
            )
    show.note(
        report.standing.sentence,
        t("The report opens without a network, and prints on A4 or Letter."),
    )


def approvals() -> None:
    if plans := session.study().approvals:
        values = {"name": plans[-1].name, "date": date_text(plans[-1].date)}
        st.markdown(show.plain(t("The latest approved plan is {name}, of {date}.", **values)))
        navigation.link("approved", t("See the approved plans →"))
    else:
        st.markdown(t("No plan has been approved yet."))
        navigation.link("approved", t("Approve this plan →"))


def storage() -> None:
    state, study = session.state(), session.study()
    with st.container(horizontal=True):
        name = saving.title_of(study)
        with show.guard():
            if packed := autosave.storage().packed:  # a download's own refusal cannot be shown
                check_size(packed.size if packed.study is study else 0)
            show.download(t("Download the study"), lambda: dump_study(study), name, ".peakplan")
        if state.saved:
            save_controls.copy_button("page")
    if state.saved:
        show.note(t("Anyone with this link can open the study, copy it, or add a revision:"))
        query = {
            key: value
            for key, value in navigation.address_parameters("study").items()
            if key != "draft"
        }
        st.code(f"{st.context.url or ''}?{urlencode(query)}", None, wrap_lines=True)
        with show.guard():
            save_controls.revisions()
        if not author.signed_in_name():
            named = Bound("author", author.name(), saving.action(author.remember))
            widgets.text(t("Name shown beside the revisions that you save"), named)
    else:
        show.note(t("Save study, in the menu, keeps it on the server and gives it a link."))


def read_study(files: tuple[Upload, ...], _: ReadOptions) -> Study:
    return load_study(files[0].content)


def take(opened: Study) -> None:
    uploading.forget("study")
    uploading.empty_uploader("study")
    opening.offer(opened)


def file_opener() -> None:
    uploading.uploader("study", t("Open a study file"), reader=read_study, then=take)
    uploading.problems("study")


def draw() -> None:
    if session.state().study is None:
        offer_example()
        file_opener()
        return
    show.verdict(t("Take the report to the meeting, and keep the study."))
    left, right = st.columns(2, gap="large")
    with right:
        notes()
        if session.has_peaks():
            st.divider()
            approvals()
    with left:
        if session.has_peaks():
            with show.guard():
                reports()
            st.divider()
        storage()
        st.divider()
        file_opener()
