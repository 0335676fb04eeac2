"""The flags with which the planner's forecast drives a command's results."""

import getpass
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from forecasting import InputError, ReadOptions
from forecasting.intake.rereading import keeping_choices
from forecasting.messages import Message
from forecasting.planning import Study, with_overrides
from peakplan.cli.arguments import OVERRIDE_FLAGS, Arguments

_OF_FILE = ("override_reason", "override_by", "override_excludes_known")


def overridden_study(study: Study, arguments: Arguments) -> Study:
    """Last of all, as the file's years, units and known loads depend on the rest of the study."""
    if getattr(arguments, "no_overrides", False):
        bare = {name: replace(own, override=None) for name, own in study.assumptions.items()}
        study = replace(study, assumptions=bare)

    def read(path: Path, options: ReadOptions) -> tuple[Study, tuple[Message, ...]]:
        return with_overrides(
            study,
            path,
            arguments.override_reason or "",
            who=arguments.override_by or _login(),
            includes_known=not arguments.override_excludes_known,
            options=options,
        )

    if not (reread := OVERRIDE_FLAGS.read(arguments, study, read)):
        if any(getattr(arguments, flag, None) for flag in _OF_FILE):
            raise InputError(Message("Pass the planner's forecasts too, with --override FILE."))
        return study
    OVERRIDE_FLAGS.tell(*reread.result[1])
    return keeping_choices(reread.result[0], reread.choices)


def _login() -> str:
    with suppress(OSError, KeyError):  # a container's user may have no name
        return getpass.getuser()
    return ""
