"""The loads of a table as numbers, with gaps where a historian says that it had no reading."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells import numbers, words
from forecasting.inputs.reading.cells.dates import DAY, NONE
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.inputs.reading.meaning.quality_columns import BAD, is_opc, judged_loads, verdict
from forecasting.inputs.reading.meaning.timeline import Timeline
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

_MOST_UNSTAMPED = 0.2


def unstamped_rows(table: Table, axes: Axes, timeline: Timeline) -> Array:
    """Rows without a time among daily or finer readings. Among months, each one matters."""
    undated = (timeline.month == NONE).all(axis=1)
    none = np.zeros(len(table), bool)
    if timeline.moment is None or not 0 < undated.mean() <= _MOST_UNSTAMPED or not axes.down:
        return none
    gaps = np.diff(np.unique(timeline.moment[~undated, 0]))
    if gaps.size < 28 or np.median(gaps) > DAY:
        return none
    for column in axes.down.values():
        texts, codes = table.cells[column].where(undated).distinct()
        none[undated] |= np.array([numbers.is_missing(t) or t == "NaT" for t in texts])[codes]
    return none


def read_loads(
    table: Table, columns: list[str], *, monthly: bool, decimal: str | None = None
) -> tuple[Array, str, Array | None]:
    """The values, their decimal mark, and which cells held text such as "I/O Timeout"."""
    try:
        return *table.matrix(columns, decimal), None
    except Ambiguous:
        raise
    except InputError:
        worded = np.column_stack([_worded(table.cells[column], monthly) for column in columns])
        if not worded.any() or worded.all():
            raise
    cells = dict(table.cells)
    for column, blank in zip(columns, worded.T, strict=True):
        text = pc.if_else(pa.array(blank), "", cells[column].text)
        cells[column] = Cells(text, cells[column].typed)
    return *replace(table, cells=cells, _samples={}).matrix(columns, decimal), worded


def _worded(cells: Cells, monthly: bool) -> Array:
    """Text with figures may be a mistyped reading, and so may any word among monthly peaks."""
    worded = cells.matches(r"\pL{2}|^[*?#]+$")
    texts, codes = cells.where(worded).distinct()
    faults = [
        not numbers.is_missing(text)
        and (words.says(text, BAD | {"good"}) or not (monthly or any(map(str.isdigit, text))))
        for text in texts
    ]
    worded = worded.copy()
    worded[worded.copy()] = np.array(faults, bool)[codes]
    return worded


def marked_bad(
    table: Table, qualities: list[str], loads: list[str], values: Array, groups: Array
) -> Array:
    """Which values their quality columns disown. `groups` numbers each row's series and month."""
    bad = np.zeros(values.shape, bool)
    for column in qualities:
        if not (judged := judged_loads(table, column, qualities, loads)):
            continue
        texts, codes = table.cells[column].distinct()
        verdicts = [verdict(text, column) for text in texts]
        if is_opc(texts):
            verdicts = [bool(is_good) for is_good in verdicts]
        counts = np.bincount(codes)
        vouched = any(is_good and text for is_good, text in zip(verdicts, texts, strict=True))
        if not vouched and verdicts[counts.argmax()] is None:  # the usual code, whatever it is
            verdicts[counts.argmax()] = True
        good = np.array([bool(is_good) for is_good in verdicts])[codes]
        for at in (at for at, is_good in enumerate(verdicts) if is_good is None):
            rows = codes == at
            verdicts[at] = _accepts(table, column, texts[at], values[:, judged], rows, good, groups)
        bad[:, judged] |= ~np.array(verdicts, bool)[codes, None]
    return bad & ~np.isnan(values)


def _accepts(
    table: Table, column: str, code: str, values: Array, rows: Array, good: Array, groups: Array
) -> bool:
    """An unknown code is harmless if it holds no peak, and bad if its readings are wild."""
    if table.options.doubtful_readings:
        return table.options.doubtful_readings == "keep"
    sound = pd.DataFrame(np.where(good[:, None], values, np.nan)).groupby(groups)
    highest, lowest = (sound.transform(side).to_numpy()[rows] for side in ("max", "min"))
    own = values[rows]
    known = ~np.isnan(own)
    wild = (own > highest + 0.25 * np.abs(highest)) | (own < lowest - 0.5 * np.abs(lowest))
    if 2 * wild.sum() > known.sum():
        return False
    if (own[known] <= highest[known]).all():
        return True
    question = Message(
        "{place}: readings with '{code}' in column '{column}' would be peaks, and it is not clear "
        "whether that code means a bad reading (rows {rows}).",
        place=table.place,
        code=code,
        column=column,
        rows=listing(table.rows[rows][(known & ~(own <= highest)).any(axis=1)], 4),
    )
    raise Ambiguous(question, "doubtful_readings")
