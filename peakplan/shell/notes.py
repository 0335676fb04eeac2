"""A page keeps one note in view: the most pressing of those that the user can act on.

The rest fold into a button beside the page's title. Errors, and questions that must be answered
before the page can go on, are no notes.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
from typing import Any, NamedTuple

import streamlit as st

from peakplan.wording.language import t


class Rank(IntEnum):
    """From the most pressing. Of equals, the first on the page is shown."""

    ANSWER = 0  # to what the user has just done, such as how a file was read
    ENTRY = 1  # a rating or a season that may be wrong
    FINDING = 2
    WARNING = 3
    ADVICE = 4
    BACKGROUND = 5  # there is nothing to do about it, so it is never in view


class _Note(NamedTuple):
    rank: Rank
    draw: Callable[[], object]
    place: Any


_gathered: ContextVar[dict[str, _Note] | None] = ContextVar("notes", default=None)


def add(text: str, rank: Rank, draw: Callable[[], object]) -> None:
    """`draw` is called when the page is done, here or in the fold. A `text` is said once."""
    notes = _gathered.get()
    if notes is None:
        draw()
    elif text not in notes or rank < notes[text].rank:
        notes[text] = _Note(rank, draw, None if rank == Rank.BACKGROUND else st.container())


@contextmanager
def gathered(fold: Any = st) -> Iterator[None]:
    """Around a page. The notes that are not in view go in the container `fold`."""
    notes: dict[str, _Note] = {}
    token = _gathered.set(notes)
    try:
        yield
    finally:
        _gathered.reset(token)
    ranked = sorted(notes.values(), key=lambda note: note.rank)
    # Nothing that the user must check before using a file is folded away.
    answers = [note for note in ranked if note.rank == Rank.ANSWER]
    in_view = answers or [note for note in ranked[:1] if note.place is not None]
    for note in in_view:
        with note.place:
            note.draw()
    ranked = ranked[len(in_view) :]
    if ranked:
        doubts = any(note.rank <= Rank.WARNING for note in ranked)
        icon = ":material/warning:" if doubts else None
        with fold.popover(t("Notes ({count})", count=len(ranked)), icon=icon, key="notes"):
            for note in ranked:
                note.draw()
