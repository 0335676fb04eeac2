"""The session's study, and the one way in which it changes."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, cast

from forecasting import InputError, Settings
from forecasting.messages import Message
from forecasting.planning import Assumptions, Case, Study
from forecasting.review.fleet_review import reviewed_cases
from forecasting.study.approvals import joined
from peakplan.shell import autosave, runtime
from peakplan.shell.session_state import Session, Step, state
from peakplan.store import Draft, KeptStep, Saved
from peakplan.wording.language import language, set_language
from peakplan.wording.notices import upgrade_notices

Change = Callable[[Study], Study]
_ORIGIN = ("saved", "stored", "draft")  # the fields that go with an opened study


def study() -> Study:
    current = state().study
    if current is None:
        raise InputError(Message("No data is loaded yet."))
    return current


def has_peaks() -> bool:
    current = state().study
    return current is not None and bool(current.histories)


def has_fleet() -> bool:
    current = state().study
    return current is not None and len(current.histories) > 1


def case() -> Case:
    session, current = state(), study()
    if session.kept.get("cases", (None,))[0] is not current:
        session.kept["cases"] = current, cache(reviewed_cases(current))
    found: Case = session.kept["cases"][1](session.name)
    return found


def assumptions() -> Assumptions:
    return study().of(state().name)


def settings() -> Settings:
    """The chosen substation's, with its own growth and seasons."""
    return study().settings_of(state().name)


def first_month() -> int:
    """Of the chosen substation's planning year."""
    return settings().first_month if has_peaks() else 1


def key(name: str) -> str:
    """For a widget that is no part of the study, but starts again with each substation."""
    return f"{name}|{state().epoch}|{language()}|{state().name}"


def apply(change: Change, *, at: str = "") -> bool:
    """Change the study, from the callback of a user's action. False if it was refused.

    A refusal leaves the study as it was, and is shown by `show.refusal(at)`: by default at the top
    of the page. `change` must hold the name of its substation, and not ask which is chosen.
    """
    session = _acting()
    with session.lock:
        session.refusals.pop(at, None)
        try:
            before = study()
            after = _keeping_approvals(change(before), before)
        except InputError as error:
            session.refusals[at] = error.message
            return False
        if after != before:
            if replace(after, approvals=before.approvals) != before:  # approving has no undo
                _record(session, {})
            _hold(session, after, session.name)
            autosave.keep_draft()
    return True


def open_study(
    opened: Study,
    saved: Saved | None = None,
    stored: Study | None = None,
    draft: Draft | None = None,
) -> None:
    """From a callback, put another study in this one's place, or in place of none."""
    session = _acting()
    with session.lock:
        # Another revision of what is open is a change like any other, which Undo takes back.
        same = saved is not None and saved == session.saved and draft is None
        _record(session, {} if same else {name: getattr(session, name) for name in _ORIGIN})
        if draft is None:
            opened = _keeping_approvals(opened, stored, session.study if same else None)
        restore(opened, saved, stored, draft)
        autosave.keep_draft()


def restore(
    opened: Study,
    saved: Saved | None = None,
    stored: Study | None = None,
    draft: Draft | None = None,
) -> None:
    """For the frame, at a session's start: no undo step is recorded, and no draft is written."""
    session = state()
    session.kept.pop("upgrade-notices", None)
    if notices := upgrade_notices(opened):
        # The frame tells the user. Without the mark, newer data or an undo do not tell it again.
        session.kept["upgrade-notices"] = "", notices
        opened = replace(opened, earlier_model=False, earlier_pricing=False)
    session.saved, session.stored, session.draft = saved, stored, draft
    _forget_input(session)
    _hold(session, opened, session.name)


def note_saved(saved: Saved, stored: Study) -> None:
    """Steps back to the revision that this one follows now build on this one."""
    session, before = state(), Saved(saved.id, saved.revision - 1)
    session.saved, session.stored = saved, stored
    for step in (*session.past, *session.undone):
        if step.origin.get("saved") == before:
            step.origin.update(saved=saved, stored=stored)


def undo() -> None:
    session = _acting()
    _travel(session, session.past, session.undone)


def redo() -> None:
    session = _acting()
    _travel(session, session.undone, session.past)


def select(name: str) -> None:
    state().name = name
    state().kept.pop("unchosen", None)
    reset_controls()


def reset_controls() -> None:
    """Makes the widgets that use `key` start again."""
    state().epoch += 1


def _acting() -> Session:
    if not runtime.in_callback():
        raise RuntimeError("The study may change only in the callback of a user's action.")
    session = state()
    set_language(session.language or "en")  # callbacks run before the page has set it
    return session


def _record(session: Session, origin: dict[str, Any]) -> None:
    if session.study is not None:
        session.past.append(Step(session.study, session.name, origin))
    session.undone.clear()


def _travel(session: Session, source: deque[Step], target: deque[Step]) -> None:
    """Also goes to the substation that was chosen then, so that the user sees what changed."""
    with session.lock:
        if not source:
            return
        step = source[-1]
        try:
            earlier = step.study or autosave.storage().drafts.study_at(cast(KeptStep, step.kept))
        except InputError:
            session.refusals[""] = Message(
                "That step cannot be read from the server, so the study was left as it is."
            )
            return
        source.pop()
        origin = {name: getattr(session, name) for name in step.origin}
        target.append(Step(study(), session.name if origin else step.name, origin))
        for name, value in step.origin.items():
            setattr(session, name, value)
        if origin:
            _forget_input(session)
        else:
            earlier = _keeping_approvals(earlier, study())
        _hold(session, earlier, step.name)
        autosave.keep_draft()


def _keeping_approvals(changed: Study, *copies: Study | None) -> Study:
    """No edit, undo or earlier revision takes away a plan that was approved."""
    approvals = joined(*(copy.approvals for copy in copies if copy), changed.approvals)
    return changed if approvals == changed.approvals else replace(changed, approvals=approvals)


def _hold(session: Session, held: Study, name: str) -> None:
    session.study = held
    if name not in held.site_names:
        select(next(iter(held.originals), ""))
        session.kept["unchosen"] = True  # until a page shows it, a fleet may offer a better one
    elif name != session.name:
        select(name)


def _forget_input(session: Session) -> None:
    session.unused.clear()
    session.refusals.clear()
    session.epoch += 1
    files = "peaks", "ratings", "weather", "stations", "daily", "hourly", "cells", "sites", "curves"
    for outdated in (*files, "network", "loads", "own-forecast"):
        session.kept.pop(f"intake-{outdated}", None)
