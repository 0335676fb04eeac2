"""An editable table of the study's records."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import Study
from forecasting.risk.entry_years import check_years
from peakplan.shell import binding, runtime, session, show
from peakplan.wording.language import t
from peakplan.wording.numerals import field_text, read_number

_NO_EDITS: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}


@dataclass(frozen=True)
class _Row:
    """`record` is what the study holds for the row. Unless it is `used`, the cells say more."""

    cells: Mapping[str, Any]
    record: Any = None
    used: bool = False


@dataclass
class _Editor:
    """The browser holds its `edits` against the `first` rows, so those must not move."""

    key: str
    first: list[_Row]
    rows: list[_Row]
    shape: str
    edits: Mapping[str, Any]
    drawn: int


def table(
    name: str,
    records: Sequence[Any],
    columns: Mapping[str, Any],
    build: Callable[..., Any],
    required: Sequence[str],
    change: Callable[[Study, tuple[Any, ...]], Study],
    *,
    cells: Callable[[Any], Mapping[str, Any]] = asdict,
    fleet_wide: bool = False,
) -> None:
    """`cells` makes a row of a record, and `build` a record of a row's filled cells, as keywords.

    Only rows that the user touched are built. One that cannot be stays on screen with the reason,
    and the study keeps what it held for it. A `NumberColumn` takes either decimal mark.
    """
    state, name = session.state(), binding.scoped(name, fleet_wide)
    rows = _in_step(state.unused.get(name, []), records, cells)
    editor = _editor(name, rows, str(columns))

    def built(row: _Row) -> Any:
        filled = {c: v for c, v in row.cells.items() if v is not None and str(v).strip()}
        if missing := [columns[c]["label"] for c in required if c not in filled]:
            raise _Incomplete(", ".join(missing))
        return build(**{c: _typed(v, columns.get(c)) for c, v in filled.items()})

    def checked(typed: tuple[Any, ...], study: Study) -> Study:
        check_years(study, after := change(study, typed))
        return after

    def changed() -> None:
        edits = runtime.values()[editor.key]
        edits = {part: deepcopy(_plain(edits[part])) for part in _NO_EDITS}
        with state.lock:
            if edits == editor.edits:
                return
            typed = _edited(editor, edits)
            taken = [_taken(row, built) for row in typed]
            accepted = session.apply(partial(checked, _records(taken)), at=name)
            editor.edits, editor.drawn = edits, state.draws + 1
            editor.rows = state.unused[name] = taken if accepted else typed

    shown = [{c: _shown(row.cells.get(c), columns[c]) for c in columns} for row in editor.first]
    kinds = {c: float if _lists_years(config) else "string" for c, config in columns.items()}
    st.data_editor(
        pd.DataFrame(shown, columns=list(columns)).astype(kinds),
        key=editor.key,
        on_change=changed,
        column_config={c: _as_text(config) for c, config in columns.items()},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )

    def add() -> None:
        cells = {c: config["default"] for c, config in columns.items() if config.get("default")}
        state.unused[name] = [*editor.rows, _Row(cells)]

    st.button(t("Add a row"), f"add-{name}", on_click=add, icon=":material/add:")
    for number, row in enumerate(rows, 1):
        if not row.used:
            _explain(number, row, built, state.refusals.get(name))
    if all(row.used for row in rows):
        show.refusal(name)


def has_unused_rows(name: str) -> bool:
    rows = session.state().unused.get(binding.scoped(name, False), [])
    return not all(row.used for row in rows)


class _Incomplete(Exception):
    """Its text names the cells that are missing."""


def _plain(edits: Any) -> Any:
    """Streamlit's own mappings are read-only."""
    return {k: dict(v) for k, v in edits.items()} if isinstance(edits, Mapping) else list(edits)


def _records(rows: Sequence[_Row]) -> tuple[Any, ...]:
    return tuple(row.record for row in rows if row.record is not None)


def _in_step(
    rows: list[_Row], records: Sequence[Any], cells: Callable[[Any], Mapping[str, Any]]
) -> list[_Row]:
    """If the study has changed by another way: its rows, and then those that it never took."""
    if _records(rows) == tuple(records):
        return rows
    unused = {row.record: row for row in rows if not row.used and row.record is not None}
    held = [unused.get(record) or _Row(cells(record), record, True) for record in records]
    return held + [row for row in rows if row.record is None]


def _editor(name: str, rows: list[_Row], shape: str) -> _Editor:
    state = session.state()
    editor: _Editor | None = state.controls.get(name)
    if editor and editor.edits != _NO_EDITS:
        # A browser forgets the edits of a table that has left the screen.
        stayed = editor.key in st.session_state and editor.drawn >= state.draws - 1
        editor = editor if stayed else None
    if editor is None or (editor.rows, editor.shape) != (rows, shape):
        editor = _Editor(binding.new_key(name), rows, rows, shape, _NO_EDITS, state.draws)
    editor.drawn, state.controls[name] = state.draws, editor
    return editor


def _edited(editor: _Editor, edits: Mapping[str, Any]) -> list[_Row]:
    rows = [
        _Row({**row.cells, **typed}, row.record) if (typed := edits["edited_rows"].get(at)) else row
        for at, row in enumerate(editor.first)
        if at not in edits["deleted_rows"]
    ]
    rows += [_Row(dict(typed)) for typed in edits["added_rows"]]
    # Edits pile up, so a row may have given the study a record since the first rows were drawn.
    if len(rows) >= len(editor.rows) and edits["deleted_rows"] == editor.edits["deleted_rows"]:
        for at, last in enumerate(editor.rows):
            rows[at] = last if last.cells == rows[at].cells else _Row(rows[at].cells, last.record)
        return rows
    return [next((last for last in editor.rows if last.cells == row.cells), row) for row in rows]


def _taken(row: _Row, built: Callable[[_Row], Any]) -> _Row:
    if not row.used:
        with suppress(InputError, _Incomplete):
            return replace(row, record=built(row), used=True)
    return row


def _explain(number: int, row: _Row, built: Callable[[_Row], Any], refusal: Message | None) -> None:
    try:
        built(row)
        problem = refusal or t("Enter one of its cells again to use it.")
        text, alert = t("Row {row}: {problem}", row=number, problem=problem), st.error
    except _Incomplete as missing:
        text = t("Row {row} is not used until it has: {cells}.", row=number, cells=str(missing))
        alert = st.warning
    except InputError as error:
        text, alert = t("Row {row}: {problem}", row=number, problem=error.message), st.error
    if row.record is not None:
        text += " " + t("Until then, the earlier values apply.")
    alert(show.plain(text))


def _is_number(column: Mapping[str, Any]) -> bool:
    return bool(column["type_config"]["type"] == "number")


def _lists_years(column: Mapping[str, Any]) -> bool:
    options = column["type_config"].get("options") or ()
    return any(isinstance(option["value"], int) for option in options if isinstance(option, dict))


def _as_text(column: Mapping[str, Any]) -> Any:
    """A browser's number cell reads 87,5 as 875, so it is given text, which `_typed` reads."""
    if not _is_number(column):
        return column
    text = {"type_config": {"type": "text"}, "default": _shown(column.get("default"), column)}
    return {**column, **text, "alignment": "right"}


def _shown(value: Any, column: Mapping[str, Any]) -> Any:
    if value is None or isinstance(value, str) or not _is_number(column):
        return value
    return field_text(value, grouped=column["type_config"].get("format") == "localized")


def _typed(value: Any, column: Mapping[str, Any] | None) -> Any:
    """A browser sends a number as text, and may do the same with a year picked from a list."""
    if column is None or not (_is_number(column) or _lists_years(column)):
        return value
    config = column["type_config"]
    whole = _lists_years(column) or config.get("format") == "%d"
    if not (isinstance(value, str) and _is_number(column)):
        return int(float(value)) if whole else float(value)
    try:
        return read_number(value, config.get("min_value"), config.get("max_value"), whole=whole)
    except InputError as error:
        raise InputError(
            Message("{column}: {problem}", column=column["label"], problem=error.message)
        ) from error
