"""The one verdict, on every page that is about one substation."""

from contextlib import suppress

import streamlit as st

from forecasting import InputError
from forecasting.planning import Assessment, Case, Verdict
from forecasting.risk.verdict_wording import availability
from peakplan.computing import results
from peakplan.shell import closure, planning_date, session, show


def draw(result: Assessment) -> Verdict:
    verdict = Verdict.of(result)
    show.verdict(*verdict.sentences(), *availability(verdict))
    if result.decision.action != "check-data":
        planning_date.notice()
    elif result.decision.reason == "data":
        closure.offer()
    return verdict


def next_stage(result: Assessment) -> None:
    """What to add, only where that is the project which the decision foresees."""
    decision = result.decision
    addition = decision.order_by is not None and result.addition(session.study().catalogue)
    if addition and addition.year == decision.service_year:
        show.note(addition.describe())


def remind(case: Case) -> None:
    """In a line, on a page that answers a question of its own."""
    with suppress(InputError):  # no capacity yet, or a failure that the page tells of
        if case.ratings:
            with st.container(key="reminder"):
                show.note(results.assessment_of(case).verdict())
