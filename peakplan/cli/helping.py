"""A parser whose `--help` fits on a screen, and whose `--help-all` lists every flag."""

import argparse
from typing import Any

from peakplan.cli.briefs import COMMANDS, PROGRAM, Brief


class _HelpAll(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        print(argparse.ArgumentParser.format_help(parser), end="")
        parser.exit()


class BriefParser(argparse.ArgumentParser):
    """A command with no entry in `briefs.COMMANDS` lists all its flags."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.add_argument(
            "--help-all",
            action=_HelpAll,
            nargs=0,
            default=argparse.SUPPRESS,
            help="list every flag and exit",
        )

    @property
    def brief(self) -> Brief | None:
        _, _, command = self.prog.partition(" ")
        return COMMANDS.get(command) if command else PROGRAM

    def format_usage(self) -> str:
        """It comes before an error, which dozens of flags would bury."""
        if self.brief is PROGRAM:
            return f"usage: {self.prog} COMMAND [FLAGS]\n"
        needed = [action for action in self._actions if action.required]
        formatter = self._get_formatter()
        formatter.add_usage(None, needed, [])
        return f"{formatter.format_help().rstrip()} [FLAGS]\n"

    def format_help(self) -> str:
        if (brief := self.brief) is None:
            return super().format_help()
        summary = (self.description or "").rstrip(".")
        examples = (f"  # {aim}\n  peakplan {line}\n" for aim, line in brief.examples.items())
        opening = f"{summary[:1].upper()}{summary[1:]}.\n\nexamples:\n" + "\n".join(examples)
        return f"{opening}\n{self.format_usage()}\n{self._main_arguments(brief)}"

    def _main_arguments(self, brief: Brief) -> str:
        positional = [action for action in self._actions if not action.option_strings]
        if brief is PROGRAM:
            flags = [self._option_string_actions["--version"]]
            heading, closing = "commands", "For a command's examples: peakplan COMMAND --help"
        else:
            flags = [self._option_string_actions[flag] for flag in brief.flags.split()]
            heading, closing = "files", f"For every flag: {self.prog} --help-all"
        formatter = self._get_formatter()
        for title, actions in ((heading, positional), ("main flags", flags)):
            formatter.start_section(title)
            formatter.add_arguments(actions)
            formatter.end_section()
        formatter.add_text(closing)
        return formatter.format_help()
