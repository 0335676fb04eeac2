"""A row of a file as plain values, which remembers where it stood."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from forecasting.messages import InputError, Message


class Record(NamedTuple):
    """`cells` has the value of each field that is filled in. `row` counts from 1."""

    place: str
    row: int
    cells: Mapping[str, Any]


@contextmanager
def in_row(place: str, row: int) -> Iterator[None]:
    """Puts the file and the row before any refusal, so that the user can find its cause."""
    try:
        yield
    except InputError as error:
        raise InputError(
            Message("{place}, row {row}: {problem}", place=place, row=row, problem=error.message)
        ) from error
