"""The one verdict, on every page that is about one substation."""

from contextlib import suppress

import streamlit as st

from forecasting import InputError
from forecasting.planning import Assessment, Case, Verdict, entry_warnings
from forecasting.risk.verdict_wording import availability
from peakplan.computing import results
from peakplan.shell import closure, planning_date, session, show
from peakplan.shell.notes import Rank
from peakplan.wording.descriptions import describe_next_stage


def draw(result: Assessment) -> Verdict:
    verdict = Verdict.of(result)
    show.verdict(*verdict.sentences(), *availability(verdict))
    _question_entries()
    if result.decision.action != "check-data":
        planning_date.notice()
    elif result.decision.reason == "data":
        closure.offer()
    return verdict


def _question_entries() -> None:
    show.alerts(entry_warnings(session.study(), [session.state().name]), Rank.ENTRY)


def next_stage(result: Assessment) -> None:
    show.note(*describe_next_stage(session.study(), result))


def remind(case: Case) -> None:
    """In a line, on a page that answers a question of its own."""
    _question_entries()
    with suppress(InputError):  # no capacity yet, or a failure that the page tells of
        if case.ratings:
            with st.container(key="reminder"):
                show.note(results.assessment_of(case).verdict())
