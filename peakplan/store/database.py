"""The database's tables, its transactions, and the migration of older ones."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from forecasting.messages import InputError, Message
from peakplan.store import parts

SCHEMA = 3
FILE = "studies.sqlite3"
# A `holder` is a revision or a draft, and `uses` lists the parts that make up its study.
_SCHEMA_2 = """
CREATE TABLE parts (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE uses (
    holder TEXT NOT NULL, part TEXT NOT NULL, digest TEXT NOT NULL, PRIMARY KEY (holder, part)
);
CREATE INDEX uses_by_digest ON uses (digest);
CREATE TABLE studies (id TEXT PRIMARY KEY, revision INTEGER NOT NULL, owner TEXT);
CREATE TABLE revisions (
    study TEXT NOT NULL, revision INTEGER NOT NULL, name TEXT NOT NULL, saved_at TEXT NOT NULL,
    holder TEXT NOT NULL, PRIMARY KEY (study, revision)
);
CREATE TABLE drafts (
    id TEXT PRIMARY KEY, owner TEXT NOT NULL, version TEXT NOT NULL, name TEXT NOT NULL,
    subject TEXT NOT NULL, study TEXT, revision INTEGER, used_at TEXT NOT NULL
);
CREATE INDEX drafts_by_owner ON drafts (owner);
CREATE TABLE visits (
    owner TEXT NOT NULL, study TEXT NOT NULL, used_at TEXT NOT NULL, PRIMARY KEY (owner, study)
);
CREATE TABLE last_open (owner TEXT PRIMARY KEY, draft TEXT, study TEXT)
"""
# A revision is `untold` from when a colleague adds it until the study's owner has read of that.
_ADDED_IN_3 = """
ALTER TABLE revisions ADD COLUMN saved_by TEXT NOT NULL DEFAULT '';
ALTER TABLE revisions ADD COLUMN untold INTEGER NOT NULL DEFAULT 0;
CREATE INDEX untold_revisions ON revisions (study) WHERE untold;
CREATE TABLE people (owner TEXT PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE read_only_tokens (
    token TEXT PRIMARY KEY, study TEXT NOT NULL, revision INTEGER NOT NULL, UNIQUE (study, revision)
);
CREATE TABLE steps (
    owner TEXT NOT NULL, place TEXT NOT NULL, revision INTEGER NOT NULL, undone INTEGER NOT NULL,
    position INTEGER NOT NULL, holder TEXT NOT NULL, name TEXT NOT NULL, substation TEXT NOT NULL,
    used_at TEXT NOT NULL, PRIMARY KEY (place, owner, undone, position)
);
CREATE INDEX steps_by_holder ON steps (holder)
"""


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


@contextmanager
def transaction(folder: Path, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
    """All that is done within it is kept, or nothing."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with _connected(folder) as database:
            if schema_of(database) < SCHEMA:
                _migrate(database)
            database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield database
            database.execute("COMMIT")
    except (OSError, sqlite3.Error) as error:
        raise InputError(
            Message(
                "The server's study database cannot be used. Download your study instead, "
                "and ask for the data folder to be checked."
            )
        ) from error


def _connected(folder: Path) -> closing[sqlite3.Connection]:
    database = sqlite3.connect(folder / FILE, timeout=30, isolation_level=None)
    database.execute("PRAGMA secure_delete = ON")  # what is deleted is overwritten
    return closing(database)


def shrink(folder: Path) -> None:
    """Rewrites the file once, without what was deleted earlier. From then on it shrinks itself.

    If the disk lacks the room for that, the next deletion tries again.
    """
    with suppress(sqlite3.Error), _connected(folder) as database:
        if not database.execute("PRAGMA auto_vacuum").fetchone()[0]:
            database.executescript("PRAGMA auto_vacuum = FULL; VACUUM")


def schema_of(database: sqlite3.Connection) -> int:
    schema: int = database.execute("PRAGMA user_version").fetchone()[0]
    if schema > SCHEMA:
        raise InputError(Message("The study database is from a newer Peakplan. Upgrade this one."))
    return schema


def _migrate(database: sqlite3.Connection) -> None:
    """In one transaction, so that a server stopped meanwhile finds the old database whole."""
    database.execute("BEGIN IMMEDIATE")
    schema = schema_of(database)  # another session may have come first
    if schema < 2:
        old = database.execute("SELECT 1 FROM sqlite_master WHERE name = 'studies'").fetchall()
        if old:
            database.execute("ALTER TABLE studies RENAME TO studies_1")
        for statement in _SCHEMA_2.split(";"):
            database.execute(statement)
        if old:
            _take_schema_1(database)
    if schema < 3:
        for statement in _ADDED_IN_3.split(";"):
            database.execute(statement)
        database.execute(f"PRAGMA user_version = {SCHEMA}")
    database.execute("COMMIT")


def _take_schema_1(database: sqlite3.Connection) -> None:
    """Each file is kept byte for byte, so that a damaged one stops nothing. None has an owner."""
    rows = database.execute("SELECT id, revision, saved_at, CAST(content AS BLOB) FROM studies_1")
    for study, revision, saved_at, content in rows:
        holder = f"{study}/{revision}"
        parts.hold_file(database, holder, content)
        database.execute("INSERT INTO studies VALUES (?, ?, NULL)", (study, revision))
        database.execute(
            "INSERT INTO revisions VALUES (?, ?, ?, ?, ?)",
            (study, revision, _name_in(content), saved_at, holder),
        )
    database.execute("DROP TABLE studies_1")


def _name_in(content: bytes) -> str:
    try:
        return str(json.loads(content)["name"]).encode(errors="replace").decode()
    except (ValueError, KeyError, TypeError):
        return ""
