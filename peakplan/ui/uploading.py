"""Taking in files, asking where they are ambiguous, and showing how they were understood."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st

from forecasting import Ambiguous, InputError, ReadOptions, Upload
from forecasting.inputs import CHOICES, Layout
from forecasting.inputs.options import RANGES, listing
from forecasting.inputs.reading.notices import MERGES
from forecasting.messages import Message
from peakplan.language import local, set_language, t
from peakplan.ui import runtime, session, show
from peakplan.ui.binding import new_key

Result = TypeVar("Result")
Reader = Callable[[tuple[Upload, ...], ReadOptions], Result]

_OPTIONS = {
    "sheet": Message("Sheet"),
    "header_row": Message("Header row"),
    "date_column": Message("Date column"),
    "substation_column": Message("Substation column"),
    "load_columns": Message("Load columns"),
    "date_order": Message("Date order"),
    "decimal": Message("Decimal mark"),
    "unit": Message("Unit"),
    "separator": Message("Separator"),
    "encoding": Message("Encoding"),
    "stamps": Message("Time stamps mark the"),
    "duplicates": Message("Of repeated times, take the"),
    "year_start": Message("First month of the file's year"),
    "year_label": Message("A year is named by its"),
    "summer_start": Message("First month of summer, for seasonal peaks"),
    "min_coverage": Message("Least coverage of a month (%)"),
}
_ANSWERS = {
    "dmy": Message("day, month, year"),
    "mdy": Message("month, day, year"),
    "ymd": Message("year, month, day"),
    "point": Message("point"),
    "comma": Message("comma"),
    "semicolon": Message("semicolon"),
    "tab": Message("tab"),
    "pipe": Message("bar"),
    "space": Message("space"),
    "start": Message("start"),
    "end": Message("end"),
    "calendar": Message("calendar year"),
    **MERGES,
}


@dataclass
class Intake(Generic[Result]):
    """The files last given under one name, and what came of reading them.

    With a `reader`, they are read in the callback of each action that gives or corrects them, and
    the result is passed to `then`, which may therefore change the study.
    """

    files: tuple[Upload, ...]
    options: ReadOptions
    result: Result | None = None
    error: InputError | None = None
    pending: bool = True
    reader: Reader[Result] | None = None
    then: Callable[[Result], None] | None = None


def intake_of(name: str) -> Intake[Any] | None:
    intake: Intake[Any] | None = session.state().kept.get(f"intake-{name}")
    return intake


def receive(
    name: str,
    files: Sequence[Upload],
    reader: Reader[Result] | None = None,
    then: Callable[[Result], None] | None = None,
) -> None:
    if files:
        intake = Intake(tuple(files), ReadOptions(), reader=reader, then=then)
        session.state().kept[f"intake-{name}"] = intake
        _read_with(intake, intake.options)


def _read_with(intake: Intake[Any], options: ReadOptions) -> None:
    """For callbacks. A click during a long read ends the run, and leaves the intake pending."""
    intake.options, intake.pending = options, True
    if intake.reader is None:
        return
    set_language(session.state().language)
    try:
        with st.spinner(t("Reading…")):
            intake.result, intake.error = intake.reader(intake.files, options), None
        if intake.then:
            intake.then(intake.result)
    except InputError as error:
        intake.error = error
    intake.pending = False


def forget(name: str) -> None:
    session.state().kept.pop(f"intake-{name}", None)


def empty_uploader(name: str) -> None:
    """So that the next file is read alone, and not joined to those already dealt with."""
    session.state().kept[f"uploader-{name}"] = new_key("")


def uploader(
    name: str,
    label: str,
    *,
    many: bool = False,
    reader: Reader[Result] | None = None,
    then: Callable[[Result], None] | None = None,
) -> None:
    """Any file is taken, since names often lie about the format."""
    key = f"upload-{name}" + session.state().kept.get(f"uploader-{name}", "")

    def changed() -> None:
        files = runtime.values()[key]
        given = [Upload(f.name, f.getvalue()) for f in (files if many else [files]) if f]
        receive(name, given, reader, then)

    st.file_uploader(label, accept_multiple_files=many, key=key, on_change=changed)


def read(name: str, reader: Reader[Result]) -> Result | None:
    """The result, once, when files have just been read. Otherwise shows any problem or question."""
    intake = intake_of(name)
    if intake is None:
        return None
    if intake.pending:
        try:
            with st.spinner(t("Reading…")):
                intake.result, intake.error = reader(intake.files, intake.options), None
                intake.pending = False
            return intake.result
        except InputError as error:
            intake.error, intake.pending = error, False
    problems(name)
    return None


def problems(name: str) -> None:
    """Shows what stands in the way of the files last given: an error, or a question."""
    intake = intake_of(name)
    if intake is None:
        return
    if intake.pending:
        st.warning(t("Reading the file was interrupted, so it has not been used."))
        again = (intake, intake.options)
        st.button(t("Read the file"), key=f"resume-{name}", on_click=_read_with, args=again)
    elif isinstance(intake.error, Ambiguous):
        _ask(name, intake, intake.error)
    elif intake.error:
        st.error(show.plain(intake.error.message))


def _answer_text(option: str, choice: str) -> str:
    return _ANSWERS.get(choice, choice) if option in CHOICES else choice


def _ask(name: str, intake: Intake[Any], doubt: Ambiguous) -> None:
    st.warning(show.plain(doubt.question))
    texts = {choice: local(_answer_text(doubt.option, choice)) for choice in doubt.choices}
    key = f"answer-{name}-{doubt.option}-{id(intake)}"

    def answered() -> None:
        if answer := runtime.values()[key]:
            _read_with(intake, replace(intake.options, **{doubt.option: answer}))

    with st.form(f"question-{name}-{doubt.option}", border=False):
        label = local(_OPTIONS.get(doubt.option, doubt.option))
        hint = t("Choose")
        if doubt.option == "load_columns":
            st.multiselect(label, list(texts), key=key, placeholder=hint)
        else:
            st.selectbox(label, list(texts), None, texts.__getitem__, key, placeholder=hint)
        st.form_submit_button(t("Read the file"), type="primary", on_click=answered)


def corrections(name: str, layouts: Sequence[Layout] = ()) -> None:
    """A form with every option. Blank ones are worked out from the file."""
    intake = intake_of(name)
    if intake is None:
        return
    columns = list(dict.fromkeys(column for layout in layouts for column in layout.columns))
    known = {"sheet": [sheet for layout in layouts[:1] for sheet in layout.sheets], **CHOICES}
    form = f"corrections-{name}-{id(intake)}-{hash(intake.options)}"

    def corrected() -> None:
        typed = {option: runtime.values()[f"{form}-{option}"] for option in _OPTIONS}
        given = {option: value for option, value in typed.items() if value not in ("", None)}
        try:
            _read_with(intake, ReadOptions(**given))
        except InputError as error:
            intake.error = error

    with st.form(form, border=False):
        cells = [cell for _ in range(0, len(_OPTIONS), 4) for cell in st.columns(4)]
        for cell, option in zip(cells, _OPTIONS, strict=False):
            choices = columns if "column" in option else known.get(option, ())
            with cell:
                _correction(option, getattr(intake.options, option), choices, f"{form}-{option}")
        st.form_submit_button(t("Read again"), on_click=corrected)


def _correction(option: str, value: Any, choices: Sequence[str], key: str) -> None:
    label = local(_OPTIONS[option])
    hint: dict[str, Any] = {"placeholder": t("Automatic"), "key": key}
    if option in RANGES:
        st.session_state.setdefault(key, None if value is None else int(value))
        st.number_input(label, *RANGES[option], None, **hint)
    elif option == "load_columns":
        offered = list(dict.fromkeys([*choices, *value]))
        st.multiselect(label, offered, value, accept_new_options=True, **hint)
    elif not choices:
        st.text_input(label, value or "", **hint)
    else:
        texts = {"": t("Automatic")}
        texts |= {one: local(_answer_text(option, one)) for one in (*choices, value) if one}
        st.selectbox(label, list(texts), list(texts).index(value or ""), texts.__getitem__, key)


def understood(layouts: Sequence[Layout]) -> None:
    """What was made of each sheet, and the top of the first as it was written."""
    rows = [
        {
            Message("File"): layout.source,
            _OPTIONS["sheet"]: layout.sheet,
            Message("Layout"): layout.form,
            _OPTIONS["header_row"]: layout.header_row,
            _OPTIONS["date_column"]: ", ".join(layout.date_columns),
            _OPTIONS["substation_column"]: layout.substation_column,
            _OPTIONS["load_columns"]: listing(layout.load_columns),
            **{
                _OPTIONS[option]: _ANSWERS.get(value := getattr(layout, option), value)
                for option in ("date_order", "decimal", "unit", "separator", "encoding", "stamps")
            },
        }
        for layout in layouts
    ]
    show.table(pd.DataFrame(rows).replace("", None).dropna(axis=1, how="all"), "layout")
    preview = pd.DataFrame(layouts[0].preview).fillna("")
    st.dataframe(
        preview.rename(index=lambda row: row + 1, columns=lambda column: str(column + 1)),
        height=220,
    )
