"""The command that prints the history as corrected for weather."""

from functools import partial

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import Case, explain_weather, weather_sentences
from peakplan.cli.arguments import Arguments, Commands, add_model_flags, add_study_command
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import study_of


def register(commands: Commands) -> None:
    weather = add_study_command(commands, "weather", _weather)
    weather.add_argument("--basis", choices=("annual", "month"), default="annual")
    add_model_flags(weather, method=False)


def _weather(arguments: Arguments) -> int:
    """print the recorded peaks beside those of typical weather"""
    study = study_of(arguments)
    if study.weather is None:
        raise InputError(Message("There are no temperatures. Pass --weather FILE."))
    return run_job(partial(_corrected, basis=arguments.basis), study, arguments, 0.01)


def _corrected(case: Case, basis: str) -> TableAndNotes:
    account = explain_weather(case)
    return account.years() if basis == "annual" else account.months(), weather_sentences(account)
