"""Tell rows of data from totals and footnotes, and read whose each row is."""

import unicodedata

import numpy as np

from forecasting.arrays import Array
from forecasting.inputs import words
from forecasting.inputs.axes import Axes
from forecasting.inputs.numbers import is_number
from forecasting.inputs.options import listing
from forecasting.inputs.table import Table, is_note
from forecasting.inputs.timeline import carried_down
from forecasting.messages import InputError, Message

_TOTAL = words.SUMS | {"grand", "general", "geral", "system", "sistema", "all"}


def data_rows(table: Table, axes: Axes, dated: Array, loads: list[str], label: str | None) -> Array:
    """Which rows to keep. A number whose time cannot be read is an error, never a quiet gap."""
    keep = dated.any(axis=1)
    totals = np.zeros(len(table), bool)
    if label:
        names, codes = table.cells[label].distinct()
        totals = np.array([_is_total(name) for name in names])[codes]
        totals &= (keep & ~totals).any()
    if axes.across == "date":  # every row has the header's dates, footnotes too
        keep &= np.logical_or.reduce([table.cells[load].filled() for load in loads])
    skipped = []
    taken = set(loads)
    labels = [column for column in table.columns if column not in taken][:12]
    for at in np.flatnonzero(~dated.all(axis=1) & ~totals):
        undated = np.broadcast_to(~dated[at], len(loads))
        cells = [table.cells[load][at] for load in np.array(loads, object)[undated]]
        if any(map(is_number, cells)):
            texts = [table.cells[column][at] for column in labels if column != label]
            whole = [table.cells[column][at] for column in table.columns[:12]]
            if keep[at] or not _is_aside(texts, whole):
                raise _no_date(table, axes, at, loads[int(undated.argmax())])
            skipped.append(at)
    skipped = sorted([*skipped, *np.flatnonzero(totals)])
    if skipped:
        table.notices.append(
            Message(
                "{place}: these rows were left out as totals or notes: {rows}.",
                place=table.place,
                rows=listing(table.rows[skipped]),
            )
        )
    return keep & ~totals


def _is_total(name: str) -> bool:
    return words.says(name, words.SUMS) and set(words.words(name)) <= _TOTAL


def _is_aside(labels: list[str], row: list[str]) -> bool:
    first = next(filter(None, row), "")
    return is_note(first) or _is_total(first) or any(words.says(t, words.SUMMARIES) for t in labels)


def _no_date(table: Table, axes: Axes, at: int, load: str) -> InputError:
    texts = [table.cells[column][at][:40] for column in axes.down.values()]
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
    cleaned = [unicodedata.normalize("NFC", words.unescaped(t)).replace("\xa0", " ") for t in texts]
    names = list(dict.fromkeys(filter(None, cleaned))) or [""]
    index = {name: at for at, name in enumerate(names)}
    return names, np.array([index.get(name, 0) for name in cleaned], np.int32)[codes]
