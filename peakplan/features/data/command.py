"""The `read` command."""

import pandas as pd

from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_study_command,
)
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import write_table


def register(commands: Commands) -> None:
    add_study_command(commands, "read", _read)


def _read(arguments: Arguments) -> int:
    """print the peaks as they were understood"""
    study = study_of(arguments)
    tables = [study.case(name).history.table() for name in chosen_names(study, arguments)]
    write_table(pd.concat(tables, ignore_index=True), arguments.output)
    return 0
