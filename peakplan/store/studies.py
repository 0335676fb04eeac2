"""Saved studies and their revisions."""

import secrets
import sqlite3
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from forecasting.messages import InputError, Message
from forecasting.planning import Study
from peakplan.store import parts
from peakplan.store.database import now, transaction
from peakplan.store.parts import Packed, pack


@dataclass(frozen=True)
class Saved:
    id: str
    revision: int


@dataclass(frozen=True)
class Revision:
    number: int
    name: str
    saved_at: datetime


class Conflict(InputError):
    """The study was saved or deleted by someone else after this copy of it was opened."""


@dataclass(frozen=True)
class StudyStore:
    """Whoever has a study's id can open, copy and save it. Only its owner renames or deletes it."""

    folder: Path

    def save(self, study: Study | Packed, over: Saved | None = None, owner: str = "") -> Saved:
        """As a new study, or after the very revision that was opened. All is saved, or nothing."""
        packed = study if isinstance(study, Packed) else pack(study)
        with transaction(self.folder) as database:
            saved = _create(database, owner) if over is None else _advance(database, over)
            holder = _add_revision(database, saved, packed.study.name)
            parts.hold(database, holder, packed.parts)
            note_visit(database, owner, saved.id)
        return saved

    def load(self, study_id: str, revision: int | None = None) -> tuple[Study, Saved]:
        """The latest revision, or the one asked for."""
        with transaction(self.folder, writing=False) as database:
            number, name, holder = _revision(database, study_id, revision)
            fetched = parts.fetch(database, holder)
        return parts.unpack(fetched, name), Saved(study_id, number)

    def revisions(self, study_id: str) -> list[Revision]:
        """The latest first. A study that was deleted has none."""
        query = "SELECT revision, name, saved_at FROM revisions WHERE study = ? ORDER BY 1 DESC"
        with transaction(self.folder, writing=False) as database:
            rows = database.execute(query, (study_id,)).fetchall()
        return [Revision(number, name, datetime.fromisoformat(at)) for number, name, at in rows]

    def copy(self, study_id: str, name: str, owner: str) -> Saved:
        """The latest revision, as a new study."""
        with transaction(self.folder) as database:
            *_, holder = _revision(database, study_id)
            saved = _create(database, owner)
            parts.share(database, holder, _add_revision(database, saved, name))
            note_visit(database, owner, saved.id)
        return saved

    def rename(self, study_id: str, name: str, owner: str) -> None:
        """It adds no revision, so that nobody's open copy is outdated by it."""
        with transaction(self.folder) as database:
            _check_owner(database, study_id, owner)
            number, old, _ = _revision(database, study_id)
            database.execute(
                "UPDATE revisions SET name = ? WHERE study = ? AND revision = ?",
                (name, study_id, number),
            )
            database.execute(
                "UPDATE drafts SET name = ? WHERE study = ? AND name = ?", (name, study_id, old)
            )

    def delete(self, study_id: str, owner: str) -> None:
        """With every revision. Drafts that began from it stay with their owners."""
        with transaction(self.folder) as database:
            _check_owner(database, study_id, owner)
            query = "SELECT holder FROM revisions WHERE study = ?"
            for (holder,) in database.execute(query, (study_id,)).fetchall():
                parts.release(database, holder)
            for statement in (
                "DELETE FROM revisions WHERE study = ?",
                "DELETE FROM visits WHERE study = ?",
                "DELETE FROM studies WHERE id = ?",
                "UPDATE drafts SET study = NULL, revision = NULL WHERE study = ?",
                "UPDATE last_open SET study = NULL WHERE study = ?",
            ):
                database.execute(statement, (study_id,))


def note_visit(database: sqlite3.Connection, owner: str, study_id: str) -> None:
    if owner:
        query = "REPLACE INTO visits SELECT ?, id, ? FROM studies WHERE id = ?"
        database.execute(query, (owner, now(), study_id))


def _create(database: sqlite3.Connection, owner: str) -> Saved:
    saved = Saved(secrets.token_urlsafe(24), 1)
    database.execute("INSERT INTO studies VALUES (?, 1, ?)", (saved.id, owner or None))
    return saved


def _advance(database: sqlite3.Connection, over: Saved) -> Saved:
    query = "UPDATE studies SET revision = revision + 1 WHERE id = ? AND revision = ?"
    if database.execute(query, (over.id, over.revision)).rowcount == 1:
        return Saved(over.id, over.revision + 1)
    if database.execute("SELECT 1 FROM studies WHERE id = ?", (over.id,)).fetchall():
        raise Conflict(
            Message(
                "Someone else has saved this study since you opened it, so yours was not saved. "
                "Save it as a copy, or open theirs."
            )
        )
    raise Conflict(Message("This study has been deleted. Save yours as a copy."))


def _add_revision(database: sqlite3.Connection, saved: Saved, name: str) -> str:
    holder = f"{saved.id}/{saved.revision}"
    row = (saved.id, saved.revision, name, now(), holder)
    database.execute("INSERT INTO revisions VALUES (?, ?, ?, ?, ?)", row)
    return holder


def _revision(
    database: sqlite3.Connection, study_id: str, number: int | None = None
) -> tuple[int, str, str]:
    row: tuple[int, str, str] | None = database.execute(
        "SELECT revision, name, holder FROM revisions "
        "WHERE study = ? AND revision = coalesce(?, revision) ORDER BY revision DESC LIMIT 1",
        (study_id, number),
    ).fetchone()
    if row is None:
        raise InputError(
            Message("No saved study has this link. It may be incomplete, or the study deleted.")
        )
    return row


def _check_owner(database: sqlite3.Connection, study_id: str, owner: str) -> None:
    query = "SELECT 1 FROM studies WHERE id = ? AND owner = ?"
    if not database.execute(query, (study_id, owner)).fetchall():
        raise InputError(
            Message("Only whoever first saved a study can rename or delete it. Make a copy.")
        )
