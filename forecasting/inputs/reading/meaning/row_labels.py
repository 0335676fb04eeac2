"""Whose each row is and what it measures, from names, transformers, tags and units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.merged import carried_down
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.quantities import (
    Quantity,
    quantities_named,
    quantity_named,
    site_in,
    split_transformer,
)
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.recognition import given_roles
from forecasting.inputs.reading.meaning.rows import read_names
from forecasting.numerics.arrays import Array

_PARTS = words.vocabulary(
    "transformer transformers transformador transformateur transformator trasformatore trafo "
    "transfo tx xfmr bank banco feeder alimentador depart abgang circuit circuito bay"
)
_TAG = words.vocabulary(
    "tag tagname point signal quantity measure measurement measurand parameter variable channel "
    "magnitud senal grandeza grandeur mesure messgrosse messgroesse kanal statistic"
)
_LOOKED_AT = 300
_UNSTATED = quantity_named("")


@dataclass(frozen=True)
class RowLabel:
    """`substation` is set where `name` is one of its transformers. `text` is as the file has it.

    `unknown` is a unit or a quantity that the row states and that is not understood.
    """

    name: str
    substation: str = ""
    quantity: Quantity = _UNSTATED
    text: str = ""
    unknown: str = ""


def quantity_columns(table: Table, free: Sequence[str]) -> list[str]:
    """Text that says what each row measures: MW, "Reactive power", QLM.T1.KV."""
    given = given_roles(table)
    return [
        column
        for column in free
        if (given[column] == "quantity" if column in given else _names_quantities(table, column))
    ]


def _names_quantities(table: Table, column: str) -> bool:
    sample = table.sample(column)
    if not sample or 2 * sum(text[:1].isdigit() and is_number(text) for text in sample) > len(
        sample
    ):
        return False
    if not any(quantity_named(text).role for text in sample) and not words.says(column, _TAG):
        return False
    named = quantities_named(table.cells[column].encoded()[0][:_LOOKED_AT].to_pylist())
    found = [quantity for text, quantity in named.items() if text]
    stated = [
        quantity
        for quantity in found
        if quantity.measure or (quantity.sure and not quantity.is_load)
    ]
    electric = any(quantity.measure or quantity.role == "current" for quantity in stated)
    if any(words.says(column, place) for place in words.PLACES):  # GW may be a site's code
        return electric and 2 * sum(bool(quantity.whose) for quantity in stated) > len(found)
    loaded = any(quantity.role == "load" for quantity in found)
    if loaded and len(found) > 1 and not any(quantity.whose for quantity in found):
        return True
    titled = words.says(column, _TAG) and (electric or (loaded and bool(stated)))
    return titled or (electric and 3 * len(stated) >= len(found))


def transformer_column(table: Table, free: Sequence[str]) -> str | None:
    """A column that may name parts of a substation, by its heading or by cells such as T1."""
    given = given_roles(table)
    if chosen := [column for column in free if given.get(column) == "transformer"]:
        return chosen[0]
    for column in free:
        sample = table.sample(column)
        if column in given or not sample:
            continue
        said = set(words.words(column))
        if said & _PARTS and said <= _PARTS | words.CODE | words.NAME | {"nr", "de", "del", "du"}:
            if all(text.isdecimal() or not is_number(text) for text in sample):
                return column
        elif not is_number(sample[0]) and all(
            split_transformer(text)[0] == "" or words.is_total(text) for text in sample
        ):
            return column
    return None


def tells_apart(table: Table, column: str, others: Sequence[str], times: Array) -> bool:
    """Whether rows that share a time and the `others` differ in this column."""
    key = pd.factorize(times)[0].astype(np.int64)
    for other in others:
        names, codes = table.cells[other].encoded()
        codes = carried_down(codes, ~table.cells[other].filled())
        key = pd.factorize(key * len(names) + codes)[0]
    texts, codes = table.cells[column].encoded()
    return len(pd.unique(key * len(texts) + codes)) > key.max() + 1


def read_labels(
    table: Table, label: str | None, transformer: str | None, quantities: Sequence[str]
) -> tuple[list[RowLabel], Array]:
    """The distinct labels in order of appearance, and each row's index into them."""
    names, codes = read_names(table, label)
    if not (transformer or quantities):
        return [RowLabel(name, text=name) for name in names], codes
    rest = [column for column in (transformer, *quantities) if column and column != label]
    cells: list[tuple[str, ...]] = [(name,) for name in names]
    for column in rest:
        texts, own = table.cells[column].distinct()
        codes, pairs = pd.factorize(codes.astype(np.int64) * len(texts) + own)
        cells = [(*cells[pair // len(texts)], texts[pair % len(texts)]) for pair in pairs]
    rows = [dict(zip([label or "", *rest], row, strict=True)) for row in cells]
    named = {c: _quantities([row[c] for row in rows]) for c in quantities}
    labels = [_label(row, label, transformer, named) for row in rows]
    if len({(label.name, label.quantity, label.unknown) for label in labels}) < len(labels):
        labels = [_label(row, label, transformer, named, in_full=True) for row in rows]
    return labels, codes


def _quantities(texts: list[str]) -> dict[str, Quantity]:
    named = quantities_named(list(dict.fromkeys(texts)))
    for text, quantity in named.items():
        if quantity.role == "generation" and words.words(text)[-1] == "pv" and quantity.unit:
            # After the unit, a historian's PV is the process value.
            named[text] = quantity_named(text[: text.lower().rindex("pv")])
        elif text.lower() in ("a", "ka", "v"):
            named[text] = quantity_named(f"({text})")
    owners = {quantity.whose for quantity in named.values() if quantity.is_load}
    for text, quantity in named.items():
        loaded = quantity.unit or words.says(text, words.LOAD)
        placed = quantity.whose and quantity.whose not in owners and quantity.role != "generation"
        if not quantity.sure and loaded and placed:
            named[text] = replace(quantity, role="load", sure=True)  # as in "Fuente Álamo, demanda"
    return named


def _label(
    row: dict[str, str],
    label: str | None,
    transformer: str | None,
    named: dict[str, dict[str, Quantity]],
    *,
    in_full: bool = False,
) -> RowLabel:
    """`in_full` adds the site of every tag to the name, where it would not be told apart else."""
    stated = {column: own[row[column]] for column, own in named.items()}
    sites = {
        c: site_in(row[c], quantity) if quantity.role else row[c] for c, quantity in stated.items()
    }
    name = sites.get(label or "", row[label or ""])
    for column, site in sites.items():
        if column != label and stated[column].role and site and (in_full or not name):
            name = _joined(name, site)
    substation = ""
    if transformer and (part := row[transformer]):
        substation, name = name, name if words.is_total(part) else _joined(name, part)
    others = [quantity for quantity in stated.values() if not quantity.is_load]
    loads = sorted(
        stated.values(),
        key=lambda quantity: (not quantity.unit, not quantity.measure, not quantity.role),
    )
    foremost = (others or loads or [_UNSTATED])[0]
    rank = min((q.rank for q in stated.values()), key=lambda rank: rank == 2, default=2)
    role = foremost.role or ("" if rank == 2 else "load")  # rows of Max and Avg
    quantity = Quantity(role, True, frozenset(), foremost.unit, foremost.measure, rank)
    unknown = next((row[c] for c, q in stated.items() if not q.role and q.rank == 2), "")
    text = " ".join(dict.fromkeys(filter(None, row.values())))
    return RowLabel(name, substation, quantity, text, "" if foremost.role else unknown)


def _joined(name: str, part: str) -> str:
    own = words.words(name)
    return part if words.words(part)[: len(own)] == own else f"{name} {part}"
