"""What the Daily peak, Hourly curve and Small areas pages share: their part of the study."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from forecasting.planning import Study
from forecasting.study.supplement import Supplement
from peakplan.shell import binding, saving, session, uploading
from peakplan.wording.language import t

Change = Callable[[Supplement], Supplement]
Result = TypeVar("Result")


def held() -> Supplement:
    study = session.state().study
    return study.supplement if study else Supplement()


def on_study(how: Change) -> session.Change:
    return lambda study: replace(study, supplement=how(study.supplement))


def bind(name: str, value: Any, setting: Callable[[Any], Change]) -> binding.Bound:
    """`setting` makes the change of a typed value."""
    return binding.bind(
        name, value, lambda study, typed: on_study(setting(typed))(study), fleet_wide=True
    )


def _change(name: str, how: Change) -> None:
    """For callbacks. The first input begins a study that has no peaks yet."""
    study, changed = session.state().study, how(held())
    if changed == Supplement() and not (study and study.histories):
        saving.close()
    elif study is None:
        session.open_study(uploading.keeping(name, Study((), supplement=changed)))
    else:
        session.apply(lambda now: uploading.keeping(name, replace(now, supplement=changed)))


@saving.action
def offer(name: str, how: Change, *, replaces_work: bool) -> None:
    """For the callback of a button. `name` is that of the uploader whose files it displaces."""
    uploading.forget(name)
    _offer(name, how, replaces_work)


def take_file(name: str, how: Change, *, replaces_work: bool) -> None:
    """For an uploader's callback. Reading the same files again, corrected, needs no question."""
    intake = uploading.intake_of(name)
    again = intake is not None and session.state().kept.get(f"taken-{name}") is intake.files
    _offer(name, how, replaces_work and not again)


def _offer(name: str, how: Change, replaces_work: bool) -> None:
    if replaces_work:
        session.state().kept[f"offered-{name}"] = how
    else:
        _take(name, how)


def _take(name: str, how: Change) -> None:
    intake = uploading.intake_of(name)
    _withdraw(name)
    _change(name, how)
    session.state().kept[f"taken-{name}"] = intake and intake.files
    if intake:  # beginning a study forgets it
        session.state().kept[f"intake-{name}"] = intake


def _decline(name: str) -> None:
    _withdraw(name)
    uploading.forget(name)


def _withdraw(name: str) -> None:
    session.state().kept.pop(f"offered-{name}", None)
    uploading.empty_uploader(name)


def questions(name: str, question: str) -> None:
    """Whatever stands between the files or example last given and the study."""
    uploading.problems(name)
    intake, how = uploading.intake_of(name), session.state().kept.get(f"offered-{name}")
    if how and not (intake and intake.error):
        st.warning(question + " " + t("Nothing has been changed yet."))
        with st.container(horizontal=True):
            take: dict[str, Any] = {"on_click": saving.action(_take), "args": (name, how)}
            st.button(t("Replace them"), f"replace-{name}", type="primary", **take)
            st.button(t("Cancel"), f"decline-{name}", on_click=_decline, args=(name,))


def worked_out(name: str, work: Callable[..., Result], *arguments: Any) -> Result:
    """The session remembers one result under each name, for as long as its arguments hold."""
    key, kept = f"worked-out-{name}", session.state().kept
    if key not in kept or kept[key][0] != arguments:
        with st.spinner(t("Working…")):
            kept[key] = arguments, work(*arguments)
    result: Result = kept[key][1]
    return result
