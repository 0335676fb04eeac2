"""CSV, TSV and pasted cells, whose titles and footnotes need not be as wide as the table."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from forecasting.inputs.limits import check_cells
from forecasting.inputs.options import SEPARATORS, ReadOptions
from forecasting.inputs.reading.files.encoding import as_utf8, not_a_table
from forecasting.inputs.reading.files.grid import Cells, Grid
from forecasting.inputs.reading.files.spaced import spaces_to_tabs
from forecasting.messages import InputError, Message

_FIGURES = re.compile(r"[\d \xa0\u202f.,:/+．／：－-]+")
_DECLARED = re.compile(rb'"?sep=([;,|\t])"?[;,\t]*(?=[\r\n])', re.IGNORECASE)
HeadingCheck = Callable[[Sequence[str], ReadOptions], None]


def read_delimited(
    name: str, content: bytes, options: ReadOptions, check: HeadingCheck | None = None
) -> Grid:
    """`check` sees the first row of the full width, and may refuse the file before it is parsed."""
    content, encoding = as_utf8(name, content, options.encoding)
    separator = options.separator
    if declared := _DECLARED.match(content):  # Excel's own hint
        separator = separator or ReadOptions(separator=declared[1].decode()).separator
        content = content[declared.end() :]
    if not content or content.isspace():
        return Grid(name, ())
    if b"\r\r\n" in content[:100_000]:
        content = content.replace(b"\r\r\n", b"\n")
    if not content.endswith((b"\n", b"\r")) and len(content) < 1e6:
        content += b"\n"  # Arrow cannot read a lone line without its end
    try:
        separator = separator or _detect_separator(_first_lines(content))
        if separator == "space":
            content = spaces_to_tabs(content, _first_lines(content))
        delimiter = "\t" if separator == "space" else SEPARATORS[separator]
        content = _unpad_quotes(content, delimiter)
        if check:
            lines = _first_lines(content)[:10]
            check(max((_split(line, delimiter) for line in lines), key=len, default=[]), options)
        columns, widths = _parse(name, content, delimiter)
    except (pa.ArrowInvalid, csv.Error) as error:
        raise not_a_table(name) from error
    if not content.isascii():
        columns = tuple(cells.with_plain_figures() for cells in columns)
    return Grid(name, columns, encoding=encoding, separator=separator, widths=widths)


def _first_lines(content: bytes) -> list[str]:
    lines = content[:2_000_000].splitlines()[:200]
    return [line.decode(errors="replace") for line in lines if line.strip()]


def _split(line: str, delimiter: str) -> list[str]:
    if len(line) > csv.field_size_limit() and '"' not in line:  # csv would refuse a long cell
        return line.split(delimiter)
    return next(csv.reader([line], delimiter=delimiter), [])


def _detect_separator(lines: list[str]) -> str:
    """The one that leaves most figures whole: a decimal comma splits evenly too, but into bits."""

    def score(separator: str) -> tuple[int, int]:
        rows = [_split(line[:2000], SEPARATORS[separator]) for line in lines]
        rows = [row for row in rows if len(row) > 1]
        if 3 * len(rows) < len(lines):
            return 0, 0
        figures = sum(len(cell) for row in rows for cell in row if _FIGURES.fullmatch(cell.strip()))
        return figures, len(rows)

    scores = {separator: score(separator) for separator in SEPARATORS if separator != "space"}
    best = max(scores, key=scores.__getitem__)
    spaced = sum(bool(re.search(r"\S +[\d.,-]+\s*$|\d {2,}-?\d", line)) for line in lines)
    if scores[best] == (0, 0):
        return "space" if 2 * spaced >= len(lines) else "comma"
    # Under a header that has no comma, the commas of spaced figures are decimal marks.
    headed = any("," in line and re.search(r"[^\W\d]", line) for line in lines)
    if best == "comma" and not headed and not any(", " in line or '"' in line for line in lines):
        apart = sum(bool(re.search(r"\d +\d+,\d+\s*$", line)) for line in lines)
        return "space" if 2 * apart >= len(lines) else best
    return best


def _unpad_quotes(content: bytes, delimiter: str) -> bytes:
    """Arrow takes a quote that follows a space as part of the text."""
    mark = delimiter.encode()
    if re.search(re.escape(mark) + rb' +"[^"]', content[:100_000]):
        return re.sub(re.escape(mark) + rb' +"(?=[^"\r\n]*")', mark + b'"', content)
    return content


def _parse(name: str, content: bytes, delimiter: str) -> tuple[tuple[Cells, ...], np.ndarray]:
    """Arrow reads the rows of the usual width; the few others are put back in their places."""
    lines = _first_lines(content)
    width = Counter(len(_split(line, delimiter)) for line in lines).most_common(1)[0][0]
    check_cells(name, content.count(b"\n") or content.count(b"\r"), width)
    uneven: dict[int, str] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        uneven[row.number - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]
    regular = arrow_csv.read_csv(
        pa.BufferReader(content),
        arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 23),
        arrow_csv.ParseOptions(
            delimiter=delimiter,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
    ).columns
    others = {index: _split(text, delimiter) for index, text in uneven.items()}
    widths = np.full(len(regular[0]) + len(others), width, np.int32)
    widths[list(others)] = [len(row) for row in others.values()]
    check_cells(name, len(widths), int(widths.max()))
    blank = pa.chunked_array([pa.repeat("", len(regular[0]))]) if widths.max() > width else None
    columns = []
    for index in range(widths.max()):
        text = regular.pop(0) if regular else blank  # popped, so that only one copy is alive
        extra = {row: cells[index] if index < len(cells) else "" for row, cells in others.items()}
        columns.append(Cells.of(_with_rows(text, extra)))
    if b'"' in content:
        _check_quotes(name, columns, delimiter, width)
    return tuple(columns), widths


def _with_rows(text: pa.ChunkedArray, extra: dict[int, str]) -> pa.ChunkedArray:
    if not extra:
        return text
    inserted = np.zeros(len(text) + len(extra), bool)
    inserted[list(extra)] = True
    order = np.empty(len(inserted), np.int32)
    order[np.argsort(inserted, kind="stable")] = np.arange(len(order))
    both = pa.chunked_array([*text.chunks, pa.array(list(extra.values()), pa.string())])
    return both.take(order)


def _check_quotes(name: str, columns: list[Cells], delimiter: str, width: int) -> None:
    """A quote left open swallows the rows after it, which would vanish without a sign."""
    mark = re.escape(delimiter)
    whole_row = rf"[\r\n]([^\r\n{mark}]*{mark}){{{min(max(width - 1, 1), 20)}}}[^\r\n]*\d"
    for cells in columns:
        row = pc.index(pc.match_substring_regex(cells.text, whole_row), True).as_py()
        if row >= 0:
            raise InputError(
                Message(
                    "{place}, row {row}: a quotation mark is opened and not closed. Remove it.",
                    place=name,
                    row=row + 1,
                )
            )
