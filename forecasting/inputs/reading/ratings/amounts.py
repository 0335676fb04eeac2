"""Cells of ratings as people type them: 60 MVA, 2x25, 25 + 40, 95%."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.inputs.options import Ambiguous
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.ratings.fields import Field
from forecasting.messages import InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.peaks.names import fold
from forecasting.peaks.units import unit_named

MOST_TRANSFORMERS = 12
_PLUS = re.compile(r"(?<=[\w)])(?<!\d[eE])\s*(?:[+;&]|,\s|\s(?:and|y|e)\s)\s*")
_VOLTAGES = re.compile(r"(?i)(?<=VA),? +\(?[\d.,/]+ ?kv\)?$")  # 2x25 MVA 66/11 kV
_TIMES = re.compile(r"(?i)\s{0,20}[x×*]\s*")
_SIZE = re.compile(r"(?i)(\d+(?:\.\d+|,\d\d?)?) ?([km](?:w|va))?")
COMMA_LIST = re.compile(r"\d+(,[1-9]\d)+")
_AFTER_NUMBER = re.compile(r"(?i)(?<=\d)\s*(%|lag(ging)?|ind\w{0,9}\.?|p\.?u\.?)$")


class Amount(NamedTuple):
    """A cell's sizes, each with the unit typed after it. `listed` is for 1x40 as against 40."""

    sizes: tuple[tuple[float, str], ...] = ()
    listed: bool = False


def in_row(table: Table, at: int, problem: Message) -> Message:
    values = {"place": table.place, "row": int(table.rows[at]), "problem": problem}
    return Message("{place}, row {row}: {problem}", **values)


def _is_count(text: str, most: int) -> bool:
    return text.isdecimal() and 1 <= int(text) <= most


def _bare(cell: str) -> str:
    return _VOLTAGES.sub("", cell.lstrip("'="))


def _terms(cell: str) -> list[str]:
    """One text for each transformer, or the cell itself if it is no list of numbers."""
    terms = []
    for term in _PLUS.split(_bare(cell)):
        match _TIMES.split(term):
            case [size, count] if _is_count(count, 6) and not _is_count(size, 6):
                terms += [size] * int(count)
            case [count, size] if _is_count(count, MOST_TRANSFORMERS):
                terms += [size] * int(count)
            case _:
                terms.append(term)
    return terms if all(map(numbers.is_number, terms)) else [cell]


def transformer_sizes(text: str) -> tuple[tuple[float, ...], str]:
    """Typed on their own, as 20+20 or 3x25 MVA: the sizes, and their unit if it is given."""
    terms = [_SIZE.fullmatch(term.strip()) for term in _terms(text.strip())]
    found = [term for term in terms if term]
    units = {unit_named(term[2]) for term in found if term[2]}
    unclear = len(found) < len(terms) or len(units) > 1 or COMMA_LIST.fullmatch(text.strip())
    if unclear or len(found) > MOST_TRANSFORMERS:
        raise InputError(Message("Write the transformers' sizes joined by +, such as 25+25."))
    return tuple(float(term[1].replace(",", ".")) for term in found), "".join(units)


def is_list(cell: str) -> bool:
    return _terms(cell) not in ([cell], [_bare(cell)])


def is_amount(cell: str) -> bool:
    return numbers.is_number(_AFTER_NUMBER.sub("", cell)) or is_list(cell)


def parsed(table: Table, column: str, texts: list[str], rows: list[int]) -> Array:
    """Texts taken from a column's `rows`, read by the table's own rules for decimal marks."""
    typed = table.cells[column].typed
    cells = Cells.of(texts, None if typed is None else typed[rows])
    parts = replace(table, cells={**table.cells, column: cells}, rows=table.rows[rows], _samples={})
    return parts.numbers(column)


def read_amounts(table: Table, column: str, *, lists: bool = False) -> list[Amount]:
    """`lists` says that the column is one of transformers, where 25,40 may be two of them."""
    cells = table.text(column)
    if lists:
        cells = [_commas_parted(table, at, cell) for at, cell in enumerate(cells)]
    terms = [(at, term) for at, cell in enumerate(cells) for term in _terms(cell)]
    suffixes = [numbers.suffix_of(term) for _, term in terms]
    texts = [term.removesuffix(end) for (_, term), end in zip(terms, suffixes, strict=True)]
    values = table.scaled(parsed(table, column, texts, [at for at, _ in terms]))
    sizes: list[list[tuple[float, str]]] = [[] for _ in cells]
    for (at, _), value, suffix in zip(terms, values, suffixes, strict=True):
        if not np.isnan(value):
            sizes[at].append((float(value), words.unit_alone(suffix)))
    return [Amount(tuple(own), is_list(cell)) for own, cell in zip(sizes, cells, strict=True)]


def _commas_parted(table: Table, at: int, cell: str) -> str:
    if not COMMA_LIST.fullmatch(cell) or table.options.decimal == "comma":
        return cell
    if table.options.decimal is None and cell.count(",") == 1:
        problem = Message(
            "'{text}' is two transformers if the decimal mark is a point, and one if a comma.",
            text=cell,
        )
        raise Ambiguous(in_row(table, at, problem), "decimal")
    return cell.replace(",", "+")


def fraction(value: float, field: Field) -> float:
    """A power factor of 95 can only be a percentage."""
    low, high = field.spelling.percent or (np.inf, np.inf)
    return value / 100 if low <= value <= high else value


def read_numbers(table: Table, column: str, field: Field) -> list[float | None]:
    cells = table.text(column)
    texts = [_AFTER_NUMBER.sub("", cell) for cell in cells] if field.spelling.percent else cells
    values = parsed(table, column, texts, list(range(len(table))))
    read = [fraction(float(value), field) for value in values]
    if (np.array(read) < values).any():
        said = Message(
            "{place}: '{column}' was read as percentages.", place=table.place, column=column
        )
        table.notices.append(said)
    return [None if np.isnan(value) else value for value in read]


def read_choices(table: Table, column: str, field: Field) -> list[str | None]:
    """Case, accents, spaces and hyphens aside, a cell must be one of the field's choices."""
    known = {_letters(text): key for key, label in field.choices for text in (label, key)}
    for key, texts in field.spelling.synonyms:
        known |= dict.fromkeys(map(_letters, texts.split(",")), key)
    chosen: list[str | None] = []
    for at, cell in enumerate(table.text(column)):
        if (choice := known.get(_letters(cell))) is None and not numbers.is_missing(cell):
            problem = unknown_choice(cell, dict(field.choices)).message
            raise InputError(in_row(table, at, problem))
        chosen.append(choice)
    return chosen


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


def rough_totals(table: Table, column: str) -> Array:
    """Each row's total, only to tell what a column is: NaN for text, and nothing is told."""
    totals = np.full(len(table), np.nan)
    cells = [_AFTER_NUMBER.sub("", cell) if is_amount(cell) else "" for cell in table.text(column)]
    own = {column: Cells.of(cells, table.cells[column].typed)}
    for decimal in (table.options.decimal, "point", "comma"):
        options = replace(table.options, decimal=decimal)
        quiet = replace(table, cells={**table.cells, **own}, options=options, notices=[])
        with suppress(InputError):
            for at, amount in enumerate(read_amounts(quiet, column)):
                totals[at] = sum(size for size, _ in amount.sizes) if amount.sizes else np.nan
            break
    return totals
