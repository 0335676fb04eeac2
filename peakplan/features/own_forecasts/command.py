"""The command that sets the utility's own forecast beside ours."""

from pathlib import Path

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.messages import Message
from forecasting.planning import Study, contests, dump_study, system_check, with_own_forecasts
from peakplan.cli.arguments import Arguments, Commands, add_model_flags, add_study_command, positive
from peakplan.cli.batch import finish
from peakplan.cli.loading import chosen_names, study_of
from peakplan.cli.output import tell, write_file, write_table


def register(commands: Commands) -> None:
    parser = add_study_command(commands, "own-forecast", _own_forecast)
    add = parser.add_argument
    add("--forecast", type=Path, metavar="FILE", help="needed unless the study has one")
    add("--forecast-decimal", choices=("point", "comma"))
    add("--made", type=positive, metavar="YEAR", help="the last planning year that it knew")
    add("--data-to", metavar="MONTH", default="", help="the last month that it knew, as 2021-04")
    add("--system", action="store_true", help="check the fleet's total against the system's")
    add("--save-study", type=Path, metavar="FILE", help="also write a study file")
    add_model_flags(parser)


def _own_forecast(arguments: Arguments) -> int:
    """score the utility's own forecast beside ours"""
    study = study_of(arguments)
    if arguments.forecast:
        options = ReadOptions(decimal=arguments.forecast_decimal)
        try:
            study, notices = with_own_forecasts(
                study, arguments.forecast, arguments.made, options, arguments.data_to
            )
        except Ambiguous as doubt:  # the plain flags belong to the peaks' file
            raise Ambiguous(doubt.question, f"forecast_{doubt.option}", doubt.choices) from doubt
        for notice in notices:
            tell(f"notice: {notice}")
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
