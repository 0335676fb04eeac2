"""What weather services write beside a value, or in place of one."""

from collections.abc import Sequence
from dataclasses import replace

import pyarrow.compute as pc

from forecasting.inputs import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.messages import Message, plural

_NUMBER = r"[-+−]?\d+(?:[.,]\d+)?"
_GAP = r"(?i)^(m+|x+|missing|nulo|nil|falta|ind|[*/#]+)$"
_SCALE = r"(?i)(\d)\s*(?:[°º]\s*[cfk]?|[cfk])$"
# As in 35.0*, 35.0 E, 35.0 (e), *35.0 and [35.0]. A number in round brackets may be negative.
_MARK = r"[*#?!†‡^)\]]{1,2}|[A-Za-z]|\([A-Za-z*]\)|(?i:est\.?|prov\.?|provisional|estimated)"
_MARKED = rf"^(?:({_NUMBER})\s*(?:{_MARK})|[*~\[]\s*({_NUMBER})\]?)$"


def without_marks(table: Table, columns: Sequence[str]) -> Table:
    """A value with a quality mark is the service's best, so it is kept."""
    cells, marked, example = dict(table.cells), 0, ""
    for column in columns:
        own = cells[column]
        if not own.matches(r"[^-\d.,]").any():
            continue
        text = pc.replace_substring_regex(own.text, _GAP, "")
        own = Cells(pc.replace_substring_regex(text, _SCALE, r"\1"), own.typed)
        if (found := own.matches(_MARKED)).any():
            marked, example = marked + int(found.sum()), example or own[found.argmax()]
            own = Cells(pc.replace_substring_regex(own.text, _MARKED, r"\1\2"), own.typed)
        cells[column] = own
    if marked:
        table.notices.append(
            plural(
                marked,
                Message(
                    "{place}: the value {text} has a mark. It was used without it.",
                    place=table.place,
                    text=example,
                ),
                Message(
                    "{place}: {count} values have a mark, such as {text}. They were used "
                    "without it.",
                    place=table.place,
                    text=example,
                    count=marked,
                ),
            )
        )
    return replace(table, cells=cells, _samples={})
