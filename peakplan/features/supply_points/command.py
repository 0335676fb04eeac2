"""The command that checks each supply point against the sum of its substations."""

from functools import lru_cache

import pandas as pd

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import sum_of_substations
from forecasting.risk.forecast import forecast_case
from peakplan.cli.arguments import Arguments, Commands, add_model_flags, add_study_command
from peakplan.cli.batch import tell_notes
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import tell, write_table
from peakplan.features.end_uses.flags import add_end_use_flags


def register(commands: Commands) -> None:
    command = add_study_command(commands, "supply-points", _supply_points)
    add_end_use_flags(command)
    add_model_flags(command)


def _supply_points(arguments: Arguments) -> int:
    """print each supply point's POE50 beside the sum of its substations'"""
    study = study_of(arguments)
    if not study.supply_points:
        raise InputError(Message("There are no supply points. Pass --network FILE."))
    names = chosen_names(study, arguments)
    names = names if arguments.substation else [n for n in names if n in study.supply_points]
    tables, notes, forecast_of = [], [], lru_cache(maxsize=64)(forecast_case)
    for name in names:
        try:
            check, case = sum_of_substations(study, name, forecast_of=forecast_of), study.case(name)
        except InputError as error:
            tell(f"error: {name}: {error.message}")
            continue
        tables.append(check.table.assign(history=case.basis))
        notes += [(name, text) for text in (*case.basis_notes, *check.doubts)]
    tell_notes(notes)
    if tables:
        write_table(pd.concat(tables, ignore_index=True), arguments.output)
    return int(len(tables) < len(names))
