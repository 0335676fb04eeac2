"""What each column of numbers is, from its name and its values together."""

from collections.abc import Sequence
from dataclasses import replace

from forecasting.inputs.options import ROLES
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.quantities import Quantity, quantities_named
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.profiles import Profiles
from forecasting.inputs.reading.meaning.rating_columns import rating_kind
from forecasting.messages import Message

DOUBTFUL = "doubtful"
MOST_JUDGED = 120  # among more columns than this, only suspect names have their values looked at
_COMPARED = 20
_COUNTS = words.vocabulary(
    "holiday holidays festivo feriado source fuente fonte type tipo week season quarter note nota "
    "status state estado flag days dias day dia hour hora count tap"
)


def given_roles(table: Table) -> dict[str, str]:
    """The roles that the user set, for the columns that this table has."""
    found = ((table.find(name), role) for name, role in table.options.roles)
    return {column: role for column, role in found if column}


def with_given_roles(table: Table) -> Table:
    """With the options that those roles amount to, and without the columns to be ignored."""
    if not table.options.roles:
        return table
    given, options = given_roles(table), table.options
    for name, _ in options.roles:
        if not table.find(name):
            table.notices.append(
                Message(
                    "{place} has no column '{column}', so the role given to it was not used.",
                    place=table.place,
                    column=name,
                )
            )
    loads, labels = ([c for c in given if given[c] == role] for role in ("load", "substation"))
    options = replace(
        options,
        load_columns=(*options.load_columns, *loads),
        substation_column=options.substation_column or next(iter(labels), None),
    )
    cells = {c: cells for c, cells in table.cells.items() if given.get(c) != "ignored"}
    return replace(table, options=options, cells=cells)


def role_of(quantity: Quantity) -> str:
    role = quantity.role or "load"
    return role if role in ROLES or role == DOUBTFUL else "other"


def recognise(
    table: Table, columns: Sequence[str], profiles: Profiles, *, labelled: bool
) -> dict[str, Quantity]:
    given = given_roles(table)
    found = quantities_named(columns)
    for column in columns[:MOST_JUDGED]:  # every heading that a file of ratings would know
        if found[column].is_load and (kind := rating_kind(column)):
            role = "other" if kind == "power_factor" else "rating"
            found[column] = replace(found[column], role=role, sure=True, whose=frozenset())
    loads = [column for column, quantity in found.items() if quantity.is_load]
    owners = {found[column].whose for column in loads if not words.is_total(column)}
    places = [] if labelled else [c for c in loads if found[c].whose][:_COMPARED]
    for column, quantity in found.items():
        if not (quantity.sure or quantity.is_load or quantity.whose in owners):
            role = _place_or_quantity(column, quantity, places, profiles, alone=not loads)
            whose = frozenset(words.without_unit(column)) if role == "" else quantity.whose
            found[column] = replace(quantity, role=role, whose=whose)
        elif (
            quantity.role == "voltage"
            and quantity.whose
            and quantity.whose not in owners
            and places
        ):
            moves = profiles.swing(column) > 0.25 and profiles.likeness(column, places[0]) > 0.8
            found[column] = replace(quantity, role=DOUBTFUL if moves else quantity.role)
    loads = [
        column for column, quantity in found.items() if quantity.is_load and column not in given
    ]
    if 1 < len(loads) <= MOST_JUDGED:
        varying = {column: found[column] for column in loads if profiles.varies(column)}
        for column in loads:
            if varying and column not in varying:
                role = _still_column(column, found[column], varying, profiles, labelled=labelled)
                found[column] = replace(found[column], role=role)
    return {c: replace(quantity, role=given.get(c, quantity.role)) for c, quantity in found.items()}


def _place_or_quantity(
    column: str, quantity: Quantity, places: list[str], profiles: Profiles, *, alone: bool
) -> str:
    """For a name such as Price Street or Solar, by how it moves with the substations beside it."""
    if profiles.is_binary(column):
        return quantity.role
    if quantity.is_street and (places or alone):
        return ""
    if not places or (profiles.is_known(column) and not profiles.is_like_load(column)):
        return quantity.role
    likeness = max(profiles.likeness(column, place) for place in places)
    miscounted = words.says(column, _COUNTS) and not profiles.is_whole(column)
    if miscounted or (
        quantity.unit and quantity.role in ("spread", "quality", "generation") and quantity.whose
    ):
        return ""
    if not quantity.whose:
        if quantity.role == "spread" and words.says(column, frozenset({"delta"})):
            return ""
        return (
            DOUBTFUL
            if likeness > 0.8 and len(places) > 1 and quantity.role != "rating"
            else quantity.role
        )
    if quantity.unit:
        return quantity.role
    return "" if likeness > 0.8 else DOUBTFUL if profiles.is_known(column) else quantity.role


def _still_column(
    column: str,
    quantity: Quantity,
    varying: dict[str, Quantity],
    profiles: Profiles,
    *,
    labelled: bool,
) -> str:
    """For a column that could be a load by its name, but hardly moves while others do."""
    alike = quantity.whose and any(v.whose and v.unit == quantity.unit for v in varying.values())
    if profiles.is_binary(column):
        return (
            quantity.role if alike and quantity.unit and not labelled else "other"
        )  # a dead meter
    if not (profiles.is_steady(column) or profiles.swing(column) < 0.03):
        return quantity.role
    if alike and quantity.unit and not labelled:  # a frozen meter among its fellows
        return quantity.role
    named = any(v.role == "load" and (labelled or not v.whose) for v in varying.values())
    if named and not words.says(column, words.LOAD - words.PEAK):
        return "other" if profiles.is_steady(column) or not quantity.role else quantity.role
    return DOUBTFUL
