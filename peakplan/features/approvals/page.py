"""Approved plans: making one, reading one from its stored results, and its score."""

import pandas as pd
import streamlit as st

from forecasting import InputError
from forecasting.distributions.swing import range_note
from forecasting.fleet.approvals.approving import approval_named
from forecasting.planning import Approval
from forecasting.study.approvals import ApprovedResults
from peakplan.features.approvals import controls, figures, scoring, summary
from peakplan.features.approvals.report import approval_report
from peakplan.report.formats import FORMATS
from peakplan.report.standing import of_approval
from peakplan.shell import menu, saving, session, show, supplement, widgets
from peakplan.wording.language import date_text, deferred, local, t


def draw() -> None:
    approvals = session.study().approvals
    if not approvals:
        show.verdict(
            t("No plan has been approved yet."),
            t("Approving keeps today's inputs and results, for the meeting and for next year."),
        )
        controls.form()
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {
            at: f"{approval.name} · {date_text(approval.date)}"
            for at, approval in reversed(list(enumerate(approvals)))
        }
        chosen = widgets.choose(
            t("Approved plan"),
            titles,
            key=f"approval|{len(approvals)}",
            label_visibility="collapsed",
        )
        with st.popover(t("Read-only link")), show.guard():
            controls.meeting_link(approvals[chosen])
        # A new key closes it, once the plan is approved.
        with st.popover(t("Approve a new plan"), key=f"approve-{len(approvals)}"):
            controls.form()
    _approved(approvals[chosen], with_score=True)


def draw_shared() -> None:
    """For a read-only link. The study never enters the session, so nothing leads to its id."""
    token, name = (st.query_params.get(key, "") for key in ("view", "plan"))
    with st.container(key="heading"), st.container(horizontal=True, vertical_alignment="center"):
        heading = st.empty()
        menu.language_switch()
    try:
        approval = supplement.worked_out("shared-plan", _shared, token, name)
    except InputError as error:
        heading.title(t("Approved plan"), anchor=False)
        st.error(show.plain(error.message))
        return
    title = f"{t('Approved plan')}: {approval.name}"
    st.set_page_config(f"{title} · Peakplan")
    heading.title(show.plain(title), anchor=False)
    with show.guard():
        _approved(approval, with_score=False)


def _shared(token: str, name: str) -> Approval:
    return approval_named(saving.studies().view(token)[0], name)


def _approved(approval: Approval, *, with_score: bool) -> None:
    results = approval.results
    show.verdict(*(results.sites[0] if len(results.sites) == 1 else results).verdict)
    with st.container(horizontal=True, vertical_alignment="center"):
        show.note(of_approval(approval).sentence)
        report = approval_report(approval)
        labels = {".html": t("Report (HTML)"), ".xlsx": t("Workbook (Excel)")}
        for suffix, write in FORMATS.items():
            show.download(labels[suffix], deferred(write, report), report.heading, suffix)
    if approval.note:
        st.text(approval.note)
    scored = [t("How it did")] * with_score
    actions, forecast, programme, *score = show.tabs(
        "approved", t("Actions"), t("Forecast"), t("Programme"), *scored
    )
    if actions.open:
        with actions:
            _table(summary.sites_table(results), "approved-actions", results)
            show.cautions(results.warnings)
    if forecast.open:
        with forecast:
            _site(results)
    if programme.open:
        with programme:
            st.markdown(" ".join(map(show.plain, results.programme)))
            if results.projects:
                _table(summary.projects_table(results), "approved-programme", results)
    if score and score[0].open:
        with score[0]:
            scoring.draw(approval)


def _table(table: pd.DataFrame, name: str, results: ApprovedResults, *hidden: str) -> None:
    shown, unit = summary.shown(table, *hidden)
    poe_range = results.poe_range if "poe10" in table else ""
    first_month = summary.first_month_of(results)
    show.table(shown, name, unit, full=table, first_month=first_month, poe_range=poe_range)


def _site(results: ApprovedResults) -> None:
    names = {name: name for name in results.by_name}
    site = results.by_name[widgets.choose(t("Substation"), names, key="approved-site", width=300)]
    st.markdown(" ".join(map(show.plain, site.verdict)))
    if site.annual:
        figure = figures.approved_forecast(site, results.poe_range)
        description = local(range_note(results.poe_range))
        show.chart(figure, "approved", description, first_month=site.first_month)
        _table(summary.years_table([site]), "approved-forecast", results, "substation")
        show.cautions(site.warnings)
