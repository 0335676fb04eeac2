"""The Daily peak page's table of coming temperatures and holidays."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import InputError
from forecasting.shortterm.daily import Days
from forecasting.shortterm.daily.inputs import Outage
from forecasting.study.supplement import Supplement
from peakplan.features.daily.figures import short_day_text
from peakplan.shell import binding, runtime, session, show, supplement
from peakplan.wording.language import language, t
from peakplan.wording.numerals import field_text, read_number

_MOST_DEGREES = 200  # on either scale


@dataclass
class _Editor:
    """The browser holds its `edits` against the `first` table, and so shows `shown`."""

    key: str
    first: pd.DataFrame
    shown: pd.DataFrame
    shape: tuple[str, str]
    drawn: int = 0
    edits: dict[tuple[int, str], Any] = field(default_factory=dict)


def _editor(name: str, coming: pd.DataFrame, shape: tuple[str, str]) -> _Editor:
    """It keeps its key, and so the focus, for as long as it shows what the study holds."""
    state = session.state()
    editor: _Editor | None = state.controls.get(name)
    # A browser forgets the edits of a table that has left the screen.
    stayed = editor and editor.key in st.session_state and editor.drawn >= state.draws - 1
    if not (editor and stayed and editor.shape == shape and editor.shown.equals(coming)):
        editor = state.controls[name] = _Editor(binding.new_key(name), coming, coming, shape)
    editor.drawn = state.draws
    return editor


def _temperature(cell: object) -> float:
    text = "" if cell is None else str(cell).strip()
    return read_number(text, -_MOST_DEGREES, _MOST_DEGREES) if text else float("nan")


def _enter(editor: _Editor, name: str, days: Days) -> None:
    rows = runtime.values()[editor.key]["edited_rows"]
    edits = {(int(at), column): cell for at, row in rows.items() for column, cell in row.items()}
    touched = {at: cell for at, cell in edits.items() if (at, cell) not in editor.edits.items()}
    if not touched:  # Streamlit also calls back after an interrupted run
        return
    table = editor.shown.copy()
    for (at, column), cell in touched.items():
        try:
            value = bool(cell) if column == "holiday" else _temperature(cell)
        except InputError as error:
            state = session.state()
            state.refusals["coming-days"] = error.message
            state.controls.pop(f"daily-coming-{name}", None)  # shows the earlier values again
            return
        table.loc[table.index[at], column] = value

    def typed(held: Supplement) -> Supplement:
        outage = held.daily.outage(name).with_coming(days, table)
        return replace(held, daily=held.daily.with_outage(outage))

    editor.edits, editor.shown, editor.drawn = edits, table, session.state().draws + 1
    session.apply(supplement.on_study(typed))


def coming_days(outage: Outage, days: Days) -> pd.DataFrame:
    """The study holds only the cells that differ from the file's."""
    coming, name = outage.coming(days), outage.substation
    editor = _editor(f"daily-coming-{name}", coming, (days.scale, language()))
    columns = {
        "day": st.column_config.TextColumn(t("Day"), disabled=True),
        "temperature": st.column_config.TextColumn(
            t("Maximum (°{scale})", scale=days.scale), alignment="right"
        ),
        "holiday": st.column_config.CheckboxColumn(t("Holiday")),
    }
    st.data_editor(
        editor.first.assign(
            day=list(map(short_day_text, coming.index)),
            temperature=[field_text(round(degrees, 2)) for degrees in editor.first["temperature"]],
        )[list(columns)],
        key=editor.key,
        on_change=lambda: _enter(editor, name, days),
        column_config=columns,
        hide_index=True,
        placeholder="",
        row_height=28,
        height=38 + 28 * len(coming),
    )
    show.refusal("coming-days")
    return coming
