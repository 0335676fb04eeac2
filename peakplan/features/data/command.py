"""Commands about the data: read, check and ratings."""

import pandas as pd

from forecasting.planning import ratings_template
from forecasting.review.fleet_review import review_fleet
from peakplan.cli.arguments import Arguments, Commands, add_model_flags, add_study_command
from peakplan.cli.loading import chosen_names, study_of, workers_of
from peakplan.cli.output import show_progress, write_table


def register(commands: Commands) -> None:
    add_study_command(commands, "read", _read)
    add_model_flags(add_study_command(commands, "check", _check))
    add_study_command(commands, "ratings", _ratings)


def _read(arguments: Arguments) -> int:
    """print the peaks as they were understood"""
    study = study_of(arguments)
    tables = [study.case(name).history.table() for name in chosen_names(study, arguments)]
    write_table(pd.concat(tables, ignore_index=True), arguments.output)
    return 0


def _check(arguments: Arguments) -> int:
    """list faults and transfers, and what resolving each would change"""
    study = study_of(arguments)
    names = chosen_names(study, arguments)
    for name in names:
        study.edited(name)  # refuses edits that cannot be applied
    review = review_fleet(study, workers_of(arguments), show_progress, names)
    write_table(review.table(), arguments.output)
    return 0


def _ratings(arguments: Arguments) -> int:
    """list the substations and any ratings, as a file to fill in for --ratings"""
    study = study_of(arguments)
    write_table(ratings_template(study, chosen_names(study, arguments)), arguments.output)
    return 0
