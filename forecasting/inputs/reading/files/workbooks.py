"""Files whose cells have types: Excel and OpenDocument workbooks, and Parquet."""

import datetime as dt
import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from forecasting.inputs.limits import (
    MAX_WORKBOOK_CELLS,
    check_bytes,
    check_cells,
    check_sheets,
    check_sparse,
)
from forecasting.inputs.options import not_a_choice
from forecasting.inputs.reading.files.encoding import not_a_table
from forecasting.inputs.reading.files.formulas import unsaved_formulas
from forecasting.inputs.reading.files.grid import Cells, Grid, plain_figures
from forecasting.inputs.reading.files.sparse_sheets import (
    XLSX_CELL,
    XLSX_SHEET,
    UsedCells,
    column_number,
    sheet_columns,
    whole_tags,
)
from forecasting.peaks.names import fold

EVERY_SHEET = "*"  # no tab can be called this
_XLSX_CLAIM = re.compile(rb'<dimension ref="\w+:([A-Z]{1,3})(\d{1,20})"')
# An XLS sheet's DIMENSIONS record: its first row, then the rows and the columns that it spans.
_XLS_CLAIM = re.compile(rb"(?s)\0\x02\x0e\0..\0\0(..[\0\x01]\0).\0(.[\0\x01])\0\0")
_XLS_CELL_BYTES = 6  # at the least
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[ />])([^<>]*)>")
_ODS_REPEAT = re.compile(rb'-repeated="(\d{1,20})"')


def read_workbook(name: str, content: bytes, sheet: str | None) -> Iterator[Grid]:
    sheet = None if sheet == EVERY_SHEET else sheet
    try:
        moved, unsaved = None, {}
        if content.startswith(b"PK"):
            used, unsaved = _check_size(name, content), unsaved_formulas(content)
            content, moved = used.closed_up(content)
        else:
            _check_xls_size(name, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {s.name: s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet}
        for title in [_sheet_named(sheet, list(sheets))] if sheet else sheets:
            cells = book.get_sheet_by_name(title)
            check_cells(name, cells.total_height, cells.total_width, workbook=True)
            values, numbers = sheet_columns(cells)
            columns = tuple(map(_cells, values))
            del values, cells
            if moved is not None:
                numbers = moved if numbers is None else moved[numbers - 1]
            hidden = not sheet and sheets[title].visible != SheetVisibleEnum.Visible
            grid = Grid(name, columns, title, tuple(sheets), hidden, row_numbers=numbers)
            yield replace(grid, unsaved=unsaved.get(title, ()))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise not_a_table(name) from error


def _sheet_named(wanted: str, titles: list[str]) -> str:
    alike = [title for title in titles if fold(title) == fold(wanted)]
    if wanted in titles or alike:
        return wanted if wanted in titles else alike[0]
    raise not_a_choice("sheet", wanted, titles)


def _check_size(name: str, content: bytes) -> UsedCells:
    """Calamine allocates a sheet's whole rectangle, so one far cell would abort the process."""
    used = UsedCells()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_bytes(name, sum(part.file_size for part in archive.infolist()), unpacked=True)
        sheets = list(filter(XLSX_SHEET.search, archive.namelist()))
        check_sheets(name, len(sheets))
        for part in sheets:
            _check_claimed_size(name, archive, part)
        for part in archive.namelist():
            if part.endswith("workbook.bin"):  # the extent of an XLSB sheet cannot be checked
                raise not_a_table(name)
            if part == "content.xml" or XLSX_SHEET.search(part):
                with archive.open(part) as xml:
                    ods = part == "content.xml"
                    extents = _ods_extents(xml) if ods else _xlsx_extents(xml, used)
                    for filled, (rows, columns) in enumerate(extents):
                        check_cells(name, rows, columns, workbook=True)
                        if ods:
                            check_sparse(name, rows, columns, filled)
    return used


def _check_xls_size(name: str, content: bytes) -> None:
    for claim in _XLS_CLAIM.findall(content):
        rows, columns = struct.unpack("<IH", b"".join(claim))
        check_sparse(name, rows, columns, len(content) // _XLS_CELL_BYTES)


def _check_claimed_size(name: str, archive: zipfile.ZipFile, part: str) -> None:
    """The size that a sheet claims counts formatted blanks, so a skim of its cells must agree."""
    with archive.open(part) as xml:
        claim = _XLSX_CLAIM.search(xml.read(2000))
        if claim and column_number(claim[1]) * int(claim[2]) > MAX_WORKBOOK_CELLS:
            for rows, columns in _xlsx_extents(xml, UsedCells(), skim=True):
                check_cells(name, rows, columns, workbook=True)


def _xlsx_extents(
    xml: IO[bytes], used: UsedCells, *, skim: bool = False
) -> Iterator[tuple[int, int]]:
    rows = columns = 0
    for block in whole_tags(xml):
        if found := XLSX_CELL.findall(block[-20_000:] if skim else block):
            across = set(map(column_number, {cell[0] for cell in found}))
            down = set(map(int, {cell[1] for cell in found}))
            used.rows |= down
            used.columns |= across
            rows, columns = max(rows, *down), max(columns, *across)
            yield rows, columns


def _ods_extents(xml: IO[bytes]) -> Iterator[tuple[int, int]]:
    row = column = widest = 0
    for block in whole_tags(xml):
        for tag, attributes in _ODS_TAG.findall(block):
            repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                row = widest = 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value-type" in attributes:
                    widest = max(widest, column)
                    yield row, widest


def _cells(values: Sequence[object]) -> Cells:
    typed = np.array([type(value) in (int, float) for value in values])
    return Cells.of([_text(value) for value in values], typed)


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, dt.datetime):
        # Stamps filled down by adding 1/24 drift to a hair before the hour.
        value = (value + dt.timedelta(milliseconds=500)).replace(microsecond=0)
        if value.year > 1900:
            return value.isoformat(" ")
        value = dt.timedelta(days=value.day % 31, hours=value.hour, minutes=value.minute)
    if isinstance(value, dt.time):
        seconds = 60 * value.minute + value.second + value.microsecond / 1e6
        value = dt.timedelta(hours=value.hour, seconds=seconds)
    if isinstance(value, dt.timedelta):
        minutes, second = divmod(round(value.total_seconds()), 60)
        return "{:02d}:{:02d}:{:02d}".format(*divmod(minutes, 60), second)
    return plain_figures(str(value))


def read_parquet(name: str, content: bytes) -> Grid:
    import pyarrow.parquet as pq

    try:
        schema = pq.read_schema(pa.BufferReader(content))
        # As dictionaries, repeated long texts can be measured before they are expanded.
        file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=schema.names)
        meta = file.metadata
        check_cells(name, meta.num_rows, meta.num_columns)
        size = sum(meta.row_group(at).total_byte_size for at in range(meta.num_row_groups))
        check_bytes(name, size, unpacked=True)
        table = file.read()
        check_bytes(name, sum(map(_text_size, table.columns)), unpacked=True)
        columns = tuple(
            _parquet_cells(title, column)
            for title, column in zip(table.column_names, table.columns, strict=True)
            if not pa.types.is_nested(column.type)
        )
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise not_a_table(name) from error
    return Grid(name, columns)


def _text_size(column: pa.ChunkedArray) -> int:
    if not pa.types.is_dictionary(column.type):
        return 0
    lengths = (pc.binary_length(part.dictionary).take(part.indices) for part in column.chunks)
    return sum(pc.sum(part).as_py() or 0 for part in lengths)


def _parquet_cells(title: str, column: pa.ChunkedArray) -> Cells:
    kind = column.type
    if pa.types.is_timestamp(kind):
        column = pc.local_timestamp(column).cast(pa.timestamp("s"), safe=False)
    if pa.types.is_floating(kind):
        column = pc.if_else(pc.is_nan(column), None, column)
    text = column.cast(pa.string()).fill_null("")
    numeric = pa.types.is_floating(kind) or pa.types.is_decimal(kind)
    title = "" if title.startswith("__index_level") else title
    return Cells.of(
        pa.chunked_array([pa.array([title]), *text.chunks]),
        np.ones(len(text) + 1, bool) if numeric else None,
    )
