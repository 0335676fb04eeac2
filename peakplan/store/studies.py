"""Saved studies and their revisions."""

import secrets
import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from forecasting.messages import InputError, Message
from forecasting.planning import Study
from peakplan.store import history, parts
from peakplan.store.database import now, shrink, transaction
from peakplan.store.parts import Damaged, Packed, pack

_FACTS = "revision, name, saved_at, saved_by"
_NO_SUCH_LINK = Message("No saved study has this link. It may be incomplete, or the study deleted.")


@dataclass(frozen=True)
class Saved:
    id: str
    revision: int


@dataclass(frozen=True)
class Revision:
    """`saved_by` is empty if no name was given, as before schema 3."""

    number: int
    name: str
    saved_at: datetime
    saved_by: str = ""


class Conflict(InputError):
    """The study was saved or deleted by someone else after this copy of it was opened."""


@dataclass(frozen=True)
class StudyStore:
    """A study's id lets anyone open, copy and add to it. Only its owner renames or deletes it."""

    folder: Path

    def save(
        self, study: Study | Packed, over: Saved | None = None, owner: str = "", by: str = ""
    ) -> Saved:
        """As a new study, or after the very revision that was opened. All is saved, or nothing.

        `owner` stands for whoever saves, and `by` is their name. A revision of someone else's
        study keeps its name, and is among that person's `additions`.
        """
        packed = study if isinstance(study, Packed) else pack(study)
        with transaction(self.folder) as database:
            saved = _create(database, owner) if over is None else _advance(database, over)
            guest = _owner_of(database, saved.id) not in (None, owner)
            name = _revision(database, saved.id)[1] if guest else packed.study.name
            holder = _add_revision(database, saved, name, by, untold=guest)
            parts.hold(database, holder, packed.parts)
            note_visit(database, owner, saved.id)
        return saved

    def load(self, study_id: str, revision: int | None = None) -> tuple[Study, Saved]:
        """The latest revision, or the one asked for."""
        with transaction(self.folder, writing=False) as database:
            number, name, holder = _revision(database, study_id, revision)
            fetched = parts.fetch(database, holder)
        return parts.unpack(fetched, name, study_id), Saved(study_id, number)

    def last_sound(self, study_id: str) -> Revision | None:
        """The latest revision that is not damaged."""
        for revision in self.revisions(study_id):
            with suppress(Damaged):
                self.load(study_id, revision.number)
                return revision
        return None

    def owner_of(self, study_id: str) -> str | None:
        """A study from release 1.0 has none."""
        with transaction(self.folder, writing=False) as database:
            return _owner_of(database, study_id)

    def read_only_token(self, saved: Saved) -> str:
        """The key to this one revision, for `view`. It is random, so it tells nothing of the id."""
        with transaction(self.folder) as database:
            _revision(database, saved.id, saved.revision)
            row = secrets.token_urlsafe(24), saved.id, saved.revision
            database.execute("INSERT OR IGNORE INTO read_only_tokens VALUES (?, ?, ?)", row)
            query = "SELECT token FROM read_only_tokens WHERE study = ? AND revision = ?"
            return str(database.execute(query, row[1:]).fetchone()[0])

    def view(self, token: str) -> tuple[Study, Revision]:
        """The revision of a read-only token. Neither the result nor an error holds the id."""
        query = (
            f"SELECT holder, {_FACTS} FROM read_only_tokens "
            "JOIN revisions USING (study, revision) WHERE token = ?"
        )
        with transaction(self.folder, writing=False) as database:
            if (row := database.execute(query, (token,)).fetchone()) is None:
                raise InputError(_NO_SUCH_LINK)
            fetched = parts.fetch(database, row[0])
        revision = _described(*row[1:])
        return parts.unpack(fetched, revision.name), revision

    def additions(self, owner: str) -> list[tuple[str, Revision]]:
        """What others have added to the owner's studies, with each study's id, until `told`."""
        query = (
            f"SELECT study, {_FACTS} FROM revisions WHERE untold "
            "AND (SELECT owner FROM studies WHERE id = study) = ? ORDER BY saved_at"
        )
        with transaction(self.folder, writing=False) as database:
            rows = database.execute(query, (owner,)).fetchall()
        return [(study_id, _described(*facts)) for study_id, *facts in rows]

    def told(self, up_to: Saved, owner: str) -> None:
        with transaction(self.folder) as database:
            _check_owner(database, up_to.id, owner)
            query = "UPDATE revisions SET untold = 0 WHERE study = ? AND revision <= ?"
            database.execute(query, (up_to.id, up_to.revision))

    def revisions(self, study_id: str) -> list[Revision]:
        """The latest first. A study that was deleted has none."""
        query = f"SELECT {_FACTS} FROM revisions WHERE study = ? ORDER BY 1 DESC"
        with transaction(self.folder, writing=False) as database:
            rows = database.execute(query, (study_id,)).fetchall()
        return [_described(*row) for row in rows]

    def copy(self, study_id: str, name: str, owner: str, by: str = "") -> Saved:
        """The latest revision, as a new study."""
        with transaction(self.folder) as database:
            *_, holder = _revision(database, study_id)
            saved = _create(database, owner)
            parts.share(database, holder, _add_revision(database, saved, name, by))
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
            history.rename(database, study_id, old, name)

    def delete(self, study_id: str, owner: str) -> None:
        """With every revision. Drafts that began from it stay with their owners."""
        with transaction(self.folder) as database:
            _check_owner(database, study_id, owner)
            query = "SELECT holder FROM revisions WHERE study = ?"
            for (holder,) in database.execute(query, (study_id,)).fetchall():
                parts.release(database, holder)
            history.drop(database, study_id)
            for statement in (
                "DELETE FROM read_only_tokens WHERE study = ?",
                "DELETE FROM revisions WHERE study = ?",
                "DELETE FROM visits WHERE study = ?",
                "DELETE FROM studies WHERE id = ?",
                "UPDATE drafts SET study = NULL, revision = NULL WHERE study = ?",
                "UPDATE last_open SET study = NULL WHERE study = ?",
            ):
                database.execute(statement, (study_id,))
        shrink(self.folder)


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


def _owner_of(database: sqlite3.Connection, study_id: str) -> str | None:
    row = database.execute("SELECT owner FROM studies WHERE id = ?", (study_id,)).fetchone()
    return row[0] if row else None


def _described(number: int, name: str, saved_at: str, saved_by: str) -> Revision:
    return Revision(number, name, datetime.fromisoformat(saved_at), saved_by)


def _add_revision(
    database: sqlite3.Connection, saved: Saved, name: str, by: str, *, untold: bool = False
) -> str:
    holder = f"{saved.id}/{saved.revision}"
    row = (saved.id, saved.revision, name, now(), holder, by, untold)
    database.execute("INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?)", row)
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
        raise InputError(_NO_SUCH_LINK)
    return row


def _check_owner(database: sqlite3.Connection, study_id: str, owner: str) -> None:
    query = "SELECT 1 FROM studies WHERE id = ? AND owner = ?"
    if not database.execute(query, (study_id, owner)).fetchall():
        raise InputError(
            Message("Only whoever first saved a study can rename or delete it. Make a copy.")
        )
