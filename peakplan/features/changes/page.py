"""Options: the alternatives for expansion, with the known loads, transfers and end uses."""

from typing import Any

import pandas as pd
import streamlit as st

from forecasting.distributions.swing import range_note
from forecasting.planning import Case
from forecasting.risk.scenario_table import scenario_table
from peakplan.computing import results
from peakplan.features.changes import controls
from peakplan.features.end_uses.tab import end_use_tab
from peakplan.features.options import tab as investment
from peakplan.features.seasons import proposal as season_proposal
from peakplan.figures import risk
from peakplan.figures.risk import FANS_NOTE
from peakplan.shell import navigation, planning_date, session, show, verdict
from peakplan.tables.presenting import scenario_columns
from peakplan.wording.language import month_text, t


def scenarios(case: Case, slot: Any) -> None:
    cases = case.scenarios(session.study().scenario_spread)
    assessed = {name: results.assessment_of(scenario) for name, scenario in cases.items()}
    with slot:
        show.chart(risk.scenarios(assessed), "scenarios", t("Scenarios"))
        show.note(FANS_NOTE, range_note(session.study().poe_range))
        table = scenario_table(assessed)
        show.table(scenario_columns(table), "scenarios", case.history.unit, full=table)


def past_transfers() -> None:
    rows = [
        (e.transfer.source, e.transfer.target, month_text(e.transfer.date), e.size, e.std_error)
        for e in session.study().transfer_estimates
        if e.applied
    ]
    if rows:
        table = pd.DataFrame(rows, columns=["source", "target", "month", "size", "std_error"])
        show.table(table, "past-transfers", session.study().original(rows[0][0]).unit)


def draw() -> None:
    season_proposal.ask_for_summer()
    top = st.container()
    options, changes, transfers, uses = show.tabs(
        "plan",
        t("Alternatives"),
        t("Known loads and scenarios"),
        t("Transfers"),
        t("Cars, heat pumps and solar"),
    )
    if changes.open:
        with changes:
            controls.change_table()
            slot = st.container()
            controls.scenario_spread()
    if transfers.open:
        with transfers:
            controls.transfer_tables()
            past_transfers()
    if options.open:
        with options:
            slots = investment.inputs()
    if uses.open:
        with uses, show.guard():
            end_use_tab()
    case = session.case()
    if not case.ratings:
        with top:
            show.verdict(t("Enter the installed capacity to see the year of risk."))
            verdict.remind(case)
            navigation.link("capacity", t("Next: the capacity and its risk →"))
        return
    with top:
        with st.spinner(t("Working…")):
            result = results.assessment_of(case)
        if recommendation := investment.answer(result, *slots) if options.open else ():
            verdict.remind(case)
            show.verdict(*recommendation)
            planning_date.notice()
        else:
            verdict.draw(result)
            verdict.next_stage(result)
        show.data_alert(case)
    if changes.open:
        scenarios(case, slot)
    show.cautions(result.warnings, case)
