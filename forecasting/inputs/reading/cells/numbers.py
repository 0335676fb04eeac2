"""Numbers as people write them: either decimal mark, with or without thousands separators."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from forecasting.inputs.reading.files.grid import Cells, mask
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import UNITS

_GAPS = " '’\u00a0\u202f\u2009"


def _pattern(point: str, group: str) -> str:
    whole = rf"\d+|[1-9]\d{{0,2}}([{group}{_GAPS}]\d{{3}})+"
    if group == ",":
        whole += r"|[1-9]\d?(,\d\d)+,\d{3}"  # lakhs and crores
    return rf"^'?[-+−]?(({whole})([{point}]\d*)?|[{point}]\d+)([eE][-+]?\d+)?$"


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_EITHER_WAY = r"^'?[-+−]?[1-9]\d{0,2}[.,]\d{3}$"
# A formula's error in any language: #DIV/0!, #¡VALOR!, #ЗНАЧ!, #NV, or LibreOffice's Err:502.
_ERROR = r"#[^\d\s]+0?[!?]?|(err|fehler) ?: ?\d{3}"
_MISSING = (
    r"(?i)^('?[-–—]*|\.+|\?|n[./]?[ad]\.?|s[./]?[di]\.?|nan|null|none|no data|sin datos?"
    rf"|{_ERROR})$"
)
_SUFFIX = rf"(?i)[ \xa0]{{0,20}}({'|'.join(UNITS)})$"
_NUMBER = re.compile("|".join(_PATTERNS.values()))


def is_number(text: str) -> bool:
    return bool(_NUMBER.match(text) or (text[:1].isdigit() and suffix_of(text)))


def is_missing(text: str) -> bool:
    return bool(re.match(_MISSING, text))


def formula_errors(cells: Cells, values: Array) -> Array:
    """Which cells hold one, other than the #N/A that is typed on purpose for a gap."""
    errors = np.isnan(values)
    if errors.any():
        gaps = cells.where(errors)
        errors[errors.copy()] = gaps.matches(f"(?i)^({_ERROR})$") & ~gaps.matches("^#N/[AD]$")
    return errors


def suffix_of(text: str) -> str:
    """The unit typed after a number, as in "6.25 MW"."""
    found = re.search(_SUFFIX, text)
    return found[1] if found and _NUMBER.match(text[: found.start()]) else ""


def without_suffix(cells: Cells, unit: str) -> Cells:
    """Drops only the column's own unit, so that a cell in another is reported as text."""
    pattern = rf"(?i)(\d)[ \xa0]*{unit}$"
    if not unit or not cells.matches(pattern).any():
        return cells
    return Cells(pc.replace_substring_regex(cells.text, pattern, r"\1"), cells.typed)


@dataclass(frozen=True)
class DecimalMarks:
    """How many cells can only have each decimal mark, and the first that could have either."""

    point: int
    comma: int
    doubtful: int | None

    @property
    def decimal(self) -> str | None:
        if not (self.point or self.comma):
            return None
        return "point" if self.point >= self.comma else "comma"


def weigh(cells: Cells) -> DecimalMarks:
    written = np.ones(len(cells), bool) if cells.typed is None else ~cells.typed
    point, comma = (cells.matches(pattern) & written for pattern in _PATTERNS.values())
    doubtful = point & comma
    if doubtful.any():
        doubtful &= cells.matches(_EITHER_WAY)
    first = int(doubtful.argmax()) if doubtful.any() else None
    return DecimalMarks(int((point & ~comma).sum()), int((comma & ~point).sum()), first)


def decimal_by_size(cells: Cells) -> str | None:
    """Beside 950 and 987, "1,020" is a thousand: the other reading is hundreds of times smaller."""
    doubtful = cells.matches(_EITHER_WAY)
    if cells.typed is not None:
        doubtful &= ~cells.typed
    marked = cells.where(doubtful)
    has_comma = marked.matches(",")
    plain = parse(cells.where(~doubtful), "point")[0]
    plain = plain[plain > 0]
    if plain.size < 3 or has_comma.any() != has_comma.all():
        return None
    small, large = ("comma", "point") if has_comma[0] else ("point", "comma")
    ratio = np.median(plain) / np.median(np.abs(parse(marked, small)[0]))
    return large if 200 < ratio < 2000 else small if 0.5 < ratio < 2 else None


def out_of_step(cells: Cells, values: Array, decimal: str) -> int | None:
    """The first cell typed with the other mark: "7,125" among 6.25 and 6.9 is hardly 7125."""
    if not (values >= 1000).any():
        return None
    group = "," if decimal == "point" else r"\."
    doubtful = cells.matches(rf"^\d{{1,3}}{group}\d{{3}}$")
    if cells.typed is not None:
        doubtful &= ~cells.typed
    plain = (values > 0) & ~doubtful
    if not doubtful.any() or plain.sum() < 3:
        return None
    doubtful &= values > 200 * values[plain].max()
    return int(doubtful.argmax()) if doubtful.any() else None


def agreed_decimal(columns: Iterable[Cells]) -> str | None:
    marks = {weigh(cells).decimal for cells in columns} - {None}
    return marks.pop() if len(marks) == 1 else None


def parse(cells: Cells, decimal: str) -> tuple[Array, Array]:
    """The values, NaN where there is none, and which cells hold text that is not a number."""
    valid = cells.matches(_PATTERNS[decimal])
    text = cells.text
    typed = np.zeros(len(cells), bool) if cells.typed is None else cells.typed & cells.filled()
    group = "," if decimal == "point" else "."
    if cells.matches(f"[{group}{_GAPS}−]").any():
        text = pc.replace_substring_regex(text, f"[{group}{_GAPS}]", "")
        text = pc.replace_substring(text, "−", "-")
    if decimal == "comma":
        text = pc.replace_substring(text, ",", ".")
    if typed.any():
        text = pc.if_else(pa.array(typed), cells.text, text)
        valid |= typed
    if not valid.all():
        text = pc.if_else(pa.array(valid), text, None)
    values = mask(text.cast(pa.float64()))
    bad = np.isinf(values)
    if not valid.all():
        bad[~valid] = ~cells.where(~valid).matches(_MISSING)
    return values, bad


def value_of(text: str, decimal: str) -> float:
    return float(parse(Cells.of([text]), decimal)[0][0])
