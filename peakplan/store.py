"""Studies saved on the server, in SQLite. A study's unguessable id is the key to it."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from forecasting.messages import InputError, Message
from forecasting.planning import Study, dump_study, load_study

SCHEMA = 1
_TABLE = """CREATE TABLE IF NOT EXISTS studies (
    id TEXT PRIMARY KEY,
    revision INTEGER NOT NULL,
    saved_at TEXT NOT NULL,
    content BLOB NOT NULL
)"""


@dataclass(frozen=True)
class Saved:
    id: str
    revision: int


class Conflict(InputError):
    """The study was saved by someone else after this copy of it was opened."""


@dataclass(frozen=True)
class StudyStore:
    folder: Path

    def save(self, study: Study, over: Saved | None = None) -> Saved:
        """As a new study, or over the very revision that was opened. All is saved, or nothing."""
        values = (datetime.now(UTC).isoformat(timespec="seconds"), dump_study(study))
        with self._transaction() as database:
            if over is None:
                saved = Saved(secrets.token_urlsafe(24), 1)
                database.execute("INSERT INTO studies VALUES (?, 1, ?, ?)", (saved.id, *values))
                return saved
            changed = database.execute(
                "UPDATE studies SET revision = revision + 1, saved_at = ?, content = ? "
                "WHERE id = ? AND revision = ?",
                (*values, over.id, over.revision),
            )
            if changed.rowcount != 1:
                raise Conflict(
                    Message(
                        "Someone else has saved this study since you opened it, so yours was not "
                        "saved. Save it as a copy, or reload the page to take theirs."
                    )
                )
        return Saved(over.id, over.revision + 1)

    def load(self, study_id: str) -> tuple[Study, Saved]:
        with self._transaction() as database:
            query = "SELECT content, revision FROM studies WHERE id = ?"
            row = database.execute(query, (study_id,)).fetchone()
        if row is None:
            raise InputError(Message("No saved study has this link. Check that it is complete."))
        return load_study(row[0]), Saved(study_id, row[1])

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            path = self.folder / "studies.sqlite3"
            with closing(sqlite3.connect(path, timeout=30)) as database, database:
                _prepare(database)
                yield database
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                Message(
                    "The server's study database cannot be used. Download your study instead, "
                    "and ask for the data folder to be checked."
                )
            ) from error


def _prepare(database: sqlite3.Connection) -> None:
    (schema,) = database.execute("PRAGMA user_version").fetchone()
    if schema > SCHEMA:
        raise InputError(Message("The study database is from a newer Peakplan. Upgrade this one."))
    if schema == 0:
        database.execute(_TABLE)
        database.execute(f"PRAGMA user_version = {SCHEMA}")
