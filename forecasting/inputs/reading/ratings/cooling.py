"""A transformer's rating for each stage of cooling, as in 15/20/25 MVA ONAN/ONAF/OFAF."""

import re
from dataclasses import replace
from itertools import pairwise

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.ratings.fields import COOLING, Fields
from forecasting.inputs.reading.ratings.headings import heading_of
from forecasting.messages import Message

_SIZE = r"\d{1,6}(?:[.,]\d{1,3})?"
_STAGES = re.compile(rf"(?i)(?<![\d.,/]){_SIZE}(?: ?/ ?{_SIZE}){{1,3}}(?![\d/]|[.,]\d| ?kv\b)")
_CLASS = rf"(?:{'|'.join(sorted(COOLING))})\d?"
_CLASSES = re.compile(rf"(?i)[ ,(]{{0,3}}\b{_CLASS}(?: ?/ ?{_CLASS}){{0,3}}\b\)?")
_VOLTAGES = re.compile(r"(?i)[\d.,/]{1,20} ?kv\b")
_LARGEST_STEP = 2.5  # fans and pumps seldom more than double a rating
_SIZED = ("normal", "transformer", "transformers", "transformer_size")


def with_top_stages(table: Table, fields: Fields) -> Table:
    """Under "Summer/winter" or "Firm/total", the parts of 20/25 are something else."""
    cells = dict(table.cells)
    for column in table.columns:
        plain = _VOLTAGES.sub("", _CLASSES.sub("", column))
        heading = heading_of(plain, fields=fields)
        role = table.options.given_roles.get(column, heading.role)
        if role not in _SIZED or "/" in plain or len(heading.seasons) > 1:
            continue
        if not cells[column].matches(r"\d ?/ ?\d").any():
            continue
        texts = table.text(column)
        tops = [_STAGES.sub(_highest, text) for text in texts]
        if changed := [text for text, top in zip(texts, tops, strict=True) if text != top]:
            cells[column] = Cells.of([_CLASSES.sub("", top) for top in tops], cells[column].typed)
            said = Message(
                "{place}: '{text}' in column '{column}' was read as a rating for each cooling "
                "stage, and the highest was used. If the fans or pumps cannot be relied on, write "
                "the lower rating alone.",
                place=table.place,
                text=changed[0][:60],
                column=column,
            )
            table.notices.append(said)
    return replace(table, cells=cells, _samples={})


def _highest(found: re.Match[str]) -> str:
    stages = [stage.strip() for stage in found[0].split("/")]
    sizes = [float(stage.replace(",", ".")) for stage in stages]
    rising = all(low < high <= _LARGEST_STEP * low for low, high in pairwise(sizes))
    return stages[-1] if rising else found[0]


def differ_in_cooling(columns: list[str]) -> bool:
    """Whether the headings are those of one rating, each at a stage of cooling."""
    rests = {tuple(w for w in words.words(column) if w not in COOLING) for column in columns}
    return len(rests) == 1 and all(words.says(column, COOLING) for column in columns)
