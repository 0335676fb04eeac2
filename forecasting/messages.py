"""Text for people, kept apart from its values so that an application can translate it."""

from collections.abc import Iterable, Mapping
from typing import Any, Self


class Message(str):
    """English text that remembers its `str.format` template and the values put into it.

    Pass the template as a literal: that is how the translation catalogue finds it.
    A value may itself be a Message. It may name flags, which a page turns into its controls; one
    that names a page or a command must be `Reworded`.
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


class Reworded(Message):
    """A message whose remedy is another on a page than in a command or a program."""

    elsewhere: Message
    on_page: Message

    def __new__(cls, message: Message, on_page: Message) -> Self:
        both = super().__new__(cls, message.template, **message.values)
        both.elsewhere, both.on_page = message, on_page
        return both

    def __getnewargs_ex__(self) -> tuple[Any, dict[str, Any]]:
        return (self.elsewhere, self.on_page), {}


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
