"""How a second file is read: the plain flags belong to the first, so its own have a prefix."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.inputs.reading.by_hand.kinds import FileKind
from forecasting.intake.rereading import Reread, read_for
from forecasting.messages import Control, Message, flag
from forecasting.planning import Study
from peakplan.cli.output import tell

Result = TypeVar("Result")
_UNPREFIXED = ("temperature_unit",)  # only one kind of file has it


def column_and_role(text: str) -> tuple[str, str]:
    column, equals, role = text.rpartition("=")  # a heading may have an equals sign of its own
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' is not of the form COLUMN=ROLE")
    return column.strip(), role.strip()


@dataclass(frozen=True)
class FileFlags:
    """With the `prefix` "ties": --ties-role, --ties-header-row and so on, for --ties FILE."""

    prefix: str
    kind: FileKind

    def add_to(self, add: Callable[..., object]) -> None:
        """The help lists them under the first, or they would crowd out the command's own."""
        others = [self._name(option) for option in self.kind.options if option not in _UNPREFIXED]
        add(
            flag(self._name("roles")),
            dest=self._name("roles"),
            type=column_and_role,
            action="append",
            metavar="COLUMN=ROLE",
            help=f"ROLE is one of: {', '.join(self.kind.roles)}. That file also takes "
            + ", ".join(map(flag, others)),
        )
        for name in others:
            add(flag(name), help=argparse.SUPPRESS)

    def options(self, arguments: argparse.Namespace) -> ReadOptions:
        options = (*self.kind.options, "roles")
        given: dict[str, Any] = {o: getattr(arguments, self._name(o), None) for o in options}
        return ReadOptions(**given)

    def read(
        self,
        arguments: argparse.Namespace,
        study: Study | None,
        reader: Callable[[Path, ReadOptions], Result],
    ) -> Reread[Result] | None:
        """With the study's kept choices under the flags. None if no such file was named."""

        def reread(path: Path, options: ReadOptions) -> Reread[Result]:
            return read_for(study, self.kind, [path], options, lambda own: reader(path, own))

        if found := self.run(arguments, reread):
            self.tell(*found.notices)
        return found

    def run(
        self, arguments: argparse.Namespace, reader: Callable[[Path, ReadOptions], Result]
    ) -> Result | None:
        """A refusal or a question names this file's own flags."""
        try:
            options = self.options(arguments)
            if path := getattr(arguments, self.prefix, None):
                return reader(path, options)
        except Ambiguous as doubt:
            raise Ambiguous(doubt.question, self._name(doubt.option), doubt.choices) from doubt
        except InputError as error:
            raise InputError(self._prefixed(error.message)) from error
        if options != ReadOptions():
            raise InputError(
                Message("The flags for reading that file need {flag} FILE.", flag=flag(self.prefix))
            )
        return None

    def tell(self, *notices: Message) -> None:
        for notice in notices:
            tell(f"notice: {self._prefixed(notice)}")

    def _name(self, option: str) -> str:
        own = option in (*self.kind.options, "roles") and option not in _UNPREFIXED
        return f"{self.prefix}_{option}" if own else option

    def _prefixed(self, message: Message) -> Message:
        def renamed(value: object) -> object:
            if isinstance(value, Control):
                return type(value)(self._name(value.option), value.choice)
            return self._prefixed(value) if isinstance(value, Message) else value

        if not message.names_a_flag:
            return message
        return Message(message.template, **{k: renamed(v) for k, v in message.values.items()})
