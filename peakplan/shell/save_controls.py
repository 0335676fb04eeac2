"""The Save button, the revisions, and what must be said of the study's copies on the server."""

from contextlib import suppress
from datetime import datetime, timedelta, timezone

import streamlit as st

from forecasting import InputError
from forecasting.messages import Message
from peakplan.shell import autosave, runtime, saving, session, show
from peakplan.store import Conflict
from peakplan.wording.language import date_text, language, t


def time_text(moment: datetime) -> str:
    """In the browser's time zone."""
    offset = st.context.timezone_offset
    zone = timezone(timedelta(minutes=-offset)) if isinstance(offset, int) else None
    moment = moment.astimezone(zone)
    return f"{date_text(moment.date())}, {moment:%H:%M}"


def sidebar_button() -> None:
    state = session.state()
    if state.study is None:
        return
    if not autosave.is_unsaved():
        st.button(t("Saved"), key="saved", disabled=True, width="stretch")
        return
    name = saving.title_of(state.study)
    count = autosave.storage().saves  # a new key closes the popover
    key = f"save-name|{count}|{name}"

    def save(as_copy: bool) -> None:
        saving.save(runtime.values()[key], as_copy=as_copy)

    with (
        st.container(key=f"save-{count}"),
        st.popover(t("Save study"), width="stretch", key=f"saving-{count}"),
        st.form("save", border=False),
    ):
        st.text_input(t("Save under the name"), name, key=key)
        with st.container(horizontal=True):
            st.form_submit_button(t("Save"), type="primary", on_click=save, args=(False,))
            if state.saved:
                st.form_submit_button(t("Save as a new study"), on_click=save, args=(True,))
        if state.saved:
            show.note(t("Save adds a revision, which everyone with the link will see."))
        else:
            show.note(t("Until it is saved, the study is a draft that only you can open."))


def copy_button(place: str) -> None:
    study = session.study()
    name = t("{name} (copy)", name=saving.title_of(study))
    st.button(
        t("Save as a copy"),
        key=f"copy-{place}",
        on_click=saving.save,
        args=(name,),
        kwargs={"as_copy": True},
    )


def alerts() -> None:
    current = autosave.storage()
    refusal, news = current.refusal, current.news
    if current.at_risk:
        st.error(
            t(
                "Your latest changes could not be stored on the server, and a refresh would lose "
                "them. Download the study from the Study and report page, and ask for the "
                "server's data folder to be checked."
            )
        )
        st.toast(t("Your changes are not being stored. See the top of the page."))
        st.button(t("Try again"), on_click=autosave.keep_draft)
    if refusal:
        st.error(show.plain(refusal.message))
        st.toast(t("That was not done. See the top of the page."))
    if news:
        st.info(show.plain(news))
    _offer_latest(refused=isinstance(refusal, Conflict))
    current.refusal = current.news = None


def _offer_latest(*, refused: bool) -> None:
    state, revisions = session.state(), None
    resumed = state.kept.pop("resumed", False)
    if state.saved is None:
        return
    with suppress(InputError):  # a database that is out of use is told of when it matters
        revisions = saving.studies().revisions(state.saved.id)
    if revisions is None:
        return
    outdated = not revisions or revisions[0].number > state.saved.revision
    if not revisions and not refused:
        st.warning(t("This study has been deleted. Save yours as a copy."))
    elif outdated and not refused:
        text = t(
            "A newer revision of this study was saved on {time}, and what you see lacks its "
            "changes. If you open it, your unsaved changes stay among your recent studies.",
            time=time_text(revisions[0].saved_at),
        )
        st.warning(show.plain(text))
    elif resumed:
        st.info(t("You see the study with the changes that you left unsaved."))
    if outdated or resumed:
        with st.container(horizontal=True):
            if revisions:
                opener = saving.action(saving.open_saved)
                st.button(t("Open the latest revision"), on_click=opener, args=(state.saved.id,))
            if outdated:
                copy_button("alert")


@saving.action
def _open_revision(study_id: str, number: int, *, restore: bool = False) -> None:
    saving.open_saved(study_id, number)
    current = autosave.storage()
    if restore:
        saving.save(saving.title_of(session.study()))
        news = Message("Revision {number} was saved again as the latest.", number=number)
    else:
        news = Message("This is revision {number}. Save it to make it the latest.", number=number)
    current.news = None if current.refusal else news


def revisions() -> None:
    saved = session.state().saved
    found = saving.studies().revisions(saved.id) if saved else []
    if not saved or len(found) < 2:
        return
    texts = {
        revision.number: f"{revision.number} · {revision.name} · {time_text(revision.saved_at)}"
        for revision in found[1:]
    }
    key = f"revision|{saved.id}|{len(found)}|{language()}"
    st.selectbox(t("Earlier revisions"), list(texts), format_func=texts.__getitem__, key=key)

    def chosen(restore: bool) -> None:
        _open_revision(saved.id, runtime.values()[key], restore=restore)

    with st.container(horizontal=True):
        st.button(t("Open this revision"), on_click=chosen, args=(False,))
        st.button(t("Restore this revision"), on_click=chosen, args=(True,))
    show.note(t("Restoring adds a revision and removes none. Unsaved changes stay as a draft."))
