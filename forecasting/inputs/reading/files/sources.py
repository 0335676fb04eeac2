"""Open a path or an upload, choosing the format by content: extensions often lie."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from forecasting.inputs.limits import check_bytes
from forecasting.inputs.options import ReadOptions
from forecasting.inputs.reading.files.delimited import HeadingCheck, read_delimited
from forecasting.inputs.reading.files.grid import Grid
from forecasting.inputs.reading.files.workbooks import read_parquet, read_workbook
from forecasting.messages import InputError, Message


@dataclass(frozen=True)
class Upload:
    """A file held in memory, which every reader takes in place of a path.

    Parameters
    ----------
    name : str
        The name that messages give the file. Pasted cells are named "pasted.txt".
    content : bytes
        The whole file.
    """

    name: str
    content: bytes = field(repr=False)


Source = str | os.PathLike[str] | Upload


def name_of(source: Source) -> str:
    return source.name if isinstance(source, Upload) else Path(source).name


def read_grids(
    source: Source, options: ReadOptions, check: HeadingCheck | None = None
) -> Iterator[Grid]:
    """Every reader's cells come through here, so no pattern meets an overlong one."""
    return map(Grid.shortened, _whole_grids(source, options, check))


def _whole_grids(
    source: Source, options: ReadOptions, check: HeadingCheck | None
) -> Iterator[Grid]:
    upload = source if isinstance(source, Upload) else _load(Path(source))
    name, content = upload.name, upload.content
    check_bytes(name, len(content))
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(name, content, options.sheet)
    if content.startswith(b"PAR1"):
        return iter([read_parquet(name, content)])
    return iter([read_delimited(name, content, options, check)])


def _load(path: Path) -> Upload:
    try:
        check_bytes(path.name, path.stat().st_size)
        return Upload(path.name, path.read_bytes())
    except OSError as error:
        raise cannot_open(path, error) from error


def cannot_open(path: Path, error: OSError) -> InputError:
    values = {"name": str(path), "reason": error.strerror}
    return InputError(Message("{name} cannot be opened ({reason}). Check the path.", **values))
