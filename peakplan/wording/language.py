"""The reader's language: its texts, numbers and dates."""

import re
import string
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from functools import cache
from typing import Any, Literal

from babel.dates import format_date, get_month_names
from babel.messages.pofile import read_po

from forecasting.messages import Aside, Control, Message, Reworded
from forecasting.peaks.history import TRANSLATED_SEASONS, is_counted, year_and_month, year_label
from peakplan.locations import PACKAGE
from peakplan.wording.controls import ANSWERS, READING
from peakplan.wording.instructions import without_instructions

LANGUAGES = {"en": "English", "es": "Español"}
# Spanish parts thousands with a space: in Mexico 2.384 MW would be read as a thousandth of itself.
_SEPARATORS = {"en": ".,", "es": ",\u00a0"}
_current = ContextVar("language", default="en")
_in_command = ContextVar("in_command", default=False)
_in_report = ContextVar("in_report", default=False)


def language() -> str:
    return _current.get()


def set_language(code: str) -> None:
    _current.set(code)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _current.set(code)
    try:
        yield
    finally:
        _current.reset(token)


def deferred(write: Callable[..., bytes], *arguments: Any) -> Callable[[], bytes]:
    """For a download that is written on the click, in a thread that does not know the language."""
    code = language()

    def content() -> bytes:
        with speaking(code):
            return write(*arguments)

    return content


@contextmanager
def in_command() -> Iterator[None]:
    """For what a command prints, which speaks of flags and not of pages."""
    token = _in_command.set(True)
    try:
        yield
    finally:
        _in_command.reset(token)


@contextmanager
def in_report() -> Iterator[None]:
    """For what leaves Peakplan, whose reader is told the facts but not how to operate it."""
    token = _in_report.set(True)
    try:
        yield
    finally:
        _in_report.reset(token)


@cache
def _catalogue(code: str) -> dict[str, str]:
    if code == "en":
        return {}
    with (PACKAGE / "locale" / code / "LC_MESSAGES" / "messages.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.string}


def separators() -> str:
    """The decimal mark, then the thousands mark."""
    return _SEPARATORS[language()]


def number(value: float, spec: str = "g") -> str:
    return format(value, spec).translate(str.maketrans(".,", separators()))


def percent(probability: float) -> str:
    """Whole percents: the simulation does not support more digits, nor a flat 0 or 100."""
    if probability < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= probability < 1 else f"{100 * probability:.0f}%"


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, str):
            return local(value)
        return number(value, format_spec) if isinstance(value, float) or format_spec else str(value)


def local(text: str) -> str:
    """A Message in the reader's language. Any other text is the user's own, and stays as it is."""
    on_page = not _in_command.get()
    if on_page and isinstance(text, Control):
        return _label(text)
    if not isinstance(text, Message):
        return text
    if on_page and isinstance(text, Reworded):
        text = text.on_page
    template = _catalogue(language()).get(text.template, text.template)
    if _in_report.get():
        template = without_instructions(text.template, template)
    if language() == "es":
        template = _contracted(template, text.values)
    said = _Formatter().format(template, **text.values)
    # A value that was only an instruction leaves a space behind.
    return said.rstrip(" ") if _in_report.get() else said


def _label(control: Control) -> str:
    """An option that has no control on any page stays a flag."""
    if isinstance(control, Aside):
        return ""
    if control.option not in READING:
        return control
    label = local(READING[control.option])
    if control.choice:
        label += f": {local(ANSWERS.get(control.choice, control.choice))}"
    return f"“{label}”"


def _contracted(template: str, values: Mapping[str, Any]) -> str:
    """Spanish joins de and a to the el that opens an inserted phrase: del año 12."""

    def join(found: re.Match[str]) -> str:
        phrase = values.get(found[2])
        if not (isinstance(phrase, Message) and (said := local(phrase)).startswith("el ")):
            return found[0]
        return found[1] + said[1:].replace("{", "{{").replace("}", "}}")

    return re.sub(r"\b([Dd]e|[Aa]) \{(\w+)\}", join, template)


def t(template: str, /, **values: Any) -> str:
    """Translate a literal template and fill it in."""
    return local(Message(template, **values))


def month_name(month: int, width: Literal["abbreviated", "wide"] = "abbreviated") -> str:
    return str(get_month_names(width, "stand-alone", language())[month])


def month_text(number: int) -> str:
    year, month = year_and_month(number)
    if is_counted(year):
        return t("{month}, year {year}", month=month_name(month), year=year)
    return f"{month_name(month)} {year}"


def year_text(year: float, first_month: int = 1) -> str:
    """For a cell or an axis, whose heading already says that it is a year."""
    return str(int(year)) if is_counted(int(year)) else year_label(int(year), first_month)


def date_text(day: date) -> str:
    return format_date(day, "medium", locale="en_GB" if language() == "en" else language())


def season_name(name: str) -> str:
    """The built-in names are translated even after a study file has made them plain text."""
    return local(Message(name)) if name in (*TRANSLATED_SEASONS, "all") else name
