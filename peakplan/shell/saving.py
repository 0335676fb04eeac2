"""Saving the session's study on the server, and opening one from there."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import Study
from peakplan.locations import data_folder
from peakplan.shell import author, runtime, session
from peakplan.shell.autosave import is_unsaved, keep_draft, recall_steps, storage
from peakplan.store import Damaged, Draft, Revision, Saved, StudyStore, pack
from peakplan.wording.language import set_language, t

Arguments = ParamSpec("Arguments")

_log = logging.getLogger("peakplan")


def studies() -> StudyStore:
    return StudyStore(data_folder())


def action(act: Callable[Arguments, None]) -> Callable[Arguments, None]:
    """Makes a callback, whose refusal the frame shows."""

    @wraps(act)
    def callback(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        set_language(session.state().language)
        current = storage()
        try:
            with session.state().lock:
                act(*args, **kwargs)
        except InputError as error:
            if error.__cause__:
                _log.warning("A study could not be saved or opened", exc_info=error)
            current.refusal = error

    return callback


def saved_revision() -> Revision | None:
    """The revision that is on screen, with who saved it and when. None for an unsaved draft."""
    saved = session.state().saved
    if saved is None or is_unsaved():
        return None
    return next((r for r in studies().revisions(saved.id) if r.number == saved.revision), None)


def is_someone_elses() -> bool:
    saved = session.state().saved
    return saved is not None and studies().owner_of(saved.id) not in (None, storage().drafts.owner)


@action
def save(name: str, *, as_copy: bool = False) -> None:
    """A revision of one's own study, and otherwise a copy of one's own.

    A study from release 1.0 has no owner, so there it is a new name that makes a copy.
    """
    storage().saves += 1
    name, over = checked_name(name), session.state().saved
    author.take_answer()
    if (
        as_copy
        or is_someone_elses()
        or (over and studies().owner_of(over.id) is None and _saved_name(over) not in (name, ""))
    ):
        over = None
    _store(name, over)


@action
def add_revision() -> None:
    """To the open study, whoever owns it, under the name that it has."""
    storage().saves += 1
    author.take_answer()
    if not author.name() and is_someone_elses():
        raise InputError(Message("Give your name, so that the owner knows who added the revision."))
    if over := session.state().saved:
        _store(_saved_name(over), over)


def _saved_name(saved: Saved) -> str:
    return next((revision.name for revision in studies().revisions(saved.id)), "")


def _store(name: str, over: Saved | None) -> None:
    """The open study takes the name only once it is saved."""
    current, study = storage(), replace(session.study(), name=name)
    current.packed = pack(study, current.packed)
    saved = studies().save(current.packed, over, current.drafts.owner, author.name())
    session.note_saved(saved, study)
    rename_open(name)
    keep_draft()


def checked_name(name: str) -> str:
    if not name.strip():
        raise InputError(Message("Give the study a name."))
    return name.strip()


def rename_open(name: str, *, stored_too: bool = False) -> None:
    """`stored_too` follows a renaming in the store."""
    state = session.state()
    if stored_too and state.stored:
        state.stored = replace(state.stored, name=name)
    session.apply(lambda study: replace(study, name=name))


def open_saved(study_id: str, revision: int | None = None, *, restoring: bool = False) -> None:
    """An earlier revision opens as a draft of the latest, so that saving it restores it."""
    if revision is None:
        study, saved = studies().load(study_id)
        _begin(study, saved, study, None)
    else:
        study = studies().load(study_id, revision)[0]
        newest = studies().revisions(study_id)[0]
        latest = Saved(study_id, newest.number)
        if restoring:  # so that one Undo takes it all back
            study = replace(study, name=newest.name)
        _begin(study, latest, _unless_damaged(latest), None)


def _unless_damaged(saved: Saved) -> Study | None:
    """Work that builds on a damaged revision still opens, and counts as unsaved."""
    try:
        return studies().load(saved.id, saved.revision)[0]
    except Damaged:
        return None


def open_draft(draft_id: str) -> bool:
    """Whether this owner has such a draft."""
    work = storage().drafts.load(draft_id)
    if work:
        stored = _unless_damaged(work.base) if work.base else None
        _begin(work.study, work.base, stored, work.draft)
    return work is not None


def _begin(study: Study, saved: Saved | None, stored: Study | None, draft: Draft | None) -> None:
    """The draft of what was open stays as it is."""
    if runtime.in_callback():
        session.open_study(study, saved, stored, draft)
    else:
        session.restore(study, saved, stored, draft)
        recall_steps()
        keep_draft()  # marks it as used just now


def close() -> None:
    state = session.state()
    state.study = state.saved = state.stored = state.draft = None
    state.past.clear()
    state.undone.clear()
    state.kept.pop("intake-peaks", None)
    keep_draft()


def title_of(study: Study) -> str:
    if not study.name and len(study.histories) > 1:
        return t("{count} substations", count=len(study.histories))
    return study.name or next(iter(study.originals), "") or t("Unnamed study")
