"""Tell rows of data from totals and footnotes, and read whose each row is."""

import re
import unicodedata

import numpy as np

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.merged import carried_down
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

_BREAKS = re.compile(r" {0,40}[\t\r\n\xa0]+ *")


def data_rows(table: Table, axes: Axes, dated: Array, loads: list[str], label: str | None) -> Array:
    """Which rows to keep. A number whose time cannot be read is an error, never a quiet gap."""
    keep = np.asarray(dated.any(axis=1))
    totals = np.zeros(len(table), bool)
    if label:
        names, codes = table.cells[label].distinct()
        totals = np.array([words.is_total(name) for name in names])[codes]
        totals &= (keep & ~totals).any()
    if axes.across == "date" or not (axes.has_months or "year" in axes.down):
        # Every row has the header's dates, footnotes too.
        keep &= np.logical_or.reduce([table.cells[load].filled() for load in loads])
    skipped = totals.copy()
    taken = {*loads, label}
    labels = [column for column in table.columns if column not in taken][:12]
    last = len(keep) - int(keep[::-1].argmax()) if keep.any() else len(keep)
    undated = np.broadcast_to(~dated, (len(table), len(loads)))
    for at in np.flatnonzero(~dated.all(axis=1) & ~totals).tolist():
        cells = [table.cells[loads[column]][at] for column in np.flatnonzero(undated[at])]
        if any(map(is_number, cells)):
            if keep[at] or not _is_aside(table, axes, labels, at, below=at >= last):
                raise _no_date(table, axes, at, loads[int(undated[at].argmax())])
            skipped[at] = True
        elif at < last and not keep[at]:  # perhaps the title of another table
            skipped[at] = True
    table.tell_left_out(np.flatnonzero(skipped))
    return keep & ~totals


def _is_aside(table: Table, axes: Axes, labels: list[str], at: int, *, below: bool) -> bool:
    """`below` says that no dated row follows."""
    first = next(filter(None, (table.cells[column][at] for column in table.columns[:12])), "")
    times = [table.cells[column][at] for column in axes.down.values()]
    if all(times) and not (times and first == times[0]):
        # Every part of the time was written, so other cells cannot excuse a slip in it.
        return any(words.says(text, words.SUMMARIES) for text in times)
    texts = times if all(times) else [table.cells[column][at] for column in labels]
    return (
        words.is_note(first)
        or words.is_total(first)
        or (below and words.is_sentence(first))
        or any(words.says(text, words.SUMMARIES) for text in texts)
    )


def _no_date(table: Table, axes: Axes, at: int, load: str) -> InputError:
    texts = [table.cells[column][at][:40] for column in axes.down.values()]
    if not axes.has_months:
        return InputError(
            Message(
                "{place}, row {row}: '{text}' in {columns} is not a year or a season. "
                "Correct it (as in 2024, 2023/24 or Summer 2024), or delete the row.",
                place=table.place,
                row=int(table.rows[at]),
                text=" ".join(texts).strip(),
                columns=listing(axes.down.values()),
            )
        )
    return InputError(
        Message(
            "{place}, row {row}: '{text}' in {columns} is not a valid date. "
            "Correct it (as in 2024-01 or 2024-01-31), or delete the row.",
            place=table.place,
            row=int(table.rows[at]),
            text=" ".join([*texts, axes.labels.get(load, "")]).strip(),
            columns=listing(axes.down.values()),
        )
    )


def read_names(table: Table, label: str | None) -> tuple[list[str], Array]:
    """The substations in order of appearance, and each row's index into them."""
    if label is None:
        return [""], np.zeros(len(table), np.int32)
    texts, codes = table.cells[label].distinct()
    if "" in texts and len(texts) > 1:
        codes = carried_down(codes, codes == texts.index(""))
        if (blank := codes == texts.index("")).any():
            raise InputError(
                Message(
                    "{place}, row {row}: column '{column}' is blank. Fill in the substation.",
                    place=table.place,
                    row=int(table.rows[blank.argmax()]),
                    column=label,
                )
            )
    cleaned = [unicodedata.normalize("NFC", _BREAKS.sub(" ", words.unescaped(t))) for t in texts]
    names = list(dict.fromkeys(filter(None, cleaned))) or [""]
    index = {name: at for at, name in enumerate(names)}
    return names, np.array([index.get(name, 0) for name in cleaned], np.int32)[codes]
