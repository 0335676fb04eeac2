"""A CSV file of end uses, for the fleet and for single substations."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message, unknown_choice

_PLACE = Message("End uses")
_NEEDED = ("kind", "today", "eventual", "halfway_year")
COLUMNS = ("substation", *_NEEDED, "years", "kw_each", "in_trend", "winter", "summer")


def end_use_records(content: bytes) -> Iterator[Record]:
    """One for each row that is filled in. A profile is 24 shares with spaces between them."""
    if not (rows := _rows(content)):
        raise InputError(Message("The file of end uses has no rows. Add one under the headings."))
    for number, texts in rows:
        with in_row(_PLACE, number):
            if missing := [name for name in _NEEDED if name not in texts]:
                raise InputError(Message("Fill in {cells}.", cells=", ".join(missing)))
            cells = {name: _value(name, text) for name, text in texts.items()}
        yield Record(_PLACE, number, cells)


def _key(text: str) -> str:
    return "_".join(text.casefold().replace("-", " ").split())


def _rows(content: bytes) -> list[tuple[int, dict[str, str]]]:
    unreadable = InputError(
        Message(
            "Save the end uses as a CSV file in UTF-8, with each heading once, among them {names}.",
            names=", ".join(_NEEDED),
        )
    )
    try:
        text = content.decode("utf-8-sig")
        separator = max(",;\t", key=text.partition("\n")[0].count)
        first, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    except (ValueError, csv.Error) as error:
        raise unreadable from error
    headings = list(map(_key, first))
    if not set(_NEEDED) <= set(headings) or len(set(headings)) < len(headings):
        raise unreadable
    if unknown := [heading for heading in headings if heading not in COLUMNS]:
        raise unknown_choice(unknown[0], COLUMNS)
    filled = []
    for number, row in enumerate(rows, 2):
        if any(cell.strip() for cell in row[len(headings) :]):
            raise InputError(
                Message(
                    "End uses, row {row}: there are more cells than headings. Write numbers "
                    "without commas.",
                    row=number,
                )
            )
        if cells := {
            h: cell.strip() for h, cell in zip(headings, row, strict=False) if cell.strip()
        }:
            filled.append((number, cells))
    return filled


def _value(name: str, text: str) -> Any:
    if name == "substation":
        return text
    try:
        if name == "kind":
            return _key(text)
        if name in ("winter", "summer"):
            return tuple(map(float, text.split()))
        return int(text) if name == "halfway_year" else float(text)
    except ValueError as error:
        raise InputError(
            Message(
                "'{text}' cannot be read as {name}. Write numbers like 2035 or 0.7.",
                text=text,
                name=name,
            )
        ) from error
