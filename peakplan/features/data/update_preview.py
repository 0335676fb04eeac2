"""What a newer file would do to the study, and the choices that go with it."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from forecasting.inputs import Reading
from forecasting.inputs.options import listing
from forecasting.intake.matching import respelt_names
from forecasting.intake.merging import Merge
from forecasting.intake.updating import changed_ratings, under_study_names
from forecasting.messages import Message
from forecasting.planning import Rating, Study, merge_histories
from peakplan.shell import session, show
from peakplan.wording.descriptions import describe_rating
from peakplan.wording.language import t

_ACTIONS = {"changed": Message("Changed"), "added": Message("Added"), "kept": Message("Kept")}


class Choices(NamedTuple):
    extend: bool = True
    match_names: bool = False
    take_ratings: bool = False


def _key(choice: str, reading: Reading) -> str:
    return f"{choice}-{id(reading)}"


def chosen(reading: Reading) -> Choices:
    ticked = st.session_state.get
    return Choices(
        not ticked(_key("replace-histories", reading)),
        bool(ticked(_key("match-names", reading), True)),
        bool(ticked(_key("take-ratings", reading))),
    )


def merged(base: Study, reading: Reading, choices: Choices) -> Merge:
    """Worked out once, as a large fleet's takes a moment."""
    kept, how = session.state().kept, (choices.extend, choices.match_names)
    held = kept.get("merge")
    if not (held and held[0] is base and held[1] is reading and held[2] == how):
        with st.spinner(t("Working…")):
            merge = merge_histories(base, reading.histories, extend=how[0], match_names=how[1])
        kept["merge"] = held = base, reading, how, merge
    found: Merge = held[3]
    return found


def replace_choice(reading: Reading) -> None:
    st.checkbox(t("Replace whole histories"), key=_key("replace-histories", reading))


def name_choice(base: Study, reading: Reading) -> None:
    if respelt := respelt_names(base, (history.substation for history in reading.histories)):
        pairs = listing([f"{written} = {name}" for written, name in respelt.items()], 6)
        label = t("Match the names that differ only in spelling: {pairs}", pairs=pairs)
        st.checkbox(show.plain(label), True, key=_key("match-names", reading))


def rating_choice(merge: Merge, reading: Reading) -> None:
    study = merge.study
    if not (changed := changed_ratings(study, under_study_names(study, reading))):
        return

    def described(name: str, ratings: tuple[Rating, ...]) -> str:
        unit, first_month = study.original(name).unit, study.settings_of(name).first_month
        return "; ".join(describe_rating(rating, unit, first_month) for rating in ratings)

    label = (
        t("Take the file's ratings at the one substation where they differ")
        if len(changed) == 1
        else t(
            "Take the file's ratings at the {count} substations where they differ",
            count=len(changed),
        )
    )
    text = t("Later upgrades stay. So do outage rates and the ratings' other fields.")
    st.checkbox(label, key=_key("take-ratings", reading), help=text)
    rows = (
        {
            "substation": name,
            Message("Ratings in the study"): described(name, change.today),
            Message("Ratings in the file"): described(name, change.stated),
        }
        for name, change in changed.items()
    )
    show.table(pd.DataFrame(rows), "changed-ratings")


def outcomes(merge: Merge) -> None:
    order = list(_ACTIONS)
    ranked = sorted(
        merge.outcomes, key=lambda outcome: (order.index(outcome.action), -abs(outcome.largest))
    )
    stale = set(merge.stale)
    rows = (
        {
            "substation": outcome.substation,
            Message("Outcome"): Message("Becomes stale")
            if outcome.substation in stale
            else _ACTIONS[outcome.action],
            Message("Peaks added"): outcome.added,
            Message("Peaks restated"): outcome.restated,
            Message("Largest change (%)"): round(100 * outcome.largest, 2),
            Message("Peaks removed"): outcome.removed,
        }
        for outcome in ranked
    )
    show.note(t("An update keeps the ratings, loads, transfers and notes."))
    show.table(pd.DataFrame(rows), "changes")
