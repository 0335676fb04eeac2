"""Controls that several pages need.

Those that take a `Bound` show the study and change it: `number(label, bind(name, value, change))`.
They return what they show, which is the study's value unless the user's was refused.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from forecasting.messages import InputError, Message
from forecasting.peaks.history import is_counted
from forecasting.settings import MOST_YEARS
from peakplan.shell import session, show
from peakplan.shell.binding import Bound, wiring
from peakplan.wording.language import language, local, set_language, year_text
from peakplan.wording.numerals import field_text, read_number

Choice = TypeVar("Choice")


class _Typed(NamedTuple):
    """A number field shows this `text` for as long as the study holds this `value`."""

    text: str
    value: float | None
    problem: Message | None = None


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


def number(
    label: str,
    bound: Bound,
    low: float | None = None,
    high: float | None = None,
    *,
    step: float = 1.0,
    blank: bool = False,
    **options: Any,
) -> Any:
    """A whole number if `step` is an int. Only with `blank` can it be emptied, to give None.

    It is a text box, because a browser's own number box drops the comma of 87,5.
    """
    unused, name = session.state().unused, f"number|{bound.name}"
    if name in unused and unused[name].value != bound.value:  # as after an undo
        del unused[name]
    typed = unused.get(name) or _Typed(field_text(bound.value), bound.value)
    if bound.value is not None:  # a study file may hold a value beyond the page's limits
        low = None if low is None else min(low, bound.value)
        high = None if high is None else max(high, bound.value)

    def enter(text: str) -> None:
        set_language(session.state().language or "en")  # callbacks run before the page sets it
        bare = text.strip().removesuffix("%" if "%" in label else "")
        try:
            whole = isinstance(step, int)
            value = None if blank and not bare else read_number(bare, low, high, whole=whole)
        except InputError as error:
            unused[name] = _Typed(text, bound.value, error.message)
        else:
            unused[name] = _Typed(text, value)
            bound.enter(value)

    wired = wiring(Bound(bound.name, typed.text, enter))
    st.text_input(label, typed.text, autocomplete="off", **wired, **options)
    show.unused(typed.problem or bound.refusal)
    return bound.value


def view_number(label: str, **options: Any) -> float | None:
    """A number that is no part of the study. None while it is blank or cannot be read."""
    typed = st.text_input(label, autocomplete="off", **options)
    with show.guard():
        return read_number(typed) if typed.strip() else None
    return None


def text(
    label: str, bound: Bound, widget: Callable[..., Any] = st.text_input, **options: Any
) -> Any:
    widget(label, bound.value, **wiring(bound), **options)
    return _shown(bound)


def toggle(label: str, bound: Bound, widget: Callable[..., Any] = st.toggle, **options: Any) -> Any:
    widget(label, bound.value, **wiring(bound), **options)
    return _shown(bound)


def slider(label: str, bound: Bound, low: float, high: float, **options: Any) -> Any:
    st.slider(label, low, high, bound.value, **wiring(bound, (low, high)), **options)
    return _shown(bound)


def choice(
    label: str,
    bound: Bound,
    choices: Mapping[Any, str],
    widget: Callable[..., Any] = st.selectbox,
    **options: Any,
) -> Any:
    """The study's value is on offer even if `choices` lack it."""
    texts = _texts(choices, [bound.value])
    choose(label, texts, bound.value, widget, **wiring(bound, texts), **options)
    return _shown(bound)


def multiselect(label: str, bound: Bound, choices: Mapping[Any, str], **options: Any) -> Any:
    """Its value is a tuple."""
    texts = _texts(choices, bound.value)
    wired = wiring(bound, texts)
    st.multiselect(label, list(texts), list(bound.value), texts.__getitem__, **wired, **options)
    return _shown(bound)


def _texts(choices: Mapping[Any, str], held: Iterable[Any]) -> dict[Any, str]:
    texts = {key: local(text) for key, text in choices.items()}
    return texts | {key: str(key) for key in held if key not in texts}


def _shown(bound: Bound) -> Any:
    show.unused(bound.refusal)
    return bound.value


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
