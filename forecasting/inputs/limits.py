"""Sizes past which a file is refused at once, or a cell is cut, before it can stall the server."""

from forecasting.messages import Aside, InputError, Message

MAX_MEGABYTES = 500
MAX_CELLS = 60_000_000
# Each cell of a workbook passes through a Python object, which costs ten times as much.
MAX_WORKBOOK_CELLS = 20_000_000
# The empty space of an XLS or ODS sheet cannot be closed up, and takes 64 bytes a cell.
MAX_SPARSE_CELLS = 4_000_000
MAX_UNPACKED_MEGABYTES = 1000
MAX_COLUMNS = 60_000
MAX_SUBSTATIONS = 50_000
MAX_SHEETS = 50_000
MAX_CELL_LENGTH = 2000  # characters


def check_bytes(name: str, size: int, *, unpacked: bool = False) -> None:
    limit = MAX_UNPACKED_MEGABYTES if unpacked else MAX_MEGABYTES
    if size > limit * 1e6:
        raise InputError(
            Message(
                "{name} holds {size:,.0f} MB of data and the limit is {limit:,} MB. "
                "Split it by substation or by year.",
                name=name,
                size=size / 1e6,
                limit=limit,
            )
        )


def check_cells(name: str, rows: int, columns: int, *, workbook: bool = False) -> None:
    limit = MAX_WORKBOOK_CELLS if workbook else MAX_CELLS
    if rows * columns > limit or columns > MAX_COLUMNS:
        raise InputError(
            Message(
                "{name} spans {rows:,} rows by {columns:,} columns. The limits are {cells:,} "
                "cells and {width:,} columns. Delete stray cells, or split the file.",
                name=name,
                rows=rows,
                columns=columns,
                cells=limit,
                width=MAX_COLUMNS,
            )
        )


def check_sparse(name: str, rows: int, columns: int, filled: int) -> None:
    if rows * columns > max(MAX_SPARSE_CELLS, 20 * filled):
        raise InputError(
            Message(
                "{name} is nearly empty, but has cells as far as row {rows:,} and column "
                "{columns:,}. Delete the stray cells, or save the file as XLSX.",
                name=name,
                rows=rows,
                columns=columns,
            )
        )


def check_sheets(name: str, count: int) -> None:
    if count > MAX_SHEETS:
        raise InputError(
            Message(
                "{name} has {count:,} sheets and the limit is {limit:,}. Split the file.",
                name=name,
                count=count,
                limit=MAX_SHEETS,
            )
        )


def check_substations(count: int) -> None:
    if count > MAX_SUBSTATIONS:
        raise InputError(
            Message(
                "There are {count:,} substations and the limit is {limit:,}. "
                "Check the substation column{aside}, or split the file.",
                count=count,
                limit=MAX_SUBSTATIONS,
                aside=Aside("substation_column"),
            )
        )
