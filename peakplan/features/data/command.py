"""The `read` and `substations` commands."""

from pathlib import Path

import pandas as pd

from forecasting.messages import Message
from forecasting.peaks.history import month_label
from forecasting.planning import (
    Study,
    dump_study,
    merge_substations,
    remove_substation,
    rename_substation,
)
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_study_command,
    pair,
)
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import tell, write_file, write_table


def register(commands: Commands) -> None:
    add_study_command(commands, "read", _read)
    parser = add_study_command(commands, "substations", _substations)
    add = parser.add_argument_group(
        "changes, made in this order; repeat any for several"
    ).add_argument
    for flag, metavar, text in (
        ("--rename", "OLD=NEW", "a newer file may use either name"),
        ("--merge", "NAME=INTO", "they are one site under two names"),
        ("--add", "NAME=INTO", "merge them by adding their loads"),
    ):
        add(flag, type=pair, action="append", default=[], metavar=metavar, help=text)
    for flag, text in (
        ("--closed", "keep its peaks, but do not plan it"),
        ("--reopen", "plan it again"),
        ("--remove", "take it out, with its transfers"),
    ):
        add(flag, dest=f"{flag[2:]}_names", action="append", default=[], metavar="NAME", help=text)
    parser.add_argument("--save-study", type=Path, metavar="FILE", help="write the changed study")


def _substations(arguments: Arguments) -> int:
    """list, rename, merge, close or remove substations"""
    before = study_of(arguments)
    study = _changed(before, arguments)
    names = chosen_names(study, arguments) if arguments.substation else study.originals
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    elif study != before:
        tell("notice: " + Message("Nothing was saved. Pass --save-study to keep these changes."))
    rows = (
        {
            "substation": name,
            "first": month_label(study.original(name).start),
            "last": month_label(study.original(name).end - 1),
            "closed": study.of(name).closed,
            "former_names": "; ".join((*study.of(name).former_names, *study.of(name).summed_names)),
        }
        for name in names
    )
    write_table(pd.DataFrame(rows), arguments.output)
    return 0


def _changed(study: Study, arguments: Arguments) -> Study:
    for name, new_name in arguments.rename:
        study = rename_substation(study, name, new_name)
    for pairs, add in ((arguments.merge, False), (arguments.add, True)):
        for name, into in pairs:
            study = merge_substations(study, name, into, add=add)
    for names, closed in ((arguments.closed_names, True), (arguments.reopen_names, False)):
        for name in names:
            study = study.assuming(name, closed=closed)
    for name in arguments.remove_names:
        study = remove_substation(study, name)
    return study


def _read(arguments: Arguments) -> int:
    """print the peaks as they were understood"""
    study = study_of(arguments)
    tables = [study.case(name).history.table() for name in chosen_names(study, arguments)]
    write_table(pd.concat(tables, ignore_index=True), arguments.output)
    return 0
