"""Formulas whose result was never saved, as in a workbook that a script wrote."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree

from forecasting.inputs.reading.files.sparse_sheets import column_number

_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"([^<>]*)>\s*<f(?: [^<>]*)?(?:/>|>[^<]*</f>)\s*+'
    rb"(?:<v ?/>|<v>([^<]*)</v>)?\s*</c>"
)
_LONGEST_INDEX = 20_000_000  # bytes, of the parts that list the sheets
Spot = tuple[int, int]  # row and column, from 0


def unsaved_formulas(content: bytes) -> dict[str, tuple[Spot, ...]]:
    """By the name of each sheet of an XLSX file that has any."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        try:
            book, links = (
                ElementTree.fromstring(archive.open(part).read(_LONGEST_INDEX))
                for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
            )
        except (KeyError, ElementTree.ParseError):
            return {}
        parts = {link.get("Id"): link.get("Target", "").lstrip("/") for link in links}
        recalculated = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
        found, names = {}, set(archive.namelist())
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if (part := "xl/" + parts.get(link, "").removeprefix("xl/")) in names:
                with archive.open(part) as xml:
                    found[sheet.get("name", "")] = _unsaved(xml, recalculated=recalculated)
    return found


def _unsaved(xml: IO[bytes], *, recalculated: bool) -> tuple[Spot, ...]:
    """Some scripts save 0 for every result, and ask the spreadsheet to work them out on opening."""
    blanks: list[Spot] = []
    zeros: list[Spot] = []
    for letters, row, attributes, value in _formulas(xml):
        column = column_number(letters)
        if not value and b't="str"' not in attributes:
            blanks.append((int(row) - 1, column - 1))
        elif value == b"0" and recalculated:
            zeros.append((int(row) - 1, column - 1))
        elif value:
            recalculated = False
    return tuple(sorted(blanks + (zeros if recalculated else [])))


def _formulas(xml: IO[bytes]) -> Iterator[tuple[bytes, ...]]:
    rest = b""
    while block := xml.read(1 << 22):
        whole, end, rest = (rest[-20_000:] + block).rpartition(b"</c>")
        if b"<f" in whole:
            yield from _FORMULA.findall(whole + end)
