"""The one verdict, on every page that is about one substation."""

from contextlib import suppress

import streamlit as st

from forecasting import InputError
from forecasting.planning import Assessment, Case, Verdict
from forecasting.risk.verdict_wording import availability
from peakplan.computing import results
from peakplan.shell import closure, planning_date, session, show
from peakplan.wording.descriptions import describe_next_stage


def draw(result: Assessment) -> Verdict:
    verdict = Verdict.of(result)
    show.verdict(*verdict.sentences(), *availability(verdict))
    if result.decision.action != "check-data":
        planning_date.notice()
    elif result.decision.reason == "data":
        closure.offer()
    return verdict


def next_stage(result: Assessment) -> None:
    show.note(*describe_next_stage(session.study(), result))


def remind(case: Case) -> None:
    """In a line, on a page that answers a question of its own."""
    with suppress(InputError):  # no capacity yet, or a failure that the page tells of
        if case.ratings:
            with st.container(key="reminder"):
                show.note(results.assessment_of(case).verdict())
