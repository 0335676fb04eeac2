"""The kind of a file whose columns are recognised as those of ratings are."""

from collections.abc import Callable, Iterable, Mapping

from forecasting.inputs.reading.by_hand.kinds import OF_AMOUNTS, FileKind, Role
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings.columns import settle
from forecasting.inputs.reading.ratings.fields import Fields
from forecasting.inputs.reading.ratings.header_rows import with_joined_header


def roles_of(fields: Fields) -> dict[str, Role]:
    """The substation comes first, as every such file needs it."""
    labels = {"substation": fields["substation"].label} | fields.labels
    return {role: Role(label) for role, label in labels.items()}


def kind_of(
    name: str,
    fields: Fields,
    columns: Callable[[Table], Mapping[str, str]],
    options: Iterable[str] = (),
) -> FileKind:
    """`columns` is the reader's own way to find the column of each role."""

    def recognise(table: Table) -> dict[str, str]:
        return {column: role for role, column in columns(table).items()}

    return FileKind(name, roles_of(fields), (*OF_AMOUNTS, "substation_column", *options), recognise)


def ratings_kind(fields: Fields) -> FileKind:
    def recognise(table: Table) -> dict[str, str]:
        return {column: heading.role for column, heading in settle(table, fields=fields).items()}

    picked = (field.spelling.option for field in fields if field.spelling.option)
    options = (*OF_AMOUNTS, "duplicates", *picked)
    return FileKind(
        "ratings", roles_of(fields), options, recognise, lambda t: with_joined_header(t, fields)
    )
