"""Whose the cells are that were typed or pasted into the sheet of ratings.

Cells that come with names go to those substations, whichever rows they landed on. Cells that may
have landed beside the wrong substation are refused, all of them.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from forecasting.inputs.names import matcher
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.ratings.amounts import is_amount
from forecasting.intake.ratings.sheet import SHEET_FIELDS
from forecasting.messages import InputError, Message

COLUMNS = ("substation", *SHEET_FIELDS)
Sheet = Sequence[Mapping[str, str]]
_Block = list[list[str]]


@dataclass(frozen=True)
class Entered:
    """`typed` has the cells for each substation, and `strangers` the names that match none.

    A block with headings is a `table` instead: text for `read_ratings`. It may be `cut` off at
    the sheet's last column.
    """

    typed: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    by_name: bool = False
    strangers: tuple[str, ...] = ()
    table: str = ""
    cut: bool = False


def entered(names: Sequence[str], before: Sheet, after: Sheet) -> Entered:
    """`before` has a row of `COLUMNS` for each of `names`, and a paste may make `after` longer."""
    changed = [
        (row, at)
        for row, cells in enumerate(after)
        for at, column in enumerate(COLUMNS)
        if cells.get(column, "") != (before[row].get(column, "") if row < len(before) else "")
    ]
    if not changed:
        return Entered()
    # A pasted cell that equals the one beneath it shows no change, so the whole block is taken.
    rows, columns = (range(min(own), max(own) + 1) for own in zip(*changed, strict=True))
    block = [[after[row].get(COLUMNS[at], "").strip() for at in columns] for row in rows]
    owner = matcher(names)
    named = [at for at in range(len(columns)) if _holds_names(block, at, owner)]
    if columns[0] == 0 or named:
        return _with_names(block, columns, named, owner)
    _check_rows(block, rows[-1] + 1 - len(names))
    typed: dict[str, dict[str, str]] = {}
    for row, at in changed:
        typed.setdefault(names[row], {})[COLUMNS[at]] = after[row].get(COLUMNS[at], "")
    return Entered(typed)


def _is_wording(text: str) -> bool:
    return not (numbers.is_missing(text) or is_amount(text) or words.unit_alone(text))


def _holds_names(block: _Block, at: int, owner: Callable[[str], str | None]) -> bool:
    """Substations may be known by numbers, which are told from capacities by never repeating."""
    found = [row[at] for row in block if owner(row[at])]
    if any(map(_is_wording, found)):
        return True
    is_table = at == 0 and len(block) > 1 and len(block[0]) > 1
    return is_table and 2 * len(set(found)) > len(block)


def _check_rows(block: _Block, surplus: int) -> None:
    if surplus > 0:
        raise InputError(
            Message(
                "The cells run past the last substation, so none was used. Copy them with the "
                "substations' names, which may be in any order."
            )
        )
    worded = [next(filter(_is_wording, row), "") for row in block]
    if len(block) > 1 and (worded[0] or 2 * sum(map(bool, worded)) > len(block)):
        raise InputError(
            Message(
                "'{text}' is neither a number nor a substation, so none of the cells was used. "
                "Copy them with the substations' names, which may be in any order.",
                text=next(filter(None, worded))[:60],
            )
        )


def _with_names(
    block: _Block, columns: range, named: list[int], owner: Callable[[str], str | None]
) -> Entered:
    if len(columns) == 1:
        raise InputError(
            Message(
                "The names come from the peaks, and keep their order. Paste names and capacities "
                "together, and each goes to its own substation."
            )
        )
    if len(block) > 1 and not any(map(owner, block[0])) and any(map(_is_wording, block[0][1:])):
        return Entered(table="\n".join(map("\t".join, block)), cut=columns[-1] == len(COLUMNS) - 1)
    if columns[0] > 1 or named[:1] not in ([], [0]):
        raise InputError(
            Message(
                "It is not clear what these columns are, so none was used. Copy them with their "
                "headings, and paste them into the first column."
            )
        )
    block = [row for row in block if any(row[1:])]
    owners = [owner(row[0]) for row in block]
    if repeated := [name for name, count in Counter(filter(None, owners)).items() if count > 1]:
        raise InputError(
            Message(
                "There is more than one row for {names}, so none of the cells was used. Keep one, "
                "or copy them with their headings.",
                names=listing(repeated),
            )
        )
    fields = list(SHEET_FIELDS)
    if (thirds := [row[2] for row in block if any(row[2:3])]) and all(
        map(words.unit_alone, thirds)
    ):
        fields.remove("firm")
    typed = {
        name: {field: cell for field, cell in zip(fields, row[1:], strict=False) if cell}
        for name, row in zip(owners, block, strict=True)
        if name
    }
    strangers = (row[0] or row[1] for name, row in zip(owners, block, strict=True) if not name)
    return Entered(typed, True, tuple(strangers))
