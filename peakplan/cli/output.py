"""Tables to standard output or a file; everything else to standard error."""

import os
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd

from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message
from forecasting.study.file_format import is_study, stored_approvals
from peakplan.tables.exports import csv_bytes, csv_text, workbook_bytes
from peakplan.wording.language import in_command


def tell(text: str) -> None:
    print(text, file=sys.stderr)


def show_progress(share: float) -> None:
    if sys.stderr.isatty():
        print(f"\r{share:4.0%}", end="\r" if share < 1 else "\r    \r", file=sys.stderr, flush=True)


@contextmanager
def quiet_solver() -> Iterator[None]:
    """HiGHS can print a line of its own to standard output, where the table goes."""
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


@in_command()
def write_table(table: pd.DataFrame, output: Path | None) -> None:
    if output is None:
        sys.stdout.write(csv_text(table))
        sys.stdout.flush()
    elif output.suffix.lower() == ".xlsx":
        write_file(workbook_bytes({"peakplan": table}), output)
    elif output.suffix.lower() == ".csv":
        write_file(csv_bytes(table), output)
    else:
        write_file(csv_text(table).encode(), output)


def write_file(content: bytes, output: Path) -> None:
    """The old file stays whole until the new one is, whatever stops the command."""
    try:
        if _is_stream(output):
            with output.open("ab") as stream:
                stream.write(content)
        else:
            _check_approvals_kept(content, output)
            _replace(content, Path(os.path.realpath(output)))
    except OSError as error:
        raise InputError(
            Message(
                "{name} cannot be written ({reason}). Check the folder, or close the file.",
                name=str(output),
                reason=error.strerror,
            )
        ) from error


def _check_approvals_kept(content: bytes, output: Path) -> None:
    if not output.is_file():
        return
    with output.open("rb") as file:
        start = file.read(64)
        held = stored_approvals(start + file.read()) if is_study(start) else []
    kept = stored_approvals(content) if held else []
    if lost := [name for name, results in held if (name, results) not in kept]:
        raise InputError(
            Message(
                "{name} holds approved plans that would be lost: {plans}. Write to another file, "
                "or name that study first, before the newer data.",
                name=str(output),
                plans=listing(lost),
            )
        )


def _is_stream(output: Path) -> bool:
    """A device, a pipe or an open descriptor, which cannot be replaced."""
    name = output.absolute().as_posix()
    if name in ("/dev/stdout", "/dev/stderr") or name.startswith(("/dev/fd/", "/proc/self/fd/")):
        return True
    return output.exists() and not output.is_file()


def _replace(content: bytes, target: Path) -> None:
    try:
        old = target.stat()
        target.open("ab").close()  # a rename alone would pass over a read-only file
    except FileNotFoundError:
        old = None
    partial = target.with_name(f".peakplan-{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            if old:
                _inherit(partial, old)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _inherit(path: Path, old: os.stat_result) -> None:
    """The owner and the group apart, as a user may be allowed to set only the group."""
    for owner, group in ((-1, old.st_gid), (old.st_uid, -1)) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(path, owner, group)
    with suppress(OSError):  # some network shares have no permissions
        path.chmod(stat.S_IMODE(old.st_mode))
