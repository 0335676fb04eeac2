"""The draft that is stored after every change, and whether storing has failed."""

import logging
from collections import deque
from dataclasses import dataclass
from itertools import takewhile

from forecasting import InputError
from forecasting.messages import Message
from peakplan.locations import data_folder
from peakplan.shell import identity, session_state
from peakplan.shell.session_state import Step
from peakplan.store import DraftStore, History, KeptStep, Packed, pack

_log = logging.getLogger("peakplan")


@dataclass
class Storage:
    """`at_risk` is set while the draft lacks a change. `refusal` is why an action last failed."""

    drafts: DraftStore
    packed: Packed | None = None
    at_risk: bool = False
    refusal: InputError | None = None
    news: Message | None = None
    saves: int = 0


def storage() -> Storage:
    kept = session_state.state().kept
    if "storage" not in kept:
        kept["storage"] = Storage(DraftStore(data_folder(), identity.owner()))
    current: Storage = kept["storage"]
    return current


def is_unsaved() -> bool:
    state = session_state.state()
    return state.study is not None and (state.saved is None or state.study != state.stored)


def keep_draft() -> None:
    """After every change of the study. It never raises: the frame says if it has failed."""
    state, current, unsaved = session_state.state(), storage(), is_unsaved()
    try:
        steps = History(_kept(state.past), _kept(state.undone))
        if state.study and unsaved:
            current.packed = pack(state.study, current.packed)
            state.draft = current.drafts.keep(current.packed, state.saved, state.draft, steps)
        else:
            current.drafts.settle(state.saved, state.draft, steps)
            state.draft = None
    except Exception:
        _log.exception("A draft was not stored")
        current.at_risk = unsaved
    else:
        current.at_risk = False


def _kept(steps: deque[Step]) -> list[KeptStep]:
    """Those of the open study. A study that was open before it has its own."""
    own, current = list(takewhile(lambda step: not step.origin, reversed(steps))), storage()
    for step in own:
        if step.kept is None and step.study:
            current.packed = pack(step.study, current.packed)
            step.kept = KeptStep.of(current.packed, step.name)
    return [step.kept for step in reversed(own) if step.kept]


def recall_steps() -> None:
    """At a session's start, Undo and Redo go on from where the draft or study was left."""
    state = session_state.state()
    if place := state.draft or state.saved:
        for steps, found in zip(
            (state.past, state.undone), storage().drafts.steps(place), strict=True
        ):
            steps.clear()
            steps.extend(Step(None, kept.substation, {}, kept) for kept in found)
