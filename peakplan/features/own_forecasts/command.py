"""The command that sets the utility's own forecast beside ours."""

from pathlib import Path

from forecasting import InputError, ReadOptions
from forecasting.inputs.own_forecasts import OWN_FORECASTS
from forecasting.intake.rereading import keeping_choices
from forecasting.messages import Message
from forecasting.planning import Study, contests, dump_study, system_check, with_own_forecasts
from peakplan.cli.arguments import Arguments, Commands, add_model_flags, add_study_command, positive
from peakplan.cli.batch import finish
from peakplan.cli.file_flags import FileFlags
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import tell, write_file, write_table

_FLAGS = FileFlags("forecast", OWN_FORECASTS)


def register(commands: Commands) -> None:
    parser = add_study_command(commands, "own-forecast", _own_forecast)
    add = parser.add_argument
    add("--forecast", type=Path, metavar="FILE", help="needed unless the study has one")
    _FLAGS.add_to(add)
    add("--made", type=positive, metavar="YEAR", help="the last planning year that it knew")
    add("--data-to", metavar="MONTH", default="", help="the last month that it knew, as 2021-04")
    add("--system", action="store_true", help="check the fleet's total against the system's")
    add("--save-study", type=Path, metavar="FILE", help="also write a study file")
    add_model_flags(parser)


def _own_forecast(arguments: Arguments) -> int:
    """score the utility's own forecast beside ours"""
    study = study_of(arguments)

    def read(path: Path, options: ReadOptions) -> tuple[Study, tuple[Message, ...]]:
        return with_own_forecasts(study, path, arguments.made, options, arguments.data_to)

    if reread := _FLAGS.read(arguments, study, read):
        _FLAGS.tell(*reread.result[1])
        study = keeping_choices(reread.result[0], reread.choices)
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    if not arguments.system:
        return _of_substations(study, arguments)
    if (check := system_check(study)) is None:
        raise InputError(Message("There is no system forecast. Name its rows System."))
    tell(" ".join(check.sentences()))
    write_table(check.table, arguments.output)
    return 0


def _of_substations(study: Study, arguments: Arguments) -> int:
    found, failures = [], []
    for name in chosen_names(study, arguments):
        try:
            found += contests(study, name)
        except InputError as error:
            failures.append((name, error))
    if not (found or failures):
        raise InputError(Message("No substation has a forecast. Pass --forecast, or --system."))
    notes = [(contest.own.substation, " ".join(contest.sentences())) for contest in found]
    return finish([contest.table for contest in found], notes, failures, arguments)
