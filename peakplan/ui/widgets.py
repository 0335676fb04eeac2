"""Controls that several pages need."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from forecasting import InputError
from forecasting.history import is_counted
from forecasting.messages import Message
from forecasting.settings import MOST_YEARS
from peakplan.language import language, local, t, year_text
from peakplan.ui import session

Choice = TypeVar("Choice")
Record = TypeVar("Record")


def view(name: str) -> dict[str, Any]:
    """Arguments for a widget that only sets how things are shown. It outlives a page change."""
    return {"key": f"view-{name}-{language()}", "persist_state": "session"}


def choose(
    label: str,
    choices: Mapping[Choice, str],
    current: Choice | None = None,
    widget: Callable[..., Any] = st.selectbox,
    **options: Any,
) -> Choice:
    """One key of `choices`, shown by its text. Users' own text needs the default widget."""
    texts = {key: local(text) for key, text in choices.items()}
    index = list(texts).index(current) if current is not None and current in texts else 0
    chosen: Choice = widget(label, list(texts), index, format_func=texts.__getitem__, **options)
    return chosen


def amount(label: str, value: float | None, name: str, **options: Any) -> float | None:
    """A number of the study's that may be left blank."""
    key = session.key(name)
    if key not in st.session_state:
        st.session_state[key] = None if value is None else float(value)
    options.setdefault("step", 1.0)
    typed: float | None = st.number_input(label, value=None, key=key, format="%g", **options)
    return typed


def edit_rows(
    name: str,
    rows: Iterable[Mapping[str, Any]],
    columns: Mapping[str, Any],
    build: Callable[..., Record],
    required: Sequence[str],
) -> tuple[Record, ...]:
    """An editable table of records. `build` takes a row's filled cells as keyword arguments."""
    key, kept = session.key(name), session.state().kept
    if key not in st.session_state or f"rows-{name}" not in kept:
        # The editor holds its changes against the table it began with, so that must not move.
        kinds = {c: float if _holds_numbers(v) else "string" for c, v in columns.items()}
        kept[f"rows-{name}"] = pd.DataFrame(list(rows), columns=list(columns)).astype(kinds)
    edited = st.data_editor(
        kept[f"rows-{name}"],
        key=key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )
    records = []
    for number, row in enumerate(edited.to_dict("records"), 1):
        filled = {c: _typed(v, columns[c]) for c, v in row.items() if pd.notna(v) and v != ""}
        if missing := [columns[c]["label"] for c in required if c not in filled]:
            st.warning(
                t(
                    "Row {row} is not used until it has: {cells}.",
                    row=number,
                    cells=", ".join(missing),
                )
            )
            continue
        try:
            records.append(build(**filled))
        except InputError as error:
            problem = Message(
                "Row {row}: {problem} Until then, the table's earlier values apply.",
                row=number,
                problem=error.message,
            )
            raise InputError(problem) from error
    return tuple(records)


def _holds_numbers(column: Mapping[str, Any]) -> bool:
    return column["type_config"]["type"] == "number" or _holds_whole_numbers(column)


def _holds_whole_numbers(column: Mapping[str, Any]) -> bool:
    config = column["type_config"]
    values = [option["value"] for option in config.get("options") or () if isinstance(option, dict)]
    return config.get("format") == "%d" or any(isinstance(value, int) for value in values)


def _typed(value: Any, column: Mapping[str, Any]) -> Any:
    return int(value) if _holds_whole_numbers(column) else value


def year_column(label: str, held: Iterable[int | None], **options: Any) -> Any:
    """A planning year. One such as 2022/23 is picked from a list, with those already `held`."""
    first_month = session.first_month()
    now = (session.study().original(session.state().name).end - first_month + 1) // 12
    if first_month == 1 or is_counted(now):
        return whole_column(label, **options)
    years = sorted({*range(now, now + MOST_YEARS + 1), *filter(None, held)})
    return st.column_config.SelectboxColumn(
        label, options=years, format_func=lambda year: year_text(int(year), first_month), **options
    )


def whole_column(label: str, **options: Any) -> Any:
    return st.column_config.NumberColumn(label, format="%d", step=1, **options)
