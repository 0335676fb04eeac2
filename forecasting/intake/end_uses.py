"""A CSV file of end uses, for the fleet and for single substations."""

import csv
import io
from dataclasses import fields, replace
from typing import Any

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.study.end_uses import EndUse
from forecasting.study.study import Study

_NEEDED = ("kind", "today", "eventual", "halfway_year")
_COLUMNS = ("substation", *(field.name for field in fields(EndUse)))


def with_end_uses(study: Study, content: bytes) -> Study:
    """The file's rows replace the study's of the same substation and kind.

    Its columns are the fields of `EndUse`, and `substation`. A row with no substation is the
    fleet's, for each MW of peak. A profile is 24 shares with spaces between them.
    """
    found: dict[str, list[EndUse]] = {}
    for number, cells in _rows(content):
        try:
            name = cells.pop("substation", "")
            found.setdefault(name and study.original(name).substation, []).append(_use(cells))
        except InputError as error:
            raise InputError(
                Message("End uses, row {row}: {problem}", row=number, problem=error.message)
            ) from error
    if not found:
        raise InputError(Message("The file of end uses has no rows. Add one under the headings."))
    fleet = replace(study.end_uses, uses=_replacing(study.end_uses.uses, found.pop("", [])))
    own = {
        name: replace(study.of(name), end_uses=_replacing(study.of(name).end_uses, uses))
        for name, uses in found.items()
    }
    return replace(study, end_uses=fleet, assumptions={**study.assumptions, **own})


def _replacing(old: tuple[EndUse, ...], new: list[EndUse]) -> tuple[EndUse, ...]:
    kinds = {use.kind for use in new}
    return (*(use for use in old if use.kind not in kinds), *new)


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
    if unknown := [one for one in headings if one not in _COLUMNS]:
        raise unknown_choice(unknown[0], _COLUMNS)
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


def _use(cells: dict[str, str]) -> EndUse:
    if missing := [name for name in _NEEDED if name not in cells]:
        raise InputError(Message("Fill in {cells}.", cells=", ".join(missing)))
    return EndUse(**{name: _value(name, text) for name, text in cells.items()})


def _value(name: str, text: str) -> Any:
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
