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


def hold(database: sqlite3.Connection, holder: str, parts: Mapping[str, _Part]) -> None:
    """In place of whatever the holder had. Parts that nothing uses any more are deleted."""
    before = database.execute("SELECT digest FROM uses WHERE holder = ?", (holder,)).fetchall()
    database.execute("DELETE FROM uses WHERE holder = ?", (holder,))
    for name, part in parts.items():
        if not database.execute("SELECT 1 FROM parts WHERE digest = ?", (part.digest,)).fetchall():
            database.execute("INSERT INTO parts VALUES (?, ?)", (part.digest, part.compressed))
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
    query = "INSERT INTO uses SELECT ?, part, digest FROM uses WHERE holder = ?"
    database.execute(query, (other, holder))


def fetch(database: sqlite3.Connection, holder: str) -> dict[str, bytes]:
    query = "SELECT part, content FROM uses JOIN parts USING (digest) WHERE holder = ?"
    return dict(database.execute(query, (holder,)))


def unpack(fetched: Mapping[str, bytes], name: str) -> Study:
    """Slow, so for after the transaction. The name is kept apart, as renaming changes only it."""
    try:
        parts = {part: zlib.decompress(content) for part, content in fetched.items()}
    except zlib.error as error:
        raise InputError(
            Message("The server's copy of this study is damaged. Open an earlier revision.")
        ) from error
    version = int(parts.pop(_FORMAT, _FORMAT_UNSAID))
    return replace(parse_study(parts.get(_WHOLE_FILE) or join_parts(parts, version)), name=name)
