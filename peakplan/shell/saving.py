"""The session's study and its copies on the server: the draft, and the saved revisions."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from typing import ParamSpec

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import Study
from peakplan.locations import data_folder
from peakplan.shell import identity, runtime, session
from peakplan.store import Draft, DraftStore, Packed, Saved, StudyStore, pack
from peakplan.wording.language import set_language, t

Arguments = ParamSpec("Arguments")

_log = logging.getLogger("peakplan")


@dataclass
class Keeping:
    """`at_risk` is set while the draft lacks a change. `refusal` is why an action last failed."""

    drafts: DraftStore
    packed: Packed | None = None
    at_risk: bool = False
    refusal: InputError | None = None
    news: Message | None = None
    saves: int = 0


def keeping() -> Keeping:
    kept = session.state().kept
    if "keeping" not in kept:
        kept["keeping"] = Keeping(DraftStore(data_folder(), identity.owner()))
    current: Keeping = kept["keeping"]
    return current


def studies() -> StudyStore:
    return StudyStore(data_folder())


def action(act: Callable[Arguments, None]) -> Callable[Arguments, None]:
    """Makes a callback, whose refusal the frame shows."""

    @wraps(act)
    def callback(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        set_language(session.state().language)
        current = keeping()
        try:
            with session.state().lock:
                act(*args, **kwargs)
        except InputError as error:
            if error.__cause__:
                _log.warning("A study could not be saved or opened", exc_info=error)
            current.refusal = error

    return callback


def is_unsaved() -> bool:
    state = session.state()
    return state.study is not None and (state.saved is None or state.study != state.stored)


def keep_draft() -> None:
    """After every change of the study. It never raises: the frame says if it has failed."""
    state, current, unsaved = session.state(), keeping(), is_unsaved()
    try:
        if state.study and unsaved:
            current.packed = pack(state.study, current.packed)
            state.draft = current.drafts.keep(current.packed, state.saved, state.draft)
        else:
            current.drafts.settle(state.saved, state.draft)
            state.draft = None
    except Exception:
        _log.exception("A draft was not stored")
        current.at_risk = unsaved
    else:
        current.at_risk = False


@action
def save(name: str, *, as_copy: bool = False) -> None:
    state, current = session.state(), keeping()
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
    work = keeping().drafts.load(draft_id)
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
