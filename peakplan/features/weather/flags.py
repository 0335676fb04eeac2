"""From --weather and --stations into a study."""

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.messages import Message
from forecasting.peaks.weather import Weather
from forecasting.planning import Study, read_stations, read_weather, weather_notices, with_weather
from peakplan.cli.arguments import WEATHER_OPTIONS, Arguments
from peakplan.cli.output import tell


def with_flags(study: Study, arguments: Arguments) -> Study:
    given = {option: getattr(arguments, f"weather_{option}") for option in WEATHER_OPTIONS}
    options = ReadOptions(**given)
    if not arguments.weather and (arguments.temperature_unit or options != ReadOptions()):
        raise InputError(Message("The flags for reading temperatures need --weather FILE."))
    if arguments.weather or arguments.stations:
        weather = arguments.weather and _read(arguments, options)
        study = with_weather(
            study, weather, arguments.stations and read_stations(arguments.stations)
        )
    for notice in weather_notices(study):
        tell(f"notice: {notice}")
    if arguments.weather and getattr(arguments, "method", None) not in (None, "gev-drift"):
        tell("notice: " + Message("Only the default method uses the temperatures."))
    return study


def _read(arguments: Arguments, options: ReadOptions) -> Weather:
    """The plain flags belong to the peaks' file."""
    try:
        unit = arguments.temperature_unit
        reading = read_weather(arguments.weather, options, temperature_unit=unit)
    except Ambiguous as doubt:
        if doubt.option not in WEATHER_OPTIONS:
            raise
        raise Ambiguous(doubt.question, f"weather_{doubt.option}", doubt.choices) from doubt
    except InputError as error:
        if not error.message.names_a_flag:
            raise
        hint = Message(
            "{problem} For this file, such flags begin with --weather-.", problem=error.message
        )
        raise InputError(hint) from error
    for notice in reading.notices:
        tell(f"notice: {notice}")
    return reading.weather
