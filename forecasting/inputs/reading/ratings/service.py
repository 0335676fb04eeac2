"""Leave out of a table of ratings the plant that is not in service, and the rows of loads."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import FLAGS
from forecasting.inputs.reading.cells.merged import with_merged_labels
from forecasting.inputs.reading.cells.quantities import QUALITY, split_transformer
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.inputs.reading.ratings.fields import NAMED, UNUSED, Fields
from forecasting.inputs.reading.ratings.headings import Heading, heading_of, says_load
from forecasting.inputs.reading.ratings.rows import row_names
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.names import fold

_GONE = (
    r"decommission\w{0,3}|de commissioned|retired|retirement|removed|scrapped|disposed|dismantled|"
    r"demolished|abandoned|mothballed|disconnected|de ?energi[sz]ed|inactive|failed|"
    r"(?:out of|not in) (?:service|use|operation|commission)|oos|"
    r"(?:retirad|desmantelad|desmontad|desconectad|desenergizad|desactivad|desativad|inactiv|"
    r"inativ|averiad)[oa]|retiro|(?:dad[oa] |fecha )?de baja|(?:fuera|fora) de \w{1,10}"
)
_UNBUILT = (
    r"planned|proposed|future|under construction|on order|"
    r"(?:planificad|planead|proyectad|propuest|futur|previst|planejad)[oa]|e[nm] constru\w{1,6}"
)
_SPARE = r"(?:cold |system |strategic )?spare|cold standby|in stor(?:e|age)|reserva fria|baja|off"
_OUT = re.compile(rf"(?:{_GONE})\b")
_NOT_YET = re.compile(rf"(?:{_UNBUILT})(?: in| for| en| para)?(?: \d{{4}})?$")
_IDLE = re.compile(rf"(?:{_SPARE}|out)$")
_LIVE = re.compile(
    r"(?:is )?(?:in (?:service|use|operation)|e[nm] (?:servi|opera|uso)\w{0,6}|active|a[c]?tiv[oa]|"
    r"operati\w{1,5}|energi[sz](?:ed|ad[oa])|existing|existente|commissioned|live|ok|on|normal)$"
)
_STATUS = QUALITY | words.vocabulary("condition condicion situacion estatus")
_YEAR = re.compile(r"(?<!\d)(?:19|20|21)\d\d(?!\d)")
_BRACKETED = re.compile(r"\(([^()]{1,40})\)$")


def in_service(table: Table, headings: Mapping[str, Heading]) -> Table:
    """By any column that says so, unless the user set its role. Dated rows may be planned ones."""
    roles = {column: heading.role for column, heading in headings.items()}
    dated = "year" in roles.values()
    out = np.zeros(len(table), bool)
    for column in (c for c in roles if c not in table.options.given_roles):
        texts = table.text(column) if roles[column] in (UNUSED, "transformer_name") else []
        verdicts = [_is_out(text, column, dated=dated) for text in texts]
        rows = np.array([bool(verdict) for verdict in verdicts], bool)
        if "transformer_name" in roles.values() and words.says(column, _STATUS) and texts:
            _tell_unknown(table, column, texts, verdicts)
        if not rows.any():
            continue
        if part := split_transformer(column)[1]:
            table = _without_transformer(table, roles, column, part, rows)
        elif not rows.all():
            said = Message(
                "{place}: these rows are not in service according to '{column}', and were left "
                "out: {rows}.",
                place=table.place,
                column=column,
                rows=listing(table.rows[rows]),
            )
            table.notices.append(said)
            out |= rows
    if not out.any():
        return table
    (label,) = (column for column in roles if roles[column] == "substation")
    named = {**table.cells, label: Cells.of(row_names(table, headings))}
    return replace(table, cells=named).where(~out)


def _is_out(cell: str, column: str, *, dated: bool) -> bool | None:
    """None where the cell does not say."""
    note = _BRACKETED.search(cell)  # as in "T3 (retired)"
    text = " ".join(words.words(cell))
    heading = " ".join(words.words(split_transformer(column)[0]))
    past = all(int(year) <= date.today().year for year in _YEAR.findall(cell))
    flag = FLAGS.get(fold(cell), {"1": 1.0, "0": 0.0, "x": 1.0}.get(fold(cell)))
    if _OUT.search(heading):  # over yes and no, or over dates
        return bool(flag) if flag is not None else bool(_YEAR.search(cell)) and past
    if flag is not None and _LIVE.match(heading):
        return not flag
    if _OUT.match(text) or (note and _OUT.match(" ".join(words.words(note[1])))):
        return past
    if words.says(column, _STATUS) and (_IDLE.match(text) or _NOT_YET.match(text)):
        return not (dated and _NOT_YET.match(text))
    return False if _LIVE.match(text) or not text else None


def _tell_unknown(table: Table, column: str, texts: list[str], verdicts: list[bool | None]) -> None:
    usual = max(texts[:200], key=texts[:200].count)
    odd = [at for at, verdict in enumerate(verdicts) if verdict is None and texts[at] != usual]
    if odd:
        said = Message(
            "{place}: rows with '{text}' in column '{column}' were counted as in service: {rows}. "
            "Delete any that are not.",
            place=table.place,
            text=listing(dict.fromkeys(texts[at][:40] for at in odd), 4),
            column=column,
            rows=listing(table.rows[odd]),
        )
        table.notices.append(said)


def _without_transformer(
    table: Table, roles: Mapping[str, str], status: str, part: str, rows: Array
) -> Table:
    """For a column such as "T3 status", beside the one with T3's rating."""
    cells = dict(table.cells)
    for column in (column for column in roles if roles[column] == "transformer"):
        if fold(split_transformer(column)[1]) == fold(part):
            kept = ["" if out else text for text, out in zip(table.text(column), rows, strict=True)]
            cells[column] = Cells.of(kept, cells[column].typed)
            said = Message(
                "{place}: '{transformer}' is not in service according to '{column}', and was left "
                "out in rows {rows}.",
                place=table.place,
                transformer=column,
                column=status,
                rows=listing(table.rows[rows]),
            )
            table.notices.append(said)
    return replace(table, cells=cells, _samples={})


def without_loads(table: Table, fields: Fields) -> Table:
    """A planning report may give each substation a row of capacities and a row of demand."""
    for column in (c for c in table.columns[:6] if c not in table.options.given_roles):
        texts, codes = table.cells[column].distinct()
        if len(texts) > 20 or heading_of(column, fields=fields).role == "substation":
            continue
        kinds = [heading_of(text) for text in texts]
        rated = np.array([k.role in ("normal", "firm") and k.sure == NAMED for k in kinds])
        if not (rated.any() and any(map(says_load, texts))):
            continue
        others = ~rated[codes] & table.cells[column].filled()
        said = Message(
            "{place}: these rows hold loads and not capacities, and were left out: {rows}.",
            place=table.place,
            rows=listing(table.rows[others]),
        )
        table.notices.append(said)
        options = replace(table.options, roles=(*table.options.roles, (column, "kind")))
        return replace(with_merged_labels(table), options=options).where(~others)
    return table
