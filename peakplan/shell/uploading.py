"""Taking in files, and asking where they are ambiguous."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from forecasting import Ambiguous, InputError, ReadOptions, Upload
from forecasting.inputs import CHOICES
from forecasting.inputs.reading.by_hand.kinds import FileKind
from forecasting.inputs.reading.ratings.columns import NO_COLUMN
from forecasting.intake.rereading import Reread, keeping_choices, read_for
from forecasting.messages import Message
from forecasting.planning import Study, load_study
from forecasting.study.file_format import is_study
from forecasting.study.read_choices import ReadChoices
from peakplan.shell import opening, runtime, session, show
from peakplan.shell.binding import new_key
from peakplan.wording.controls import ANSWERS, OF_RATINGS, READING
from peakplan.wording.language import local, set_language, t

Result = TypeVar("Result")
Reader = Callable[[tuple[Upload, ...], ReadOptions], Result]


@dataclass
class Intake(Generic[Result]):
    """The files last given under one name, and what came of reading them.

    They are read in the callback of each action that gives or corrects them, and
    the result is passed to `then`, which may therefore change the study.
    """

    files: tuple[Upload, ...]
    options: ReadOptions
    reader: Reader[Result]
    result: Result | None = None
    error: InputError | None = None
    pending: bool = True
    then: Callable[[Result], None] | None = None
    choices: ReadChoices | None = None
    notices: tuple[Message, ...] = ()  # on the choices that the study had kept


def intake_of(name: str) -> Intake[Any] | None:
    intake: Intake[Any] | None = session.state().kept.get(f"intake-{name}")
    return intake


def receive(
    name: str,
    files: Sequence[Upload],
    reader: Reader[Result],
    then: Callable[[Result], None] | None = None,
) -> None:
    """A study is offered for opening, wherever it is dropped."""
    if not files:
        return
    intake: Intake[Any] = Intake(tuple(files), ReadOptions(), reader=reader, then=then)
    if name != "study" and holds_study(intake):
        intake.reader, intake.then = _read_study, partial(_offer_study, name)
    session.state().kept[f"intake-{name}"] = intake
    read_with(intake, intake.options)


def holds_study(intake: Intake[Any]) -> bool:
    return any(is_study(file.content) for file in intake.files)


def _read_study(files: tuple[Upload, ...], _: ReadOptions) -> Study:
    if len(files) > 1:
        raise InputError(
            Message("Drop the study file alone. Newer data can follow once it is open.")
        )
    return load_study(files[0].content)


def _offer_study(name: str, study: Study) -> None:
    discard(name)
    opening.offer(study)


def read_with(intake: Intake[Any], options: ReadOptions) -> None:
    """For callbacks. A click during a long read ends the run, and leaves the intake pending."""
    intake.options, intake.pending = options, True
    set_language(session.state().language)
    try:
        with st.spinner(t("Reading…")):
            intake.result, intake.error = intake.reader(intake.files, options), None
        if intake.then:
            intake.then(intake.result)
    except InputError as error:
        intake.error = error
    intake.pending = False


def with_kept_choices(name: str, read: Callable[..., Reread[Any]]) -> Reader[Any]:
    """`read` takes a study, files and options. Only the first reading uses the study's."""

    def reader(files: tuple[Upload, ...], options: ReadOptions) -> Any:
        intake = intake_of(name)
        assert intake is not None
        reread = read(None if intake.result else session.state().study, files, options)
        intake.options, intake.choices = reread.choices.options(), reread.choices
        intake.notices = reread.notices
        return reread.result

    return reader


def remembering(name: str, kind: FileKind, reader: Reader[Result]) -> Reader[Result]:
    """A reader that starts from the study's choices for this kind of file. See `keeping`."""
    return with_kept_choices(
        name,
        lambda study, files, options: read_for(study, kind, files, options, partial(reader, files)),
    )


def keeping(name: str, study: Study) -> Study:
    """With the choices that the files were read with, for next year's."""
    intake = intake_of(name)
    return keeping_choices(study, intake.choices) if intake and intake.choices else study


def sound_result(name: str) -> Any:
    """None unless the files' last reading came to an end, and well."""
    intake = intake_of(name)
    return None if intake is None or intake.error or intake.pending else intake.result


def discard(name: str) -> None:
    forget(name)
    empty_uploader(name)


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
    reader: Reader[Result],
    then: Callable[[Result], None] | None = None,
) -> None:
    """Any file is taken, since names often lie about the format."""
    key = f"upload-{name}" + session.state().kept.get(f"uploader-{name}", "")

    def changed() -> None:
        files = runtime.values()[key]
        given = [Upload(f.name, f.getvalue()) for f in (files if many else [files]) if f]
        receive(name, given, reader, then)
        if (intake := intake_of(name)) and intake.error:
            if not given:
                forget(name)
            elif many:  # or the wrong file would be read again with the right one
                empty_uploader(name)

    st.file_uploader(label, accept_multiple_files=many, key=key, on_change=changed)


def problems(name: str) -> None:
    """Shows what stands in the way of the files last given: an error, or a question."""
    intake = intake_of(name)
    if intake is None:
        return
    if intake.pending:
        st.warning(t("Reading the file was interrupted, so it has not been used."))
        again = (intake, intake.options)
        st.button(t("Read the file"), key=f"resume-{name}", on_click=read_with, args=again)
    elif isinstance(intake.error, Ambiguous):
        _ask(name, intake, intake.error)
    elif intake.error:
        st.error(show.plain(intake.error.message))


def answer_text(option: str, choice: str) -> str:
    if option in OF_RATINGS and choice == NO_COLUMN:
        return Message("None of these")
    if option == "temperature_unit":
        return choice if choice == "K" else f"°{choice}"
    return ANSWERS.get(choice, choice) if option in CHOICES else choice


def _ask(name: str, intake: Intake[Any], doubt: Ambiguous) -> None:
    st.warning(show.plain(doubt.question))
    texts = {choice: local(answer_text(doubt.option, choice)) for choice in doubt.choices}
    key = f"answer-{name}-{doubt.option}-{id(intake)}"

    def answered() -> None:
        if answer := runtime.values()[key]:
            try:
                read_with(intake, replace(intake.options, **{doubt.option: answer}))
            except InputError as error:  # a typed voltage that is none
                session.state().refusals[""] = error.message

    with st.form(f"question-{name}-{doubt.option}", border=False):
        label = local(READING.get(doubt.option, doubt.option))
        hint = t("Choose")
        if doubt.option == "load_columns":
            st.multiselect(label, list(texts), key=key, placeholder=hint)
        else:
            free = doubt.option == "voltage"
            options: dict[str, Any] = {"placeholder": hint, "accept_new_options": free}
            st.selectbox(
                label, list(texts), None, lambda choice: texts.get(choice, choice), key, **options
            )
        st.form_submit_button(t("Read the file"), type="primary", on_click=answered)


def paste_box(title: str, key: str, take: Callable[[str], None]) -> None:
    """For cells from a spreadsheet, which `take` gets unless they are blank."""

    def paste() -> None:
        if (pasted := runtime.values()[key]).strip():
            take(pasted)

    with st.popover(title), st.form(f"form-{key}", border=False):
        st.text_area(t("Cells copied from a spreadsheet, with their headers"), key=key)
        st.form_submit_button(t("Read the cells"), on_click=paste)
