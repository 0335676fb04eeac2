"""Tables whose cells are parted by spaces, where only a cell's place shows a blank before it."""

import re
from itertools import islice, pairwise

_MEASURED_LINES = 200
_LONGEST_LINE = 20_000
Span = tuple[int, int]


def spaces_to_tabs(content: bytes, lines: list[str]) -> bytes:
    """`lines` are its first. Where runs of spaces part the cells, one space belongs to its cell."""
    aligned = sum("  " in line.strip() for line in lines) > 0.9 * len(lines)
    gap = r" {2,}" if aligned else r" ++(?!\d\d?:\d\d)"
    parted = re.compile(rf'("[^"\n]*")|(?<! ){gap}'.encode())
    written = content.splitlines()
    rows = [parted.sub(lambda found: found[1] or b"\t", line.strip(b" ")) for line in written]
    if columns := _columns(written, rows):
        for at, row in enumerate(rows):
            if 0 < row.count(b"\t") < len(columns) - 1:
                rows[at] = _in_columns(written[at], row, columns) or row
    return b"\n".join(rows) + b"\n"


def _spans(line: bytes, row: bytes) -> list[Span]:
    """Where each cell of the row stands in the line as written, in characters."""
    text, spans, end = line.decode(errors="replace"), [], 0
    for cell in row.decode(errors="replace").split("\t"):
        start = text.find(cell, end)
        spans.append((start, end := start + len(cell)))
    return spans


def _columns(written: list[bytes], rows: list[bytes]) -> list[Span]:
    """The columns of the fullest lines, if those stand under one another. Titles do not."""
    padded = [
        (row.count(b"\t"), line, row)
        for line, row in islice(zip(written, rows, strict=True), 50 * _MEASURED_LINES)
        if b"  " in line and b"\t" in row and len(line) < _LONGEST_LINE
    ]
    for count in sorted({count for count, _, _ in padded}, reverse=True)[:5]:
        full = [_spans(line, row) for own, line, row in padded if own == count][:_MEASURED_LINES]
        columns = [
            (min(start for start, _ in cells), max(end for _, end in cells))
            for cells in zip(*full, strict=True)
        ]
        if any(left[1] > right[0] for left, right in pairwise(columns)):
            continue
        shorter = [(line, row) for own, line, row in padded if own < count][:_MEASURED_LINES]
        placed = sum(bool(_in_columns(line, row, columns)) for line, row in shorter)
        if len(shorter) - placed <= 0.2 * (len(shorter) + len(full)):
            return columns
    return []


def _in_columns(line: bytes, row: bytes, columns: list[Span]) -> bytes:
    """The row with its blanks, or nothing unless each cell stands in a column of its own."""
    cells, at = [b""] * len(columns), 0
    for cell, (start, end) in zip(row.split(b"\t"), _spans(line, row), strict=True):
        while at < len(columns) and columns[at][1] <= start:
            at += 1
        if at == len(columns) or end <= columns[at][0]:
            return b""
        if at + 1 < len(columns) and end > columns[at + 1][0]:
            return b""
        cells[at], at = cell, at + 1
    return b"\t".join(cells)
