"""From --loads into a study's register."""

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.messages import Message
from forecasting.planning import Study, with_loads
from peakplan.cli.arguments import LOAD_OPTIONS, Arguments
from peakplan.cli.output import tell


def with_load_flags(study: Study, arguments: Arguments) -> Study:
    """After the settings, as a year such as 2027/28 starts with the planning year."""
    given = {option: getattr(arguments, f"loads_{option}") for option in LOAD_OPTIONS}
    if not arguments.loads:
        if any(given.values()):
            raise InputError(Message("The flags for reading loads need --loads FILE."))
        return study
    try:
        study, notices = with_loads(study, arguments.loads, ReadOptions(**given))
    except Ambiguous as doubt:  # the plain flags belong to the peaks' file
        raise Ambiguous(doubt.question, f"loads_{doubt.option}", doubt.choices) from doubt
    for notice in notices:
        tell(f"notice: {notice}")
    return study
