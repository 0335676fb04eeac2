"""The columns of a table of ratings while their roles are being settled."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.by_values import has_amounts, tested_heading
from forecasting.inputs.reading.ratings.fields import Fields
from forecasting.messages import InputError, Message

NO_COLUMN = "none"


class Columns:
    """The heading of each column that is not `taken`, with its role as far as it is settled."""

    def __init__(self, table: Table, fields: Fields, taken: Collection[str] = ()) -> None:
        self.fields = fields
        self.table = table
        self.headings = {
            c: tested_heading(table, c, fields) for c in table.columns if c not in taken
        }
        self.chosen: set[str] = set()  # columns whose role the user gave
        self.answered: set[str] = set()  # roles likewise

    def having(self, *roles: str) -> list[str]:
        return [column for column, heading in self.headings.items() if heading.role in roles]

    def filled(self, *roles: str) -> list[str]:
        return [column for column in self.having(*roles) if self.table.sample(column)]

    def unknown_numbers(self) -> list[str]:
        return [column for column in self.having("") if has_amounts(self.table, column)]

    def give(self, role: str, columns: Iterable[str]) -> None:
        for column in columns:
            self.headings[column] = replace(self.headings[column], role=role)

    def ask(self, role: str, choices: Iterable[str]) -> Ambiguous:
        question = Message(
            "{place}: it is not clear which column, if any, gives this: {what}.",
            place=self.table.place,
            what=self.fields[role].label,
        )
        return Ambiguous(question, self.fields[role].spelling.option, choices)


def lacking(table: Table) -> InputError:
    return InputError(
        Message(
            "{place} needs the columns substation and capacity, but has: {columns}.",
            place=table.place,
            columns=listing(table.columns),
        )
    )
