"""The `check` command."""

from forecasting.review.fleet_review import review_fleet
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_model_flags,
    add_study_command,
)
from peakplan.cli.loading import chosen_names, study_of, workers_of
from peakplan.cli.output import show_progress, write_table


def register(commands: Commands) -> None:
    add_model_flags(add_study_command(commands, "check", _check))


def _check(arguments: Arguments) -> int:
    """list faults and transfers, and what resolving each would change"""
    study = study_of(arguments)
    names = chosen_names(study, arguments)
    for name in names:
        study.edited(name)  # refuses edits that cannot be applied
    review = review_fleet(study, workers_of(arguments), show_progress, names)
    write_table(review.table(), arguments.output)
    return 0
