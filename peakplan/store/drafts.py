"""What belongs to one owner alone: unsaved work, its undo steps, recent studies and a name."""

import secrets
import sqlite3
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from forecasting.messages import InputError, Message
from forecasting.planning import Study
from peakplan.store import history, parts
from peakplan.store.database import now, transaction
from peakplan.store.history import History, KeptStep
from peakplan.store.parts import Packed
from peakplan.store.studies import Saved, note_visit

DRAFT_DAYS = 90
_NO_STEPS = History()
_SAVED = "SELECT 1 FROM studies WHERE id = ?"


@dataclass(frozen=True)
class Draft:
    """`version` tells whether another tab has written to the draft since."""

    id: str
    version: str


@dataclass(frozen=True)
class Work:
    """A draft's study, and the revision that it began from."""

    study: Study
    draft: Draft
    base: Saved | None


@dataclass(frozen=True)
class Recent:
    """A draft or a saved study. `subject` stands in for a draft's name: "North +29" is a fleet."""

    id: str
    is_draft: bool
    name: str
    subject: str
    used_at: datetime
    owned: bool


@dataclass(frozen=True)
class DraftStore:
    folder: Path
    owner: str

    def keep(
        self,
        packed: Packed,
        base: Saved | None,
        over: Draft | None = None,
        steps: History = _NO_STEPS,
    ) -> Draft:
        """Over the very draft that was last read or written, and otherwise beside it."""
        study, origin = packed.study, (base.id, base.revision) if base else (None, None)
        with transaction(self.folder) as database:
            draft_id = over.id if over and self._holds(database, over) else None
            if draft_id is None:
                twin = database.execute(
                    "SELECT id FROM drafts WHERE owner = ? AND version = ? AND name = ? "
                    "AND study IS ? AND revision IS ?",
                    (self.owner, packed.digest, study.name, *origin),
                ).fetchone()
                draft_id = twin[0] if twin else secrets.token_urlsafe(9)
            self._note_open(database, draft_id, origin[0])
            first, others = next(iter(study.originals), ""), len(study.originals) - 1
            labels = study.name, f"{first} +{others}" if others > 0 else first
            database.execute(
                "REPLACE INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (draft_id, self.owner, packed.digest, *labels, *origin, now()),
            )
            parts.hold(database, draft_id, packed.parts)
            history.write(database, self.owner, draft_id, 0, steps)
        return Draft(draft_id, packed.digest)

    def settle(
        self, saved: Saved | None, done: Draft | None = None, steps: History = _NO_STEPS
    ) -> None:
        """What is open now is just this saved study, or nothing. Its draft is `done` with."""
        with transaction(self.folder) as database:
            if saved and database.execute(_SAVED, (saved.id,)).fetchall():
                history.write(database, self.owner, saved.id, saved.revision, steps)
            if done and self._holds(database, done):
                _drop(database, done.id)
            self._note_open(database, None, saved.id if saved else None)

    def load(self, draft_id: str) -> Work | None:
        with transaction(self.folder, writing=False) as database:
            row = database.execute(
                "SELECT version, name, study, revision FROM drafts WHERE id = ? AND owner = ?",
                (draft_id, self.owner),
            ).fetchone()
            if row is None:
                return None
            fetched = parts.fetch(database, draft_id)
        version, name, study_id, revision = row
        base = Saved(study_id, revision) if study_id else None
        return Work(parts.unpack(fetched, name, study_id or ""), Draft(draft_id, version), base)

    def steps(self, of: Draft | Saved) -> History:
        """What Undo and Redo held when this draft or revision was last open."""
        revision = of.revision if isinstance(of, Saved) else 0
        with transaction(self.folder, writing=False) as database:
            return history.read(database, self.owner, of.id, revision)

    def study_at(self, step: KeptStep) -> Study:
        with transaction(self.folder, writing=False) as database:
            fetched = parts.fetch(database, step.holder)
        return parts.unpack(fetched, step.name)

    def person(self) -> str:
        """The name that the owner has given, if any."""
        with transaction(self.folder, writing=False) as database:
            query = "SELECT name FROM people WHERE owner = ?"
            row = database.execute(query, (self.owner,)).fetchone()
        return row[0] if row else ""

    def call_person(self, name: str) -> None:
        with transaction(self.folder) as database:
            database.execute("REPLACE INTO people VALUES (?, ?)", (self.owner, name))

    def draft_of(self, study_id: str) -> str:
        """The id of a saved study's latest draft, unless the study itself was opened since."""
        query = (
            "SELECT id FROM drafts JOIN visits USING (owner, study) WHERE owner = ? AND study = ? "
            "AND drafts.used_at >= visits.used_at ORDER BY drafts.used_at DESC"
        )
        with transaction(self.folder, writing=False) as database:
            rows = database.execute(query, (self.owner, study_id)).fetchall()
        return rows[0][0] if rows else ""

    def last_open(self) -> tuple[str, str]:
        """The ids of the draft and of the saved study last worked on. Either may be empty."""
        query = "SELECT coalesce(draft, ''), coalesce(study, '') FROM last_open WHERE owner = ?"
        with transaction(self.folder, writing=False) as database:
            return database.execute(query, (self.owner,)).fetchone() or ("", "")

    def recent(self) -> list[Recent]:
        """The latest first."""
        query = """
            SELECT id, 1, name, subject, used_at, 1 FROM drafts WHERE owner = :owner
            UNION ALL
            SELECT id, 0, name, '', used_at, studies.owner IS :owner
            FROM visits JOIN studies ON id = visits.study
            JOIN revisions ON revisions.study = id AND revisions.revision = studies.revision
            WHERE visits.owner = :owner
            ORDER BY used_at DESC
        """
        with transaction(self.folder, writing=False) as database:
            rows = database.execute(query, {"owner": self.owner}).fetchall()
        return [
            Recent(key, bool(is_draft), name, subject, datetime.fromisoformat(at), bool(owned))
            for key, is_draft, name, subject, at, owned in rows
        ]

    def rename(self, draft_id: str, name: str) -> None:
        with transaction(self.folder) as database:
            self._check_own(database, draft_id)
            (old,) = database.execute(
                "SELECT name FROM drafts WHERE id = ?", (draft_id,)
            ).fetchone()
            history.rename(database, draft_id, old, name)
            database.execute("UPDATE drafts SET name = ? WHERE id = ?", (name, draft_id))

    def copy(self, draft_id: str, name: str) -> None:
        """As a draft that belongs to no saved study."""
        other = secrets.token_urlsafe(9)
        with transaction(self.folder) as database:
            self._check_own(database, draft_id)
            database.execute(
                "INSERT INTO drafts SELECT ?, owner, version, ?, subject, NULL, NULL, ? "
                "FROM drafts WHERE id = ?",
                (other, name, now(), draft_id),
            )
            parts.share(database, draft_id, other)

    def delete(self, draft_id: str) -> None:
        with transaction(self.folder) as database:
            self._check_own(database, draft_id)
            _drop(database, draft_id)

    def forget(self, study_id: str) -> None:
        """Takes a saved study off this owner's list, and leaves it for everyone else."""
        with transaction(self.folder) as database:
            query = "DELETE FROM visits WHERE owner = ? AND study = ?"
            database.execute(query, (self.owner, study_id))

    def expire(self) -> None:
        """Deletes everybody's drafts that were neither opened nor changed for `DRAFT_DAYS`."""
        limit = (datetime.now(UTC) - timedelta(days=DRAFT_DAYS)).isoformat()
        with transaction(self.folder) as database:
            query = "SELECT id FROM drafts WHERE used_at < ?"
            for (draft_id,) in database.execute(query, (limit,)).fetchall():
                _drop(database, draft_id)
            history.expire(database, limit)

    def _holds(self, database: sqlite3.Connection, draft: Draft) -> bool:
        query = "SELECT 1 FROM drafts WHERE id = ? AND owner = ? AND version = ?"
        return bool(database.execute(query, (draft.id, self.owner, draft.version)).fetchall())

    def _check_own(self, database: sqlite3.Connection, draft_id: str) -> None:
        query = "SELECT 1 FROM drafts WHERE id = ? AND owner = ?"
        if not database.execute(query, (draft_id, self.owner)).fetchall():
            raise InputError(Message("This draft is no longer there. It was saved or deleted."))

    def _note_open(
        self, database: sqlite3.Connection, draft_id: str | None, study_id: str | None
    ) -> None:
        database.execute(
            "REPLACE INTO last_open VALUES (?, ?, (SELECT id FROM studies WHERE id = ?))",
            (self.owner, draft_id, study_id),
        )
        if study_id:
            note_visit(database, self.owner, study_id)


def _drop(database: sqlite3.Connection, draft_id: str) -> None:
    database.execute("DELETE FROM drafts WHERE id = ?", (draft_id,))
    database.execute("UPDATE last_open SET draft = NULL WHERE draft = ?", (draft_id,))
    parts.release(database, draft_id)
    history.drop(database, draft_id)
