"""The database's tables, its transactions, and the migration of older ones."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from forecasting.messages import InputError, Message
from peakplan.store import parts

SCHEMA = 2
# A `holder` is a revision or a draft, and `uses` lists the parts that make up its study.
_TABLES = """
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


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


@contextmanager
def transaction(folder: Path, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
    """All that is done within it is kept, or nothing."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path = folder / "studies.sqlite3"
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            if _schema_of(database) < SCHEMA:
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


def _schema_of(database: sqlite3.Connection) -> int:
    schema: int = database.execute("PRAGMA user_version").fetchone()[0]
    if schema > SCHEMA:
        raise InputError(Message("The study database is from a newer Peakplan. Upgrade this one."))
    return schema


def _migrate(database: sqlite3.Connection) -> None:
    """In one transaction, so that a server stopped meanwhile finds the old database whole."""
    database.execute("BEGIN IMMEDIATE")
    if _schema_of(database) < SCHEMA:  # another session may have come first
        old = database.execute("SELECT 1 FROM sqlite_master WHERE name = 'studies'").fetchall()
        if old:
            database.execute("ALTER TABLE studies RENAME TO studies_1")
        for statement in _TABLES.split(";"):
            database.execute(statement)
        if old:
            _take_schema_1(database)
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
