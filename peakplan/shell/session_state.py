"""What one browser session holds. Nothing here is shared between sessions."""

from collections import deque
from dataclasses import dataclass, field
from threading import RLock
from typing import Any

from forecasting.messages import Message
from forecasting.planning import Study
from peakplan.shell import runtime
from peakplan.store import Draft, KeptStep, Saved

UNDO_STEPS = 100


@dataclass
class Step:
    """What to go back to. `origin` is empty unless another study was opened in its place.

    A step from before a refresh has no `study` in memory, only what the server has `kept`.
    """

    study: Study | None
    name: str
    origin: dict[str, Any]
    kept: KeptStep | None = None


@dataclass
class Session:
    """`stored` is the study as last saved, and `name` the chosen substation.

    `kept` holds whatever a page wants to keep that is no part of the study.
    `refusals` are changes' errors, by where they are to be shown. `unused` is input that the study
    has not taken, and `controls` what the browser's widgets hold. `epoch` is part of `key`.
    """

    study: Study | None = None
    name: str = ""
    saved: Saved | None = None
    stored: Study | None = None
    language: str = ""
    epoch: int = 0
    kept: dict[str, Any] = field(default_factory=dict)
    past: deque[Step] = field(default_factory=lambda: deque(maxlen=UNDO_STEPS))
    undone: deque[Step] = field(default_factory=deque)
    refusals: dict[str, Message] = field(default_factory=dict)
    unused: dict[str, Any] = field(default_factory=dict)
    controls: dict[str, Any] = field(default_factory=dict)
    draws: int = 0
    draft: Draft | None = None
    lock: RLock = field(default_factory=RLock, compare=False)


def state() -> Session:
    """Waits for any change under way in another thread."""
    values = runtime.values()
    if "peakplan" not in values:
        values["peakplan"] = Session()
    session: Session = values["peakplan"]
    with session.lock:
        return session
