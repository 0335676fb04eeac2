"""The steps of Undo and Redo, kept so that they outlive a refresh.

A `place` is the id of a draft or of a saved study. Steps with the same content share one holder.
"""

import sqlite3
from collections.abc import Sequence
from typing import NamedTuple

from peakplan.store import parts
from peakplan.store.database import now
from peakplan.store.parts import Packed


class KeptStep(NamedTuple):
    """One read from the database has no `packed`: its study is fetched when it is gone back to."""

    holder: str
    name: str
    substation: str
    packed: Packed | None = None

    @classmethod
    def of(cls, packed: Packed, substation: str) -> "KeptStep":
        return cls(f"step/{packed.digest}", packed.study.name, substation, packed)


class History(NamedTuple):
    """In each, the last step is the next to be taken."""

    past: Sequence[KeptStep] = ()
    undone: Sequence[KeptStep] = ()


def write(
    database: sqlite3.Connection, owner: str, place: str, revision: int, history: History
) -> None:
    """In place of what the owner had there. A draft's `revision` is 0."""
    before = _take_out(database, "owner = ? AND place = ?", owner, place)
    moment = now()
    for undone, steps in enumerate(history):
        for position, (holder, name, substation, packed) in enumerate(steps):
            if packed and not database.execute(_HELD, (holder,)).fetchone():
                parts.hold(database, holder, packed.parts, checking=False)
            database.execute(
                "INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (owner, place, revision, undone, position, holder, name, substation, moment),
            )
    _release(database, before)


def read(database: sqlite3.Connection, owner: str, place: str, revision: int) -> History:
    query = (
        "SELECT holder, name, substation FROM steps "
        "WHERE owner = ? AND place = ? AND revision = ? AND undone = ? ORDER BY position"
    )
    past, undone = (
        [KeptStep(*row) for row in database.execute(query, (owner, place, revision, side))]
        for side in (0, 1)
    )
    return History(past, undone)


def drop(database: sqlite3.Connection, place: str) -> None:
    _release(database, _take_out(database, "place = ?", place))


def expire(database: sqlite3.Connection, limit: str) -> None:
    _release(database, _take_out(database, "used_at < ?", limit))


def rename(database: sqlite3.Connection, place: str, old: str, name: str) -> None:
    database.execute("UPDATE steps SET name = ? WHERE place = ? AND name = ?", (name, place, old))


_HELD = "SELECT 1 FROM uses WHERE holder = ? LIMIT 1"


def _take_out(database: sqlite3.Connection, condition: str, *values: str) -> set[str]:
    rows = database.execute(f"SELECT holder FROM steps WHERE {condition}", values).fetchall()
    database.execute(f"DELETE FROM steps WHERE {condition}", values)
    return {holder for (holder,) in rows}


def _release(database: sqlite3.Connection, holders: set[str]) -> None:
    for holder in holders:
        if not database.execute("SELECT 1 FROM steps WHERE holder = ?", (holder,)).fetchone():
            parts.release(database, holder)
