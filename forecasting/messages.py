"""Text for people, kept apart from its values so that an application can translate it."""

from collections.abc import Iterable, Mapping
from typing import Any, Self


class Message(str):
    """English text that remembers its `str.format` template and the values put into it.

    Pass the template as a literal: that is how the translation catalogue finds it.
    A value may itself be a Message. A template that a page can show never spells a flag: it takes
    a `Control` or an `Aside` as a value. One that names a page or a command must be `Reworded`.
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

    @property
    def names_a_flag(self) -> bool:
        """Whether a command that prints this message points to one of its flags."""
        return any(
            isinstance(value, Control) or (isinstance(value, Message) and value.names_a_flag)
            for value in self.values.values()
        )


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


def plural(count: int, singular: Message, several: Message) -> Message:
    """The wording that suits a count. English and Spanish both have just these two forms."""
    return singular if count == 1 else several


def flag(option: str) -> str:
    """The command-line flag of an option, such as a field of ReadOptions."""
    renamed = {
        "load_columns": "--load-column",
        "roles": "--role",
        "rating_roles": "--ratings-role",
        "transformers": "--transformer-loads",
    }
    return renamed.get(option, "--" + option.replace("_roles", "_role").replace("_", "-"))


class Control(str):
    """An option that a message names, with the choice that it suggests, if any.

    `Control("date_order", "dmy")` is `--date-order dmy` in a command or a program. On a page or in
    a report it is the label of the control, “Date order: day, month, year”.
    """

    option: str
    choice: str
    _FORM = "{}"

    def __new__(cls, option: str, choice: str = "") -> Self:
        control = super().__new__(cls, cls._FORM.format(f"{flag(option)} {choice}".rstrip()))
        control.option, control.choice = option, choice
        return control

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.option, self.choice


class Aside(Control):
    """A flag in brackets, which a page leaves out. It brings its own leading space.

    `Message("Give the ceiling{aside}.", aside=Aside("ceiling"))` is "Give the ceiling (--ceiling)."
    in a command, and "Give the ceiling." on a page.
    """

    _FORM = " ({})"


def setting(option: str, choice: str = "") -> Message:
    """A remedy: "pass --decimal comma" in a command, and "set “Decimal mark: comma”" on a page."""
    control = Control(option, choice)
    return Reworded(
        Message("pass {control}", control=control), Message("set {control}", control=control)
    )


class InputError(ValueError):
    """Data or settings that cannot be used.

    Parameters
    ----------
    message : Message
        The cause and the remedy. It is kept as `message`, which an application can translate.
    """

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class FitError(InputError):
    """A method could not be fitted to one substation. Other substations and methods can go on.

    Parameters
    ----------
    message : Message
        The cause and the remedy, as for `InputError`.
    """


def unknown_choice(text: str, choices: Iterable[str]) -> InputError:
    return InputError(
        Message("'{text}' is not known. Choose from: {known}.", text=text, known=", ".join(choices))
    )
