"""Give each column of a table of months or finer readings its role."""

from dataclasses import dataclass

import numpy as np

from forecasting.inputs.options import not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE
from forecasting.inputs.reading.cells.quantities import Quantity, quantity_named
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning import roles
from forecasting.inputs.reading.meaning.axes import Axes, column_named
from forecasting.inputs.reading.meaning.likeness import check_titles
from forecasting.inputs.reading.meaning.loads import load_columns
from forecasting.inputs.reading.meaning.profiles import Profiles
from forecasting.inputs.reading.meaning.quality_columns import quality_columns
from forecasting.inputs.reading.meaning.recognition import (
    DOUBTFUL,
    given_roles,
    recognise,
    role_of,
)
from forecasting.inputs.reading.meaning.row_labels import (
    quantity_columns,
    tells_apart,
    transformer_column,
)
from forecasting.inputs.reading.meaning.timeline import Timeline
from forecasting.numerics.arrays import Array


@dataclass(frozen=True)
class Columns:
    """The columns that do not hold time. `others` are the numeric ones that are not load.

    `kinds` says what each of `loads` and `others` measures.
    """

    label: str | None
    transformer: str | None
    quantities: list[str]
    qualities: list[str]
    loads: list[str]
    others: list[str]
    kinds: dict[str, Quantity]

    def roles(self) -> dict[str, str]:
        found = {column: unused_role(column, self.kinds[column]) for column in self.others}
        found |= dict.fromkeys(self.quantities, "quantity")
        found |= dict.fromkeys(self.qualities, "quality")
        return found | ({self.transformer: "transformer"} if self.transformer else {})


def unused_role(column: str, kind: Quantity) -> str:
    """The role of a column of numbers that was not taken as a load."""
    if kind.is_load and words.says(column, words.SUMS):
        return "total"
    return "other" if role_of(kind) in ("load", "quality", DOUBTFUL) else role_of(kind)


def assign_columns(table: Table, axes: Axes, timeline: Timeline) -> Columns:
    given = given_roles(table)
    chosen = {table.find(name) for name in table.options.load_columns}
    used = {*axes.down.values(), *axes.labels, *chosen}
    free = [column for column in table.columns if column not in used]
    named = table.find(table.options.substation_column or "")
    qualities = quality_columns(table, [column for column in free if column != named])
    free = [column for column in free if column not in qualities]
    quantities = quantity_columns(table, free)
    unit = roles.unit_column(table, [c for c in free if c not in given and c != named])
    quantities += [unit] if unit and unit not in quantities else []
    texts = [c for c in free if c not in quantities and given.get(c) in (None, "transformer")]
    times = timeline.times[:, 0].astype(np.int64)
    label, transformer = _labels(table, texts, quantities, times, bool(axes.across))
    dated = table.where((timeline.month != NONE).any(axis=1))
    free = [c for c in free if c not in (label, transformer, *quantities)]
    measures = roles.measures(dated, free)
    labelled = bool(label or transformer)
    loads = list(axes.labels) or load_columns(dated, measures, labelled=labelled, label=label)
    if axes.across and chosen:
        _check_chosen(table, loads)
    if not quantities:
        check_titles(table, loads)
    taken = set(loads)
    others = [column for column in measures if column not in taken]
    judged = others if axes.across else [*loads, *others]
    kinds = recognise(dated, judged, Profiles(dated, label), labelled=labelled)
    return Columns(label, transformer, quantities, qualities, loads, others, kinds)


def _labels(
    table: Table, free: list[str], quantities: list[str], times: Array, wide: bool
) -> tuple[str | None, str | None]:
    """The substation's column, and the transformer's where the first leaves rows alike."""
    part = transformer_column(table, free)
    label = roles.substation_column(table, [c for c in free if c != part], times, wide)
    tags = [c for c in quantities if any(quantity_named(t).whose for t in table.sample(c))]
    tags = [column for column in tags if not roles.unit_column(table, [column])]
    regional = not table.options.substation_column and words.says(label or "", words.PLACES[2])
    if tags and not part and (label is None or regional):
        return tags[0], None
    if not part or part == label:
        return label, None
    if label is None:
        return roles.substation_column(table, free, times, wide), None
    if part in given_roles(table):
        return label, part
    summed = table.options.duplicates == "sum" and not table.options.transformers
    if summed or not tells_apart(table, part, [label, *quantities], times):
        return label, None
    if regional and not tells_apart(table, label, [part], times):
        return part, None
    return label, part


def _check_chosen(table: Table, loads: list[str]) -> None:
    """Where the header holds the periods, every such column is load; others cannot be chosen."""
    for name in table.options.load_columns:
        if column_named(table, name, "load_columns") not in loads:
            raise not_a_choice("load_columns", name, loads)
