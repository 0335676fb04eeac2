"""The `ratings` command."""

from forecasting.planning import ratings_template
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_study_command,
)
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import write_table


def register(commands: Commands) -> None:
    add_study_command(commands, "ratings", _ratings)


def _ratings(arguments: Arguments) -> int:
    """list the substations and any ratings, as a file to fill in for --ratings"""
    study = study_of(arguments)
    write_table(ratings_template(study, chosen_names(study, arguments)), arguments.output)
    return 0
