"""From --ties into a study."""

from forecasting.intake.rereading import keeping_choices
from forecasting.planning import Study, read_ties, with_ties
from peakplan.cli.arguments import TIE_FLAGS, Arguments


def with_flags(study: Study, arguments: Arguments) -> Study:
    if not (reread := TIE_FLAGS.read(arguments, study, read_ties)):
        return study
    TIE_FLAGS.tell(*reread.result.notices)
    return keeping_choices(with_ties(study, reread.result), reread.choices)
