"""Copies of the whole database, which are checked before they take any other file's place."""

import json
import os
import secrets
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

from forecasting.messages import InputError, Message
from peakplan.store import parts
from peakplan.store.database import FILE, schema_of

_COMPANIONS = ("-journal", "-wal", "-shm")  # SQLite applies these to whatever file has their name


@dataclass(frozen=True)
class Contents:
    """`damaged` names the revisions and drafts that cannot be opened."""

    studies: int
    revisions: int
    drafts: int
    damaged: tuple[str, ...]


def back_up(folder: Path, target: Path | BinaryIO) -> Contents:
    """Also while a server runs. A copy that has damaged studies replaces no earlier backup."""
    live = folder / FILE
    if not live.is_file():
        raise InputError(
            Message(
                "{name} holds no study database. Name the server's folder with --data.",
                name=str(folder),
            )
        )
    with _staging(target.parent if isinstance(target, Path) else folder) as staged:
        _refuse_same(live, target)
        with _reading(live):
            _copy(live, staged)
            contents = _check(staged)
        if not isinstance(target, Path):
            with staged.open("rb") as file:
                shutil.copyfileobj(file, target)
            target.flush()
        elif contents.damaged and target.exists():
            raise InputError(
                Message(
                    "The database has damaged studies, so the earlier backup {name} was kept. "
                    "Back up under another name.",
                    name=str(target),
                )
            )
        else:
            for suffix in _COMPANIONS:
                Path(f"{target}{suffix}").unlink(missing_ok=True)
            staged.replace(target)
    return contents


def restore(
    source: Path | BinaryIO, folder: Path, *, allow_damaged: bool = False
) -> tuple[Contents, Path | None]:
    """Also gives where the database that was replaced is now. The backup itself is only read."""
    live = folder / FILE
    with _staging(folder, create=True) as staged:
        _refuse_same(live, source)
        with staged.open("wb") as copy:
            if isinstance(source, Path):
                with source.open("rb") as file:
                    shutil.copyfileobj(file, copy)
            else:
                shutil.copyfileobj(source, copy)
            copy.flush()
            os.fsync(copy.fileno())
        with _reading(source if isinstance(source, Path) else Path("-")):
            contents = _check(staged)
        if contents.damaged and not allow_damaged:
            raise InputError(
                Message(
                    "Nothing was restored, as these are damaged in the backup: {names}. Use "
                    "another backup, or pass --allow-damaged to restore the rest.",
                    names=", ".join(contents.damaged),
                )
            )
        with _reading(live):
            aside = _put_in_place(staged, live)
            if _check(live) != contents:
                raise sqlite3.DatabaseError("the copy differs from the backup")
    return contents, aside


def _refuse_same(live: Path, other: Path | BinaryIO) -> None:
    if isinstance(other, Path) and other.exists() and live.exists() and other.samefile(live):
        raise InputError(Message("That is the server's own database. Name another file."))


def _put_in_place(staged: Path, live: Path) -> Path | None:
    stamp = f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{secrets.token_hex(2)}"
    aside = live.with_name(f"before-restore-{stamp}.sqlite3")
    if _is_whole(live):  # through SQLite, whose locks keep a running server out meanwhile
        aside.touch(0o600)
        _copy(live, aside)
        _copy(staged, live)
        return aside
    for suffix in (*_COMPANIONS, ""):
        if (old := Path(f"{live}{suffix}")).exists():
            old.replace(f"{aside}{suffix}")
    staged.replace(live)
    return aside if aside.exists() else None


def _is_whole(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        with closing(sqlite3.connect(path, timeout=30)) as database:
            return database.execute("PRAGMA quick_check").fetchall() == [("ok",)]
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise
        return False


def _copy(source: Path, target: Path) -> None:
    def give_up_if_locked(status: int, _left: int, _pages: int) -> None:
        if status == sqlite3.SQLITE_BUSY:  # Python would try again for ever
            raise sqlite3.OperationalError("database is locked")

    with (
        closing(sqlite3.connect(source, timeout=30)) as original,
        closing(sqlite3.connect(target, timeout=30)) as copy,
    ):
        original.backup(copy, progress=give_up_if_locked)


def _check(path: Path) -> Contents:
    """SQLite's own check sees the file's structure. The digests see a changed bit in a study."""
    with closing(sqlite3.connect(path, timeout=30)) as database:
        if (fault := database.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
            raise sqlite3.DatabaseError(" ".join(fault.split()))
        schema = schema_of(database)
        (studies,) = database.execute("SELECT count(*) FROM studies").fetchone()
        if schema < 2:
            files = database.execute("SELECT saved_at, CAST(content AS BLOB) FROM studies")
            return Contents(studies, studies, 0, tuple(at for at, f in files if not _is_json(f)))
        sound = parts.sound_holders(database)
        revisions = database.execute("SELECT holder, name, revision FROM revisions").fetchall()
        drafts = database.execute("SELECT id, name, 'draft' FROM drafts").fetchall()
    damaged = (f"{name} ({which})" for key, name, which in revisions + drafts if key not in sound)
    return Contents(studies, len(revisions), len(drafts), tuple(damaged))


def _is_json(content: bytes) -> bool:
    try:
        json.loads(content)
    except ValueError:
        return False
    return True


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise InputError(
            Message(
                "{name} did not pass as a sound study database ({reason}). If it is in use, try "
                "again. Otherwise restore an earlier backup.",
                name=str(path),
                reason=str(error),
            )
        ) from error


@contextmanager
def _staging(folder: Path, *, create: bool = False) -> Iterator[Path]:
    """A file that only this user can read, on the disk where it may end up."""
    staged = folder / f".peakplan-{secrets.token_hex(6)}.partial"
    try:
        if create:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        staged.touch(0o600)
        try:
            yield staged
        finally:
            staged.unlink(missing_ok=True)
    except OSError as error:
        name = folder if error.filename in (None, str(staged)) else error.filename
        raise InputError(
            Message(
                "{name} cannot be used ({reason}). Check its name, its permissions and the space "
                "on the disk.",
                name=str(name),
                reason=error.strerror,
            )
        ) from error
