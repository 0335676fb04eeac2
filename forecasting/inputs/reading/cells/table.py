"""A sheet under its header: named columns that can be read as text or as numbers."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from forecasting.inputs.options import Ambiguous, NoPeaks, ReadOptions, listing
from forecasting.inputs.reading.cells import alignment, numbers, words
from forecasting.inputs.reading.cells.dates import is_date
from forecasting.inputs.reading.cells.header import Header, distinct_names, find_header
from forecasting.inputs.reading.files.grid import Cells, Grid, mask
from forecasting.inputs.reading.files.sources import Source, name_of, read_grids
from forecasting.messages import InputError, Message, setting
from forecasting.numerics.arrays import Array

_IBERIAN = frozenset({"ano", "mes", "fecha", "periodo", "demanda", "carga", "energia", "hora"})


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` holds each row's number in the file. `notices` grows as columns are read.

    `written` has the file's own heading of each column that was renamed for its role.
    """

    grid: Grid
    header: Header
    cells: Mapping[str, Cells]
    rows: Array
    options: ReadOptions
    unnamed: frozenset[str] = frozenset()
    notices: list[Message] = field(default_factory=list)
    _samples: dict[str, list[str]] = field(default_factory=dict, repr=False)
    written: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.cells)

    @property
    def place(self) -> str:
        return self.grid.place

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, *aliases: str) -> str | None:
        """The column of the first alias that names one, whatever its accents, case or unit."""
        for alias in aliases:
            if alias in self.cells:
                return alias
            for key in (words.words, words.without_unit):
                wanted = "".join(key(alias))
                for column in self.columns:
                    if wanted and "".join(key(column)) == wanted:
                        return column
        return None

    def text(self, column: str) -> list[str]:
        return [words.unescaped(cell) for cell in self.cells[column].text.to_pylist()]

    def numbers(self, column: str) -> Array:
        """NaN for a blank cell. Text, or a formula's error, is an error that names its row."""
        return self.matrix([column], strict=True)[0][:, 0]

    def scaled(self, values: Array) -> Array:
        """By the user's factor. Dividing by ten keeps 23 tenths at exactly 2.3."""
        if (scale := self.options.scale or 1) == 1:
            return values
        notice = Message(
            "{place}: the values were multiplied by {scale:.12g}.", place=self.place, scale=scale
        )
        self.notices.extend([notice] * (notice not in self.notices))
        return (
            values / round(1 / scale, 6) if scale < 1 and _is_round(1 / scale) else values * scale
        )

    def unit_of(self, column: str) -> str:
        """The unit in the column's header or typed after its numbers, else empty."""
        typed = (numbers.suffix_of(cell) for cell in self.sample(column)[:3])
        return words.unit_in(column) or words.unit_alone(next(filter(None, typed), ""))

    def sample(self, column: str) -> list[str]:
        """Some of the column's cells that hold a value."""
        if column not in self._samples:
            cells = self.cells[column].sample()
            self._samples[column] = [cell for cell in cells if not numbers.is_missing(cell)]
        return self._samples[column]

    def where(self, keep: Array) -> "Table":
        if keep.all():
            return self
        cells = {name: column.where(keep) for name, column in self.cells.items()}
        return replace(self, cells=cells, rows=self.rows[keep], _samples={})

    def tell_left_out(self, positions: Array) -> None:
        if len(positions):
            self.notices.append(
                Message(
                    "{place}: these rows were left out as totals or notes: {rows}.",
                    place=self.place,
                    rows=listing(self.rows[positions]),
                )
            )

    def matrix(
        self, columns: Sequence[str], decimal: str | None = None, *, strict: bool = False
    ) -> tuple[Array, str]:
        """Columns that share a decimal mark as (rows, columns), and that mark.

        `decimal` is the mark to assume where these columns do not show their own. A formula's
        error is a gap, with a notice, unless `strict`.
        """
        cells = Cells.joined([self.cells[column] for column in columns])
        units = {self.unit_of(column) for column in columns}
        cells = numbers.without_suffix(cells, units.pop() if len(units) == 1 else "")
        decimal = self.options.decimal or self._decimal(cells, columns, decimal)
        values, bad = numbers.parse(cells, decimal)
        errors = numbers.formula_errors(cells, values)
        if strict:
            bad |= errors
        elif errors.any():
            self.notices.append(
                Message(
                    "{place}: spreadsheet errors such as {text} were taken as missing, in rows "
                    "{rows}.",
                    place=self.place,
                    text=cells[errors.argmax()],
                    rows=listing(np.unique(self.rows[np.flatnonzero(errors) % len(self)])),
                )
            )
        if bad.any():
            row, column = np.argwhere(bad.reshape(len(columns), -1).T)[0]
            raise InputError(
                Message(
                    "{place}, row {row}: '{text}' in column '{column}' is not a number like "
                    "{example}. Correct it or leave the cell blank.",
                    place=self.place,
                    row=int(self.rows[row]),
                    text=self.cells[columns[column]][row][:60],
                    column=columns[column],
                    example="12.5" if decimal == "point" else "12,5",
                )
            )
        odd = None if self.options.decimal else numbers.out_of_step(cells, values, decimal)
        if odd is not None:
            raise self._which_decimal(cells, odd)
        return values.reshape(len(columns), -1).T, decimal

    def _decimal(self, cells: Cells, columns: Sequence[str], assumed: str | None) -> str:
        evidence = numbers.weigh(cells)
        if evidence.decimal or evidence.doubtful is None:
            return evidence.decimal or assumed or "point"
        text = cells[evidence.doubtful]
        own = set(columns)
        others = (
            self.cells[column]
            for column in self.columns
            if column not in own
            and not words.says(column, words.TIME | words.CODE | words.PLACES[0] | words.PLACES[1])
            and all(numbers.is_number(cell) and not is_date(cell) for cell in self.sample(column))
        )
        if decimal := numbers.agreed_decimal(others) or numbers.decimal_by_size(cells) or assumed:
            return decimal
        # Where commas part the cells, the decimal mark is a point; but a Spanish or Portuguese
        # spreadsheet may have quoted its decimal commas.
        if self.grid.separator == "comma" and "." in text:
            return "point"
        if self.grid.separator == "comma" and not words.says(" ".join(self.columns), _IBERIAN):
            self.notices.append(
                Message(
                    "{place}, row {row}: '{text}' was read as {value:g}. "
                    "If the comma is a decimal mark, {setting}.",
                    place=self.place,
                    row=int(self.rows[evidence.doubtful % len(self)]),
                    text=text,
                    value=numbers.value_of(text, "point"),
                    setting=setting("decimal", "comma"),
                )
            )
            return "point"
        raise self._which_decimal(cells, evidence.doubtful)

    def _which_decimal(self, cells: Cells, at: int) -> Ambiguous:
        question = Message(
            "{place}, row {row}: '{text}' is {point:g} if the decimal mark is a point "
            "and {comma:g} if it is a comma.",
            place=self.place,
            row=int(self.rows[at % len(self)]),
            text=cells[at],
            point=numbers.value_of(cells[at], "point"),
            comma=numbers.value_of(cells[at], "comma"),
        )
        return Ambiguous(question, "decimal")


def _is_round(number: float) -> bool:
    return abs(number - round(number)) < 1e-6


def no_rows(place: str) -> NoPeaks:
    return NoPeaks(Message("{place} has no rows of data. Choose another file.", place=place))


def table_of(grid: Grid, options: ReadOptions) -> Table:
    """Without blank rows, blank unnamed columns and repeats of the header."""
    header = find_header(grid, options.header_row) if grid.columns else Header(0, 0, (), ())
    header = replace(header, last=max(header.last, (options.first_row or 1) - 1))
    unused = {c for c, role in options.given_roles.items() if role in ("ignored", "unused")}
    alignment.check_formulas(grid, header, unused)
    body, filled = _below(grid, header)
    if not any(flags.any() for flags in filled):
        raise no_rows(grid.place)
    trusted, notices = options.header_row is not None, list[Message]()
    if header.row:
        grid, header, notices = alignment.lined_up(grid, header, filled, trusted=trusted)
        body, filled = _below(grid, header) if notices else (body, filled)
    names = distinct_names(header.names)
    kept = [at for at, flags in enumerate(filled) if header.names[at] or flags.any()]
    rows = np.arange(header.last + 1, header.last + 1 + len(body[0]), dtype=np.int32)
    rows = rows if grid.row_numbers is None else grid.row_numbers[rows - 1]
    keep = np.logical_or.reduce(filled)
    if header.row:
        alignment.check_wide_rows(grid, header, body, filled)
        if not trusted:
            alignment.check_short_rows(grid, header, body)
        keep &= ~_repeats_header(grid, header, body, kept)
    unnamed = frozenset(names[at] for at in kept if not header.names[at])
    cells = {names[at]: body[at] for at in kept}
    return Table(grid, header, cells, rows, options, unnamed, notices).where(keep)


def _below(grid: Grid, header: Header) -> tuple[list[Cells], list[Array]]:
    body = [column.after(header.last) for column in grid.columns]
    return body, [column.filled() for column in body]


def _repeats_header(grid: Grid, header: Header, body: list[Cells], kept: list[int]) -> Array:
    same = np.ones(len(body[0]), bool)
    for at in kept:
        same &= mask(pc.equal(body[at].text, grid.columns[at][header.row - 1]))
        if not same.any():
            break
    return same


def read_table(source: Source, options: ReadOptions | None = None) -> Table:
    """A general table, such as ratings. Of a workbook's sheets, one must be plainly meant."""
    options = options or ReadOptions()
    tables = []
    for grid in read_grids(source, options):
        with suppress(NoPeaks):
            tables += [] if grid.hidden else [without_asides(table_of(grid, options))]
    if len(tables) > 1:
        tables = [table for table in tables if len(table.columns) > 1] or tables
    if len(tables) > 1:
        raise Ambiguous(
            Message("{name} has a table on several sheets.", name=tables[0].grid.source),
            "sheet",
            [str(table.grid.sheet) for table in tables],
        )
    if not tables:
        raise no_rows(name_of(source))
    return tables[0]


def without_asides(table: Table) -> Table:
    """Without a last row of totals, and the notes below it. "End Road" alone is still a name."""
    first, *others = table.cells.values()
    end = at = len(table)
    while at > 1 and others and not any(cells[at - 1] for cells in others):
        at -= 1
        text, apart = first[at], table.rows[at] > table.rows[at - 1] + 1
        marked = words.is_note(text) and (":" in text or not text[0].isalpha())
        if apart or (end == at + 1 and (marked or len(text.split()) > 4)):
            end = at
    if end > 1 and words.is_total(first[end - 1]):
        end -= 1
    table.tell_left_out(np.arange(end, len(table)))
    return table.where(np.arange(len(table)) < end)
