"""From --loads into a study's register."""

from functools import partial

from forecasting.intake.rereading import keeping_choices
from forecasting.planning import Study, with_loads
from peakplan.cli.arguments import LOAD_FLAGS, Arguments


def with_load_flags(study: Study, arguments: Arguments) -> Study:
    """After the settings, as a year such as 2027/28 starts with the planning year."""
    if not (reread := LOAD_FLAGS.read(arguments, study, partial(with_loads, study))):
        return study
    study, notices = reread.result
    LOAD_FLAGS.tell(*notices)
    return keeping_choices(study, reread.choices)
