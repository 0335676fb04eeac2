"""The list of one's recent studies and drafts, and what can be done to each."""

from collections.abc import Callable

import streamlit as st

from forecasting.messages import InputError, Message
from peakplan.shell import author, autosave, navigation, runtime, saving, session, show
from peakplan.shell.save_controls import time_text
from peakplan.store import DRAFT_DAYS, Recent
from peakplan.wording.language import t

_FIRST = 6


def draw() -> None:
    entries, kept = autosave.storage().drafts.recent(), session.state().kept
    if not entries:
        return
    st.divider()
    show.heading(t("Your recent studies"))
    for entry in entries if kept.get("all-recent") else entries[:_FIRST]:
        _row(entry)
    if entries[_FIRST:] and not kept.get("all-recent"):
        label = t("Show all {count}", count=len(entries))
        st.button(label, type="tertiary", on_click=kept.update, args=({"all-recent": True},))
    if any(entry.is_draft for entry in entries):
        show.note(t("A draft is deleted {days} days after it was last used.", days=DRAFT_DAYS))


def close_button() -> None:
    """The study stays among the recent ones, so nothing is lost by it."""

    def close() -> None:
        saving.close()
        navigation.go_next("overview")

    if not autosave.storage().at_risk:
        st.button(t("Open another study"), on_click=close, type="tertiary", width="stretch")


def _title(entry: Recent) -> str:
    return entry.name or entry.subject or t("Unnamed study")


def _is_open(entry: Recent) -> bool:
    state = session.state()
    held = state.draft if entry.is_draft else state.saved
    return held is not None and held.id == entry.id


def _row(entry: Recent) -> None:
    kept = session.state().kept
    kind = t("Draft") if entry.is_draft else t("Saved") if entry.owned else t("Shared with you")
    shown = _is_open(entry) and (entry.is_draft or not autosave.is_unsaved())
    facts = [kind, time_text(entry.used_at), *[t("open now")] * shown]

    def button(name: str, label: str, act: Callable[..., None], *args: object) -> None:
        st.button(label, key=f"{name}-{entry.id}", type="tertiary", on_click=act, args=args)

    with st.container(horizontal=True, vertical_alignment="center", key=f"recent-{entry.id}"):
        st.button(
            show.plain(_title(entry)),
            key=f"open-{entry.id}",
            on_click=_open,
            args=(entry,),
            disabled=shown or autosave.storage().at_risk,
            width=300,
        )
        st.caption(show.plain(" · ".join(facts)), width=300)
        if entry.owned:
            button("rename", t("Rename"), kept.update, {"asking": ("rename", entry.id)})
        button("copy", t("Copy"), _copy, entry)
        label = t("Delete") if entry.owned else t("Remove from my list")
        button("delete", label, kept.update, {"asking": ("delete", entry.id)})
    if kept.get("asking") == ("rename", entry.id):
        _ask_name(entry)
    elif kept.get("asking") == ("delete", entry.id):
        _ask_deletion(entry)


def _stop_asking() -> None:
    session.state().kept.pop("asking", None)


def _ask_name(entry: Recent) -> None:
    key = f"new-name-{entry.id}"
    with st.form("rename"), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(t("New name"), _title(entry), key=key)
        st.form_submit_button(
            t("Use this name"),
            type="primary",
            on_click=lambda: _rename(entry, runtime.values()[key]),
        )
        st.form_submit_button(t("Cancel"), on_click=_stop_asking)


def _ask_deletion(entry: Recent) -> None:
    name, yes = _title(entry), t("Delete for good")
    if entry.is_draft:
        question = t("Delete the unsaved draft '{name}'? This cannot be undone.", name=name)
    elif entry.owned:
        question = t(
            "Delete '{name}' and all its revisions? Its link will stop working for everyone. This "
            "cannot be undone.",
            name=name,
        )
    else:
        question = t("Remove '{name}' from your list? You will need its link again.", name=name)
        yes = t("Remove")
    st.warning(show.plain(question))
    with st.container(horizontal=True):
        st.button(yes, key="deleting", type="primary", on_click=_delete, args=(entry,))
        st.button(t("Cancel"), key="not-deleting", on_click=_stop_asking)


@saving.action
def _open(entry: Recent) -> None:
    if not entry.is_draft:
        saving.open_saved(entry.id)
    elif not saving.open_draft(entry.id):
        raise InputError(Message("This draft is no longer there. It was saved or deleted."))


@saving.action
def _rename(entry: Recent, typed: str) -> None:
    drafts, name = autosave.storage().drafts, saving.checked_name(typed)
    if entry.is_draft:
        drafts.rename(entry.id, name)
    else:
        saving.studies().rename(entry.id, name, drafts.owner)
    if _is_open(entry):
        saving.rename_open(name, stored_too=not entry.is_draft)
    _stop_asking()


@saving.action
def _copy(entry: Recent) -> None:
    drafts, name = autosave.storage().drafts, t("{name} (copy)", name=_title(entry))
    if entry.is_draft:
        drafts.copy(entry.id, name)
    else:
        saving.studies().copy(entry.id, name, drafts.owner, author.name())


@saving.action
def _delete(entry: Recent) -> None:
    drafts = autosave.storage().drafts
    _stop_asking()
    if entry.is_draft:
        drafts.delete(entry.id)
    elif entry.owned:
        saving.studies().delete(entry.id, drafts.owner)
    else:
        drafts.forget(entry.id)
    if _is_open(entry):
        saving.close()
