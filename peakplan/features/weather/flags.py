"""From --weather and --stations into a study."""

from forecasting.intake.rereading import keeping_choices
from forecasting.messages import Message
from forecasting.planning import Study, read_stations, read_weather, weather_notices, with_weather
from peakplan.cli.arguments import STATION_FLAGS, WEATHER_FLAGS, Arguments
from peakplan.cli.output import tell


def with_flags(study: Study, arguments: Arguments) -> Study:
    weather = WEATHER_FLAGS.read(arguments, study, read_weather)
    stations = STATION_FLAGS.read(arguments, study, read_stations)
    if weather:
        WEATHER_FLAGS.tell(*weather.result.notices)
        study = keeping_choices(study, weather.choices)
    if stations:
        study = keeping_choices(study, stations.choices)
    if weather or stations:
        temperatures = weather.result.weather if weather else None
        study = with_weather(study, temperatures, stations.result if stations else None)
    for notice in weather_notices(study):
        tell(f"notice: {notice}")
    if arguments.weather and getattr(arguments, "method", None) not in (None, "gev-drift"):
        tell("notice: " + Message("Only the default method uses the temperatures."))
    return study
