"""A message stored as its template and values, so that it can still be translated."""

import re
from string import Formatter
from typing import Annotated, Any

import numpy as np

from forecasting.messages import Aside, Control, Message, Reworded

_NUMBER_FORMAT = re.compile(r"[+]?,?(\.\d\d?)?[dfg%]?")


def _plain(value: Any) -> Any:
    if isinstance(value, Reworded):
        return _plain(value.on_page)
    if isinstance(value, Message):
        values = {name: _plain(inner) for name, inner in value.values.items()}
        return {"template": value.template, "values": values}
    if isinstance(value, Control):
        return {"option": value.option, "choice": value.choice, "aside": isinstance(value, Aside)}
    if isinstance(value, np.generic):
        return value.item()
    return value if isinstance(value, int | float) else str(value)


def _restored(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if "option" in value:
        return (Aside if value["aside"] else Control)(value["option"], value["choice"])
    # A template from a file may only name its values: `{a.b}` would reach into the program.
    for _, name, spec, _ in Formatter().parse(value["template"]):
        if name is not None and not (name.isidentifier() and _NUMBER_FORMAT.fullmatch(spec or "")):
            raise ValueError("template")
    values = {name: _restored(inner) for name, inner in value["values"].items()}
    return Message(value["template"], **values)


def _text(value: Any) -> str:
    if not isinstance(text := _restored(value), str):
        raise ValueError("text")
    return text


def _written(text: str) -> Any:
    """A message that could not be read back is kept in English, and not lost."""
    try:
        _restored(plain := _plain(text))
    except (ValueError, KeyError, TypeError):
        return str(text)
    return plain


class _AsTemplate:
    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        written = core_schema.plain_serializer_function_ser_schema(_written)
        return core_schema.no_info_plain_validator_function(_text, serialization=written)


# A `Message` comes back as one. Any other text is the user's own, and stays plain.
Text = Annotated[str, _AsTemplate()]
