"""From --ties into a study."""

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.messages import Message
from forecasting.planning import Study, read_ties, with_ties
from peakplan.cli.arguments import TIE_OPTIONS, Arguments
from peakplan.cli.output import tell


def with_flags(study: Study, arguments: Arguments) -> Study:
    options = ReadOptions(**{key: getattr(arguments, f"ties_{key}") for key in TIE_OPTIONS})
    if not arguments.ties:
        if options != ReadOptions():
            raise InputError(Message("The flags for reading ties need --ties FILE."))
        return study
    try:
        rows = read_ties(arguments.ties, options)
    except Ambiguous as doubt:  # the plain flags belong to the peaks' file
        raise Ambiguous(doubt.question, f"ties_{doubt.option}", doubt.choices) from doubt
    for notice in rows.notices:
        tell(f"notice: {notice}")
    return with_ties(study, rows)
