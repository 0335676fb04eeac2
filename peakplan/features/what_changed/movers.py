"""The substations that the last change moved, for the pages on which that is news."""

import streamlit as st

from forecasting import InputError
from forecasting.fleet.changes.comparison import movers_between
from forecasting.messages import Message, plural
from forecasting.planning import Study
from peakplan.computing import results
from peakplan.features.what_changed import summary
from peakplan.features.what_changed.session_changes import compared
from peakplan.shell import session, show, widgets
from peakplan.wording.language import t

_MOST_UNASKED = 100  # substations; more would hold up the page for several seconds


def before_last_change() -> Study | None:
    """None if the last step opened another study, or there was no answer to move."""
    past = session.state().past
    before = past[-1].study if past and not past[-1].origin else None
    if before is None or not before.histories:
        return None
    return before if any(own.ratings for own in before.assumptions.values()) else None


def after_last_change(*, of_inputs: bool = False) -> None:
    """With `of_inputs`, only after new peaks or temperatures."""
    before, study = before_last_change(), session.study()
    if before is None or not study.histories:
        return
    if of_inputs and (before.histories, before.weather) == (study.histories, study.weather):
        return
    if len(study.histories) > _MOST_UNASKED or not results.is_quick(study.settings):
        label = t("Show which substations the last change moved")
        if not st.toggle(label, **widgets.view("movers")):
            return
    try:
        movers = summary.movers(compared("movers", movers_between, before))
    except InputError:  # the page has its own work to do, and What changed gives the reason
        return
    if count := len(movers):
        title = plural(
            count,
            Message("The last change moved 1 substation"),
            Message("The last change moved {count} substations", count=count),
        )
        with st.expander(show.plain(title), expanded=of_inputs):
            show.table(movers, "movers")
