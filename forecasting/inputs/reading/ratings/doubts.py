"""Ask where a column's values leave room for a second reading."""

import numpy as np

from forecasting.inputs.options import Ambiguous
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.ratings import fields
from forecasting.inputs.reading.ratings.amounts import fraction, rough_totals
from forecasting.inputs.reading.ratings.candidates import NO_COLUMN, Columns, lacking
from forecasting.inputs.reading.ratings.fields import BASIC_FIELDS, PARTLY
from forecasting.inputs.reading.ratings.headings import heading_of
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import POWER

CAPACITIES = tuple(field.role for field in BASIC_FIELDS if field.holds == "power")
_LEAST_FIRM_SHARE = 0.2  # of the normal capacity; under it, a column is hardly the firm one
_MOST_FIRM_SHARE = 1.001


def require_capacity(columns: Columns) -> None:
    unknown, normals = columns.unknown_numbers(), columns.having("normal")
    if not columns.having(*CAPACITIES):
        if firm := [c for c in unknown if columns.headings[c].said & fields.PLAINLY_FIRM]:
            raise columns.ask("firm", firm)
        raise columns.ask("normal", unknown) if unknown else lacking(columns.table)
    if "normal" in columns.answered or columns.chosen.intersection(normals):
        return
    vague = [column for column in normals if columns.headings[column].sure == PARTLY]
    if vague and not columns.having("firm"):
        raise columns.ask("normal", [*vague, *unknown])
    # Beside a nameplate, bare Summer and Winter may be what the site can really carry.
    seasonal = [c for c in unknown if columns.headings[c].seasons and not columns.headings[c].said]
    if seasonal and not any(columns.headings[column].seasons for column in normals):
        raise columns.ask(
            "normal", [*normals[:1], *seasonal] if normals else [*seasonal, NO_COLUMN]
        )
    if columns.having(*CAPACITIES) == (firm := columns.having("firm")):
        larger = [c for c in unknown if _may_be_firm(shares_of(columns, firm[0], [c]))]
        if larger:
            raise columns.ask("normal", [*larger, NO_COLUMN])


def shares_of(columns: Columns, part: str, wholes: list[str]) -> Array:
    """A column over the largest of others, in the rows that have both."""
    table = columns.table

    def scaled(column: str) -> Array:
        unit = table.unit_of(column) if table.unit_of(part) and table.unit_of(wholes[0]) else ""
        return rough_totals(table, column) * POWER.get(unit, 1)

    with np.errstate(all="ignore"):
        shares = scaled(part) / np.fmax.reduce([scaled(column) for column in wholes])
    return shares[np.isfinite(shares) & (shares != 0)]


def _may_be_firm(shares: Array) -> bool:
    return bool(shares.size) and _LEAST_FIRM_SHARE <= np.median(shares) <= _MOST_FIRM_SHARE


def doubt_firm(columns: Columns) -> None:
    firms, normals = columns.filled("firm"), columns.filled("normal")
    if "firm" in columns.answered or columns.chosen.intersection(firms) or columns.having("kind"):
        return
    if firms and normals:
        shares = shares_of(columns, firms[0], normals)
        if shares.size > 1 and (shares > _MOST_FIRM_SHARE).all():
            question = Message(
                "{place}: '{firm}' is above '{normal}' in every row, which a firm capacity cannot "
                "be. Which column is the firm one?",
                place=columns.table.place,
                firm=firms[0],
                normal=normals[0],
            )
            raise Ambiguous(question, "firm_column", [normals[0], NO_COLUMN])
        if shares.size and shares.max() < _LEAST_FIRM_SHARE / 4:
            raise columns.ask("firm", [*firms, NO_COLUMN])
    elif wholes := normals or columns.filled("transformers"):
        unknown = columns.unknown_numbers()
        likely = [column for column in unknown if _may_be_firm(shares_of(columns, column, wholes))]
        if likely or (likely := _firm_by_title(columns, normals)):
            raise columns.ask("firm", [*likely, NO_COLUMN])


def _firm_by_title(columns: Columns, normals: list[str]) -> list[str]:
    """Under the title "Firm capacities", a plain "Capacity" may be firm."""
    table = columns.table
    titles = [" ".join(row) for row in table.header.titles] + [table.grid.sheet or ""]
    if not any(heading_of(title).said & fields.PLAINLY_FIRM for title in titles):
        return []
    plain = (c for c in normals if not columns.headings[c].said & fields.PLAINLY_NORMAL)
    return [column for column in plain if column not in columns.chosen]


def doubt_numbers(columns: Columns) -> None:
    for field in columns.fields:
        usual = field.spelling.usual
        if usual is None or field.role in columns.answered or columns.filled(field.role):
            continue
        likely = []
        for column in columns.unknown_numbers():
            values = rough_totals(columns.table, column)
            if words.says(column, frozenset({"factor", "fator"})):
                values = np.array([fraction(value, field) for value in values])
            low, high = usual
            if not (columns.table.unit_of(column) or ((values < low) | (values > high)).any()):
                likely.append(column)
        if likely:
            raise columns.ask(field.role, [*likely, NO_COLUMN])
