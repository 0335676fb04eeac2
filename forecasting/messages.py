"""Text for people, kept apart from its values so that an application can translate it."""

from collections.abc import Iterable, Mapping
from typing import Any, Self


class Message(str):
    """English text that remembers its `str.format` template and the values put into it.

    Pass the template as a literal: that is how the translation catalogue finds it.
    A value may itself be a Message.
    """

    template: str
    values: Mapping[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        message = super().__new__(cls, template.format(**values))
        message.template = template
        message.values = values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), dict(self.values)


class InputError(ValueError):
    """Data or settings that cannot be used. The message gives the cause and the remedy."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class FitError(InputError):
    """A method could not be fitted to one substation. Other substations and methods can go on."""


def unknown_choice(text: str, choices: Iterable[str]) -> InputError:
    return InputError(
        Message("'{text}' is not known. Choose from: {known}.", text=text, known=", ".join(choices))
    )
