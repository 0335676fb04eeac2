"""The `connect` and `loads` commands."""

import argparse
from pathlib import Path

from forecasting import InputError
from forecasting.inputs.reading.cells.dates import parse_year
from forecasting.messages import Message
from forecasting.planning import assess_connection, dump_study, load_register
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_criterion_flags,
    add_model_flags,
    add_study_command,
    finite,
)
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import tell, write_file, write_table
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.features.ratings.energy_flags import add_energy_flags
from peakplan.features.ratings.flags import add_ratings_flags, rated_study


def register(commands: Commands) -> None:
    connect = add_study_command(commands, "connect", _connect)
    add = connect.add_argument_group(
        "the new load", "It is at the first --substation. Any others are its alternatives."
    ).add_argument
    add("--size", type=finite, required=True, help="at the peak, in the unit of the peaks")
    add("--from", dest="from_year", type=_year, metavar="YEAR", help="the planning year (this one)")
    add("--until", type=_year, metavar="YEAR", help="the last in which it must fit (the tenth)")
    add("--report", type=Path, metavar="FILE", help="also write the answer as one HTML page")
    add_ratings_flags(connect)
    add_energy_flags(connect)
    add_criterion_flags(connect)
    add_end_use_flags(connect)
    add_model_flags(connect)
    loads = add_study_command(commands, "loads", _loads)
    loads.add_argument("--save-study", type=Path, metavar="FILE", help="also write a study file")


def _year(text: str) -> int:
    year, kind = parse_year(text)
    if kind not in ("plain", "span"):
        raise argparse.ArgumentTypeError(f"'{text}' is not a year like 2027 or 2027/28")
    return year


def _connect(arguments: Arguments) -> int:
    """say whether a new load fits at a substation, above it and nearby"""
    study = rated_study(arguments)
    if not arguments.substation and len(study.histories) > 1:
        raise InputError(Message("Say where the load would connect, with --substation NAME."))
    name, *others = arguments.substation or study.originals
    asked = arguments.size, arguments.from_year, arguments.until
    connection = assess_connection(study, name, *asked, alternatives=others or None)
    for note in connection.notes():
        tell(f"note: {note}")
    tell(" ".join(connection.sentences()))
    if arguments.report:
        from peakplan.features.connections.summary import answer_page

        write_file(answer_page(connection), arguments.report)
    write_table(connection.table(), arguments.output)
    return 1 if connection.room.unknown else 0


def _loads(arguments: Arguments) -> int:
    """print the register of loads"""
    study = study_of(arguments)
    table = load_register(study)
    if arguments.substation:
        table = table[table["substation"].isin(chosen_names(study, arguments))]
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    write_table(table, arguments.output)
    return 0
