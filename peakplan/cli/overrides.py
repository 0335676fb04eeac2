"""The flags with which the planner's forecast drives a command's results."""

import getpass
from contextlib import suppress
from dataclasses import replace

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.messages import Message
from forecasting.planning import Study, with_overrides
from peakplan.cli.arguments import Arguments
from peakplan.cli.output import tell

_OF_FILE = ("override_reason", "override_by", "override_excludes_known", "override_decimal")


def overridden_study(study: Study, arguments: Arguments) -> Study:
    """Last of all, as the file's years, units and known loads depend on the rest of the study."""
    if getattr(arguments, "no_overrides", False):
        bare = {name: replace(own, override=None) for name, own in study.assumptions.items()}
        study = replace(study, assumptions=bare)
    if not getattr(arguments, "override", None):
        if any(getattr(arguments, flag, None) for flag in _OF_FILE):
            raise InputError(Message("Pass the planner's forecasts too, with --override FILE."))
        return study
    try:
        study, notices = with_overrides(
            study,
            arguments.override,
            arguments.override_reason or "",
            who=arguments.override_by or _login(),
            includes_known=not arguments.override_excludes_known,
            options=ReadOptions(decimal=arguments.override_decimal),
        )
    except Ambiguous as doubt:  # the plain flags belong to the peaks' file
        raise Ambiguous(doubt.question, f"override_{doubt.option}", doubt.choices) from doubt
    for notice in notices:
        tell(f"notice: {notice}")
    return study


def _login() -> str:
    with suppress(OSError, KeyError):  # a container's user may have no name
        return getpass.getuser()
    return ""
