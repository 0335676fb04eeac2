"""A kind of file, described once for its reader, its flags and its controls on a page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from forecasting.inputs.options import CHOICES, ROLES
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.messages import Message
from forecasting.peaks.temperature import UNITS

IGNORED = "ignored"
OF_ANY_FILE = ("sheet", "header_row", "first_row", "decimal", "separator", "encoding")
OF_AMOUNTS = (*OF_ANY_FILE, "unit", "scale")


@dataclass(frozen=True)
class Role:
    """What a column can be. `names` are the headings that mean it, parted by commas.

    A column that is given the role takes the first of them as its heading. Without `names` the
    column keeps its own, and the reader finds the role in its options.
    """

    label: Message
    names: str = ""

    @property
    def headings(self) -> list[str]:
        return self.names.split(", ") if self.names else []


SUBSTATION = Role(ROLES["substation"], "substation, subestacion, subestacao")
NOT_READ = {IGNORED: Role(ROLES[IGNORED])}


@dataclass(frozen=True, eq=False)
class FileKind:
    """`name` files its choices in a study. `options` are the fields of ReadOptions that it heeds.

    `recognise` gives each column's role, for a reader that goes by more than the roles' names.
    `prepare` settles the headings, before any role is given to one.
    """

    name: str
    roles: Mapping[str, Role]
    options: tuple[str, ...] = OF_ANY_FILE
    recognise: Callable[[Table], Mapping[str, str]] | None = field(default=None, repr=False)
    prepare: Callable[[Table], Table] | None = field(default=None, repr=False)

    @property
    def labels(self) -> dict[str, Message]:
        return {key: role.label for key, role in self.roles.items()}

    def column(self, table: Table, role: str) -> str | None:
        """The one that a role's names pick out, whatever its accents, case or unit."""
        table = without_given(table)
        found = table.find(*self.roles[role].headings)
        return found or (substation_column(table) if role == "substation" else None)

    def columns(self, table: Table) -> dict[str, str]:
        """The column of each role that the table has."""
        found = {key: self.column(table, key) for key, role in self.roles.items() if role.names}
        return {role: column for role, column in found.items() if column}


def without_given(table: Table) -> Table:
    """A column that the user gave a role is not recognised as anything else."""
    given = dict(table.options.roles)
    return replace(table, cells={c: own for c, own in table.cells.items() if c not in given})


def choices_of(option: str) -> tuple[str, ...]:
    """Empty for an option that takes a number or any text."""
    return UNITS if option == "temperature_unit" else CHOICES.get(option, ())


def substation_column(table: Table) -> str | None:
    """By name sooner than by code, and never a "Substation capacity"."""
    said = {column: set(words.words(column)) - {"de", "da", "la"} for column in table.columns}
    labels = words.PLACES[0] | words.NAME | words.CODE
    found = [c for c, own in said.items() if own & words.PLACES[0] and own <= labels]
    return min(found, key=lambda c: (bool(said[c] & words.CODE), len(said[c])), default=None)
