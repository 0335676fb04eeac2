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
from peakplan.shell import runtime, session
from peakplan.shell.autosave import keep_draft, storage
from peakplan.store import Draft, Saved, StudyStore, pack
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


@action
def save(name: str, *, as_copy: bool = False) -> None:
    state, current = session.state(), storage()
    current.saves += 1
    rename_open(checked_name(name))
    study = session.study()
    current.packed = pack(study, current.packed)
    over = None if as_copy else state.saved
    state.saved, state.stored = studies().save(current.packed, over, current.drafts.owner), study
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


def open_saved(study_id: str, revision: int | None = None) -> None:
    """An earlier revision opens as a draft of the latest, so that saving it restores it."""
    latest, saved = studies().load(study_id)
    study = latest if revision is None else studies().load(study_id, revision)[0]
    _begin(study, saved, latest, None)


def open_draft(draft_id: str) -> bool:
    """Whether this owner has such a draft."""
    work = storage().drafts.load(draft_id)
    if work:
        stored = studies().load(work.base.id, work.base.revision)[0] if work.base else None
        _begin(work.study, work.base, stored, work.draft)
    return work is not None


def _begin(study: Study, saved: Saved | None, stored: Study | None, draft: Draft | None) -> None:
    """The draft of what was open stays as it is."""
    if runtime.in_callback():
        session.open_study(study, saved, stored, draft)
    else:
        session.restore(study, saved, stored, draft)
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
