"""The grid of ratings that lists a fleet's substations, and takes a paste from a spreadsheet."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import InputError
from forecasting.inputs.options import listing
from forecasting.intake.ratings import sheet
from forecasting.messages import Message
from forecasting.peaks.units import USUAL_POWER_FACTOR
from forecasting.planning import Rating, Study
from peakplan.features.ratings import new_ratings
from peakplan.features.ratings.controls import UNITS
from peakplan.shell import binding, runtime, session, show, uploading, widgets
from peakplan.tables.presenting import load_text
from peakplan.wording.language import number, t

_Rows = list[dict[str, str]]
_ROW_HEIGHT = 30
_MOST_ROWS = 9
_MOST_PROBLEMS = 3


@dataclass
class _Waiting:
    """Cells that the study has not taken, typed `over` these ratings."""

    cells: dict[str, str]
    over: tuple[Rating, ...]
    problem: Message | None


@dataclass
class _Input:
    unit: str | None = None
    waiting: dict[str, _Waiting] = field(default_factory=dict)


@dataclass
class _Editor:
    """The browser holds its edits against the `first` rows, and so shows the rows `on_screen`.

    It keeps its key, and so the cursor, for as long as the study gives the rows that it `means`.
    """

    key: str
    first: _Rows
    on_screen: _Rows
    means: _Rows | None
    drawn: int


def _input() -> _Input:
    typed: _Input = session.state().unused.setdefault("rating-sheet", _Input())
    study = session.study()
    # Where an undo or a file has changed a rating since, the study's is shown.
    typed.waiting = {
        name: row
        for name, row in typed.waiting.items()
        if name in study.sites and study.of(name).ratings == row.over
    }
    return typed


def chosen_unit() -> str:
    """That of most ratings. Before there are any, the user's choice, or that of most peaks."""
    study = session.study()
    rated = Counter(
        rating.unit or history.unit
        for name, history in study.sites.items()
        for rating in study.of(name).ratings
    )
    units = rated or Counter(history.unit for history in study.histories)
    return (not rated and _input().unit) or units.most_common(1)[0][0]


def _unit_choice() -> None:
    old = chosen_unit()

    def choose(new: str) -> None:
        if session.apply(lambda study: sheet.with_rating_unit(study, old, new)):
            _input().unit = new

    widgets.choice(
        t("Unit of the capacities"),
        binding.Bound("rating-unit", old, choose),
        {unit: unit or t("Same as the peaks") for unit in (*UNITS, old)},
        help=t("This names the unit of the numbers. It does not convert them."),
        width=200,
        disabled=not old,
    )


def _rows(study: Study) -> _Rows:
    unit, waiting, rows = chosen_unit(), _input().waiting, []
    for name, history in study.sites.items():
        ratings = study.of(name).ratings
        row = {"substation": name, "normal": "", "firm": "", "unit": unit, "power_factor": ""}
        if ratings:
            row["normal"] = _joined([rating.size("normal") for rating in ratings])
            row["firm"] = _joined([rating.size("firm") for rating in ratings])
            row["unit"] = " / ".join(
                dict.fromkeys(rating.unit or history.unit for rating in ratings)
            )
            row["power_factor"] = _joined([rating.power_factor for rating in ratings])
        elif sheet.needs_factor(unit, history.unit):
            row["power_factor"] = number(USUAL_POWER_FACTOR)
        rows.append(row | (waiting[name].cells if name in waiting else {}))
    return rows


def _joined(values: list[float | None]) -> str:
    return " / ".join(number(value, ".9g") for value in dict.fromkeys(values) if value is not None)


def _take(typed: Mapping[str, Mapping[str, str]]) -> None:
    """As one step to undo. A row that is refused waits on screen, and the others go on."""
    unit, waiting = chosen_unit(), _input().waiting
    decimal = sheet.decimal_mark(text for cells in typed.values() for text in cells.values())

    def change(study: Study) -> Study:
        for name, new in typed.items():
            cells = (waiting.pop(name).cells if name in waiting else {}) | dict(new)
            held = study.of(name).ratings
            try:
                study = sheet.with_typed_rating(study, name, cells, unit, decimal)
            except InputError as error:
                if len(held) > 1:
                    text = Message(
                        "{name} has several ratings. Change them on the Capacity page, or with a "
                        "file of ratings.",
                        name=name,
                    )
                    session.state().refusals["rating-sheet-rows"] = text
                else:
                    waiting[name] = _Waiting(cells, held, error.message)
            else:
                if not study.of(name).ratings:  # a unit or a power factor waits for its capacity
                    early = {f: cells[f] for f in ("unit", "power_factor") if cells.get(f)}
                    waiting[name] = _Waiting(early, (), None)
        return study

    session.apply(change)


def _changed(editor: _Editor) -> None:
    state, edits = session.state(), runtime.values()[editor.key]
    with state.lock:
        before, after = editor.on_screen, _with_edits(editor.first, edits)
        names = [row["substation"] for row in editor.first]
        if after == before or editor.means is None or names != list(session.study().sites):
            return
        editor.on_screen, editor.means, editor.drawn = after, None, state.draws + 1
        typed = {
            name: cells
            for name, old, new in zip(names, before, after, strict=True)
            if (cells := {f: new[f] for f in sheet.SHEET_FIELDS if new[f] != old[f]})
        }
        _take(typed)
        rows = _rows(session.study())
        if _reads_as(after, rows):
            editor.means = rows


def _with_edits(first: _Rows, edits: Mapping[str, Any]) -> _Rows:
    def texts(cells: Mapping[str, Any]) -> dict[str, str]:
        return {f: str(cells[f] or "") for f in sheet.SHEET_FIELDS if f in cells}

    return [row | texts(edits["edited_rows"].get(at, {})) for at, row in enumerate(first)]


def _reads_as(on_screen: _Rows, rows: _Rows) -> bool:
    """Whether the cells can stay as typed. 12,5 can, but 1,250 is shown as it was understood."""

    def meaning(text: str) -> str | float:
        try:
            return float(text.replace(",", "."))
        except ValueError:
            return text.strip().casefold()

    return all(
        mine[column] == row[column] or meaning(mine[column]) == meaning(row[column])
        for mine, row in zip(on_screen, rows, strict=True)
        for column in sheet.SHEET_FIELDS
    )


def _editor(rows: _Rows) -> _Editor:
    state = session.state()
    editor: _Editor | None = state.controls.get("rating-sheet")
    # A browser forgets the edits of a table that has left the screen.
    if editor and not (editor.key in st.session_state and editor.drawn >= state.draws - 1):
        editor = None
    if editor is None or editor.means != rows:
        editor = _Editor(binding.new_key("rating-sheet"), rows, rows, rows, state.draws)
    editor.drawn, state.controls["rating-sheet"] = state.draws, editor
    return editor


def draw() -> None:
    show.note(
        t(
            "Type each capacity, or paste from a spreadsheet. Paste names and capacities together "
            "into the first column, in any order. The firm capacity is optional."
        )
    )
    _grid()
    new_ratings.paste_catcher(chosen_unit())
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _unit_choice()
        new_ratings.template_button()
        new_ratings.paste_button(chosen_unit())
    label = t("Or a file of ratings, which may also give seasons, years and transformers")
    uploading.uploader("ratings", label, reader=new_ratings.read_in(chosen_unit()))


def _grid() -> None:
    """The cells are text, as the browser would read a pasted 12,5 as 125."""
    study, text = session.study(), st.column_config.TextColumn
    editor = _editor(_rows(study))
    peaks = [
        load_text(sheet.latest_peak(history), history.unit) for history in study.sites.values()
    ]
    _remarks(study)
    columns = {
        "substation": text(t("Substation"), disabled=True),
        "normal": text(
            t("Capacity"),
            alignment="right",
            help=t("Type a number, or the transformers, such as 2x25."),
        ),
        "firm": text(
            t("Firm capacity"),
            alignment="right",
            help=t("What can be carried with the largest transformer out (N-1)."),
        ),
        "unit": text(t("Unit")),
        "power_factor": text(t("Power factor"), alignment="right"),
        "peak": text(t("Latest peak"), alignment="right", disabled=True),
    }
    st.container(key="rating-grid").data_editor(
        pd.DataFrame(editor.first, dtype="string").assign(peak=peaks),
        key=editor.key,
        on_change=_changed,
        args=(editor,),
        column_config=columns,
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(len(peaks), _MOST_ROWS) + 37,
        alt=t("Ratings"),
    )


def _remarks(study: Study) -> None:
    """In one container, so that the grid keeps its place in the page, and with it the cursor."""
    typed = _input()
    with st.container():
        show.refusal("rating-sheet-rows")
        show.alerts(sheet.scale_warnings(study))
        problems = {name: row.problem for name, row in typed.waiting.items() if row.problem}
        for problem in list(dict.fromkeys(problems.values()))[:_MOST_PROBLEMS]:
            names = listing([name for name in problems if problems[name] == problem])
            said = t("Not used for {names}: {problem}", names=names, problem=problem)
            st.error(show.plain(said))
        if len(set(problems.values())) > _MOST_PROBLEMS:
            st.error(
                t("1 row is not used.")
                if len(problems) == 1
                else t("{count} rows are not used.", count=len(problems))
            )
