"""The cells of one sheet, the same whatever kind of file they came from."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forecasting.inputs.limits import MAX_CELL_LENGTH
from forecasting.numerics.arrays import Array

_PADDING = " \t\r\n\u00a0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff\x1a"
# Full-width, Arabic, Persian and Devanagari digits, and the marks that go with them.
OTHER_FIGURES = "[０-９．，／：－٠-٩۰-۹०-९]"
_FIGURE = re.compile(r"[\d\s.,/:+\-．，／：＋－−٫年月日時时分度]+")


def plain_figures(text: str) -> str:
    """A number or a date in ASCII digits. Names keep the digits that they were typed with."""
    if text.isascii() or not (re.search(OTHER_FIGURES, text) and _FIGURE.fullmatch(text)):
        return text
    text = unicodedata.normalize("NFKC", text).replace("٫", ".")
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def mask(flags: pa.ChunkedArray) -> Array:
    return flags.to_numpy(zero_copy_only=False)


def _is_overlong(text: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.greater(pc.utf8_length(text), MAX_CELL_LENGTH)


@dataclass(frozen=True)
class Cells:
    """One column as trimmed text, held by Arrow so that millions of rows stay small and fast.

    `typed` marks cells the file stored as numbers: their decimal mark is never in doubt.
    """

    text: pa.ChunkedArray
    typed: Array | None = None

    @classmethod
    def of(
        cls, text: pa.ChunkedArray | pa.Array | Sequence[str], typed: Array | None = None
    ) -> "Cells":
        if not isinstance(text, pa.ChunkedArray):
            text = pa.chunked_array([pa.array(text, pa.string())])
        return cls(pc.utf8_trim(text, _PADDING), typed)

    @classmethod
    def joined(cls, columns: Sequence["Cells"]) -> "Cells":
        """Columns end to end."""
        if len(columns) == 1:
            return columns[0]
        text = pa.concat_arrays([chunk for cells in columns for chunk in cells.text.chunks])
        typed = [np.zeros(len(c), bool) if c.typed is None else c.typed for c in columns]
        return cls(pa.chunked_array([text]), np.concatenate(typed))

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, index: int | np.integer) -> str:
        return self.text[int(index)].as_py()

    def after(self, count: int) -> "Cells":
        return Cells(self.text[count:], None if self.typed is None else self.typed[count:])

    def where(self, keep: Array) -> "Cells":
        typed = None if self.typed is None else self.typed[keep]
        return Cells(self.text.filter(pa.array(keep)), typed)

    def with_plain_figures(self) -> "Cells":
        if not self.matches(OTHER_FIGURES).any():
            return self
        texts, codes = self.distinct()
        plain = pa.array([plain_figures(text) for text in texts], pa.string())
        return Cells.of(plain.take(codes), self.typed)

    def shortened(self) -> "Cells":
        """An overlong cell loses its padding, and then its end. The mark shows that it was cut."""
        if (pc.max(pc.binary_length(self.text)).as_py() or 0) <= MAX_CELL_LENGTH:
            return self
        unpadded = pc.replace_substring_regex(self.text, r"[\s\p{Z}]{2,}", " ")
        text = pc.if_else(_is_overlong(self.text), unpadded, self.text)
        start = pc.utf8_slice_codeunits(text, 0, MAX_CELL_LENGTH - 1)
        cut = pc.binary_join_element_wise(start, "…", "")
        return Cells(pc.if_else(_is_overlong(text), cut, text), self.typed)

    def filled(self) -> Array:
        return mask(pc.not_equal(self.text, ""))

    def matches(self, pattern: str) -> Array:
        return mask(pc.match_substring_regex(self.text, pattern))

    def encoded(self) -> tuple[pa.Array, Array]:
        """The distinct texts in order of appearance, and each cell's index into them."""
        coded = pc.dictionary_encode(self.text).combine_chunks()
        return coded.dictionary, coded.indices.to_numpy()

    def distinct(self) -> tuple[list[str], Array]:
        texts, codes = self.encoded()
        return texts.to_pylist(), codes

    def sample(self, size: int = 40) -> list[str]:
        """Filled cells from the top and from all the way down, to tell what the column holds."""
        spots = np.flatnonzero(self.filled())
        if len(spots) > size:
            spread = np.linspace(size // 2, len(spots) - 1, size // 2).astype(int)
            spots = np.r_[spots[: size // 2], spots[spread]]
        if self.text.num_chunks > 1:  # take() would first copy the chunks into one
            return [self[spot] for spot in spots]
        return self.text.take(spots).to_pylist()


@dataclass(frozen=True)
class Grid:
    """Row i of the columns is row i + 1 of the sheet. `widths` counts each text row's cells.

    Where a long run of blank rows was closed up, `row_numbers` has each row's number in the sheet.
    """

    source: str
    columns: tuple[Cells, ...]
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    widths: Array | None = None
    row_numbers: Array | None = None
    unsaved: tuple[tuple[int, int], ...] = ()  # formulas with no result, by row and column from 0

    @property
    def place(self) -> str:
        """How messages name it."""
        return f"{self.source} [{self.sheet}]" if len(self.sheets) > 1 else self.source

    def shortened(self) -> "Grid":
        return replace(self, columns=tuple(cells.shortened() for cells in self.columns))

    def top(self, count: int, width: int | None = None) -> list[tuple[str, ...]]:
        """The first rows."""
        columns = (cells.text[:count].to_pylist() for cells in self.columns[:width])
        return list(zip(*columns, strict=True))
