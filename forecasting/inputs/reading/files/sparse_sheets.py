"""Close up the empty space before a distant cell, which would otherwise be held in memory."""

import io
import itertools
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO

import numpy as np
from python_calamine import CalamineSheet

from forecasting.numerics.arrays import Array

XLSX_SHEET = re.compile(r"worksheets/[^/]{1,200}\.xml$")
XLSX_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,20})"(?=[^>/]{0,200}>)')
_SMALL_SHEET = 1_000_000  # cells
# Enough is left of a gap that a header row keeps its number, and tables stay apart.
_ROWS_APART, _COLUMNS_APART = 1000, 20


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters)))


def _column_letters(number: int) -> bytes:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else b"") + bytes([65 + last])


def whole_tags(xml: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while block := xml.read(1 << 22):
        whole, end, rest = (rest[-10_000:] + block).rpartition(b">")
        yield whole + end


def _closed_up(used: Iterable[int], apart: int) -> dict[int, int]:
    """The new number of each row or column."""
    old = sorted(used)
    return dict(zip(old, np.diff([0, *old]).clip(max=apart).cumsum().tolist(), strict=True))


@dataclass
class UsedCells:
    """The rows and the columns that any sheet of an XLSX file has a cell in."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)

    def closed_up(self, content: bytes) -> tuple[bytes, Array | None]:
        """The file with its distant cells moved near, and the number that each row then had."""
        area = max(self.rows, default=0) * max(self.columns, default=0)
        if area <= _SMALL_SHEET:
            return content, None
        rows, columns = _closed_up(self.rows, _ROWS_APART), _closed_up(self.columns, _COLUMNS_APART)
        height = max(rows.values())
        if 2 * height * max(columns.values()) > area:
            return content, None
        moved = np.zeros(height + 1, np.int32)
        moved[list(rows.values())] = [old - new for old, new in rows.items()]
        numbers = np.arange(height + 1) + np.maximum.accumulate(moved)
        return _renumbered(content, rows, columns), numbers[1:]


def _renumbered(content: bytes, rows: dict[int, int], columns: dict[int, int]) -> bytes:
    letters = {_column_letters(old): _column_letters(new) for old, new in columns.items()}

    def moved(cell: re.Match[bytes]) -> bytes:
        return b' r="%b%d"' % (letters[cell[1]], rows[int(cell[2])])

    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for part in dict.fromkeys(source.namelist()):
            with source.open(part) as old, target.open(part, "w") as new:
                if XLSX_SHEET.search(part):
                    new.writelines(XLSX_CELL.sub(moved, block) for block in whole_tags(old))
                else:
                    new.write(old.read())
    return buffer.getvalue()


def sheet_columns(sheet: CalamineSheet) -> tuple[Iterable[Sequence[object]], Array | None]:
    """The columns of any kind of workbook, and the rows' numbers where some were passed over."""
    if not sheet.start or (sheet.total_height + 1) * (sheet.total_width + 1) <= _SMALL_SHEET:
        return zip(*sheet.to_python(skip_empty_area=False), strict=True), None
    rows = dict(_near_filled(sheet.iter_rows(), _ROWS_APART))
    # Calamine yields the blank rows above the first cell, but not the blank columns before it.
    margin = [("",) * len(rows)] * min(sheet.start[1], _COLUMNS_APART)
    columns = _near_filled(zip(*rows.values(), strict=True), _COLUMNS_APART)
    return itertools.chain(margin, (cells for _, cells in columns)), np.fromiter(rows, np.int32)


def _near_filled(
    lines: Iterable[Sequence[object]], apart: int
) -> Iterator[tuple[int, Sequence[object]]]:
    blanks = 0
    for number, line in enumerate(lines, 1):
        blanks = blanks + 1 if line.count("") == len(line) else 0
        if blanks < apart:
            yield number, line
