"""A study as parts that are each stored once, under their digest, however many copies use them."""

import hashlib
import sqlite3
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from forecasting.messages import InputError, Message
from forecasting.planning import Study
from forecasting.study.file_format import FORMAT, PARTS, dump_part, join_parts, parse_study

_WHOLE_FILE = ""  # the name of the only part of a study from schema 1
_FORMAT = "format"  # the part that says which format the others are in
_FORMAT_UNSAID = b"2"


class Damaged(InputError):
    """What was stored has changed since. `study_id` is the saved study that it belongs to."""

    study_id = ""


class _Part(NamedTuple):
    digest: str
    size: int
    compressed: bytes

    @classmethod
    def of(cls, content: bytes) -> "_Part":
        return cls(hashlib.sha256(content).hexdigest(), len(content), zlib.compress(content, 1))


@dataclass(frozen=True)
class Packed:
    """A study made ready to store."""

    study: Study
    parts: Mapping[str, _Part]

    @property
    def digest(self) -> str:
        return hashlib.sha256("".join(p.digest for p in self.parts.values()).encode()).hexdigest()

    @property
    def size(self) -> int:
        return sum(part.size for part in self.parts.values())


def pack(study: Study, earlier: Packed | None = None) -> Packed:
    """What the study shares with an `earlier` one is not worked out again."""
    return Packed(
        study,
        {
            name: earlier.parts[name]
            if earlier and getattr(earlier.study, name) is getattr(study, name)
            else _Part.of(dump_part(study, name))
            for name in PARTS
        }
        | {_FORMAT: _Part.of(b"%d" % FORMAT)},
    )


def hold(
    database: sqlite3.Connection, holder: str, parts: Mapping[str, _Part], *, checking: bool = True
) -> None:
    """In place of whatever the holder had. Parts that nothing uses any more are deleted.

    With `checking`, a part that is there already is compared, and mended for all that use it.
    """
    query = f"SELECT {'CAST(content AS BLOB) = :content' if checking else 1} FROM parts"
    before = database.execute("SELECT digest FROM uses WHERE holder = ?", (holder,)).fetchall()
    database.execute("DELETE FROM uses WHERE holder = ?", (holder,))
    for name, part in parts.items():
        row = {"digest": part.digest, "content": part.compressed}
        if database.execute(f"{query} WHERE digest = :digest", row).fetchone() != (1,):
            database.execute("REPLACE INTO parts VALUES (:digest, :content)", row)
        database.execute("INSERT INTO uses VALUES (?, ?, ?)", (holder, name, part.digest))
    database.executemany(
        "DELETE FROM parts WHERE digest = ? "
        "AND NOT EXISTS (SELECT 1 FROM uses WHERE uses.digest = parts.digest)",
        before,
    )


def hold_file(database: sqlite3.Connection, holder: str, content: bytes) -> None:
    hold(database, holder, {_WHOLE_FILE: _Part.of(content)})


def release(database: sqlite3.Connection, holder: str) -> None:
    hold(database, holder, {})


def share(database: sqlite3.Connection, holder: str, other: str) -> None:
    """A damaged study is not passed on as if it were a copy."""
    _contents(fetch(database, holder))
    query = "INSERT INTO uses SELECT ?, part, digest FROM uses WHERE holder = ?"
    database.execute(query, (other, holder))


Fetched = Mapping[str, tuple[str, bytes | None]]  # each part's digest, and what is stored under it


def fetch(database: sqlite3.Connection, holder: str) -> Fetched:
    query = (
        "SELECT part, digest, CAST(content AS BLOB) FROM uses LEFT JOIN parts USING (digest) "
        "WHERE holder = ?"
    )
    return {part: (digest, stored) for part, digest, stored in database.execute(query, (holder,))}


def sound_holders(database: sqlite3.Connection) -> set[str]:
    rows = database.execute("SELECT digest, CAST(content AS BLOB) FROM parts")
    sound = {digest for digest, stored in rows if _content(digest, stored) is not None}
    uses = database.execute("SELECT holder, digest FROM uses").fetchall()
    unsound = {holder for holder, digest in uses if digest not in sound}
    return {holder for holder, _ in uses} - unsound


def _content(digest: str, stored: bytes | None) -> bytes | None:
    try:
        content = zlib.decompress(stored or b"")
    except zlib.error:
        return None
    return content if hashlib.sha256(content).hexdigest() == digest else None


def _contents(fetched: Fetched, study_id: str = "") -> dict[str, bytes]:
    found = {part: _content(*stored) for part, stored in fetched.items()}
    sound = {part: content for part, content in found.items() if content is not None}
    if not found or len(sound) < len(found):
        error = Damaged(Message("The server's copy of this study is damaged."))
        error.study_id = study_id
        raise error
    return sound


def unpack(fetched: Fetched, name: str, study_id: str = "") -> Study:
    """Slow, so for after the transaction. The name is kept apart, as renaming changes only it."""
    parts = _contents(fetched, study_id)
    version = int(parts.pop(_FORMAT, _FORMAT_UNSAID))
    return replace(parse_study(parts.get(_WHOLE_FILE) or join_parts(parts, version)), name=name)
