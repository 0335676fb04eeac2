"""The Save button, the revisions, and what must be said of the study's copies on the server."""

from contextlib import suppress
from datetime import datetime, timedelta, timezone

import streamlit as st

from forecasting import InputError
from forecasting.messages import Message
from peakplan.shell import author, autosave, runtime, saving, session, show
from peakplan.store import Conflict, Damaged, Revision, Saved
from peakplan.wording.language import date_text, language, t


def time_text(moment: datetime) -> str:
    """In the browser's time zone."""
    offset = st.context.timezone_offset
    zone = timezone(timedelta(minutes=-offset)) if isinstance(offset, int) else None
    moment = moment.astimezone(zone)
    return f"{date_text(moment.date())}, {moment:%H:%M}"


def revision_text(revision: Revision) -> str:
    facts = str(revision.number), revision.name, revision.saved_by, time_text(revision.saved_at)
    return " · ".join(filter(None, facts))


def sidebar_button() -> None:
    state = session.state()
    if state.study is None:
        return
    if not autosave.is_unsaved():
        st.button(t("Saved"), key="saved", disabled=True, width="stretch")
        return
    name, guest = saving.title_of(state.study), False
    with suppress(InputError):  # saving will say that the database is out of use
        guest = saving.is_someone_elses()
    if guest and state.stored and state.stored.name == state.study.name:
        name = t("{name} (copy)", name=name)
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
        author.ask()
        with st.container(horizontal=True):
            st.form_submit_button(t("Save"), type="primary", on_click=save, args=(False,))
            if state.saved and not guest:
                st.form_submit_button(t("Save as a new study"), on_click=save, args=(True,))
        if guest:
            show.note(t("This study is someone else's, so Save makes your own copy."))
            st.form_submit_button(t("Add a revision to their study"), on_click=saving.add_revision)
            show.note(t("Their study keeps its name, and they are told that you added to it."))
        elif state.saved:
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
                "them. Download the study from the Reports page, and ask for the "
                "server's data folder to be checked."
            )
        )
        st.toast(t("Your changes are not being stored. See the top of the page."))
        st.button(t("Try again"), on_click=autosave.keep_draft)
    if refusal:
        st.error(show.plain(refusal.message))
        st.toast(t("That was not done. See the top of the page."))
    if isinstance(refusal, Damaged):
        _offer_sound(refusal.study_id)
    if news:
        st.info(show.plain(news))
    _tell_of_additions()
    _offer_latest(refused=isinstance(refusal, Conflict))
    current.refusal = current.news = None


def _offer_sound(study_id: str) -> None:
    sound = None
    with suppress(InputError):
        sound = saving.studies().last_sound(study_id)
    if sound:
        show.note(t("The latest undamaged revision is {revision}.", revision=revision_text(sound)))
        label = t("Open revision {number}", number=sound.number)
        st.button(label, on_click=_open_revision, args=(study_id, sound.number))
    show.note(t("A study file that you downloaded, or the server's backup, may hold what is lost."))


def _tell_of_additions() -> None:
    """On every page, whichever study is open, until the owner has acknowledged them."""
    owner, additions = autosave.storage().drafts.owner, []
    with suppress(InputError):
        additions = saving.studies().additions(owner)
    if not additions:
        return

    @saving.action
    def acknowledge() -> None:
        for study_id, revision in additions:
            saving.studies().told(Saved(study_id, revision.number), owner)

    lines = [
        t(
            "{person} added revision {number} to your study '{name}' on {time}.",
            person=revision.saved_by or t("A colleague"),
            number=revision.number,
            name=revision.name,
            time=time_text(revision.saved_at),
        )
        for _, revision in additions
    ]
    lines.append(t("You can restore an earlier revision on the Reports page."))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(" ".join(map(show.plain, lines)))
        st.button(t("Understood"), key="additions-told", on_click=acknowledge)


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
    saving.open_saved(study_id, number, restoring=restore)
    current = autosave.storage()
    if restore:
        saving.add_revision()
        news = Message("Revision {number} was saved again as the latest.", number=number)
    elif not autosave.is_unsaved() or saving.is_someone_elses():
        news = Message("This is revision {number}.", number=number)
    else:
        news = Message("This is revision {number}. Save it to make it the latest.", number=number)
    current.news = None if current.refusal else news


def revisions() -> None:
    saved = session.state().saved
    found = saving.studies().revisions(saved.id) if saved else []
    if shown := saving.saved_revision():
        show.note(t("You see revision {revision}.", revision=revision_text(shown)))
    if not saved or len(found) < 2:
        return
    texts = {revision.number: revision_text(revision) for revision in found[1:]}
    key = f"revision|{saved.id}|{len(found)}|{language()}"
    st.selectbox(t("Earlier revisions"), list(texts), format_func=texts.__getitem__, key=key)

    def chosen(restore: bool) -> None:
        _open_revision(saved.id, runtime.values()[key], restore=restore)

    with st.container(horizontal=True):
        st.button(t("Open this revision"), on_click=chosen, args=(False,))
        if saving.is_someone_elses():
            return
        st.button(t("Restore this revision"), on_click=chosen, args=(True,))
    show.note(t("Restoring adds a revision and removes none. Unsaved changes stay as a draft."))
