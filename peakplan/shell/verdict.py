"""The one verdict, on every page that is about one substation."""

from contextlib import suppress

import streamlit as st

from forecasting import InputError
from forecasting.planning import Assessment, Case, Verdict
from peakplan.computing import results
from peakplan.shell import show


def draw(result: Assessment) -> Verdict:
    verdict = Verdict.of(result)
    show.verdict(*verdict.sentences())
    return verdict


def remind(case: Case) -> None:
    """In a line, on a page that answers a question of its own."""
    with suppress(InputError):  # no capacity yet, or a failure that the page tells of
        if case.ratings:
            with st.container(key="reminder"):
                show.note(results.assessment_of(case).verdict())
