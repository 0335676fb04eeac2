"""Temperatures on their way into a study, and out of it."""

from collections.abc import Mapping
from dataclasses import replace

from forecasting.inputs.options import listing
from forecasting.messages import Aside, InputError, Message
from forecasting.peaks.history import month_label
from forecasting.peaks.names import matches
from forecasting.peaks.weather import Weather
from forecasting.study.study import Study

_LATE_MONTHS = 3


def with_weather(
    study: Study, weather: Weather | None = None, stations: Mapping[str, str] | None = None
) -> Study:
    """Give a study temperatures, with which the default method corrects the history.

    Parameters
    ----------
    study : Study
        The study to add to. It is not changed.
    weather : Weather, optional
        From `read_weather`. The default is the study's own.
    stations : mapping of str to str, optional
        Each substation's station, from `read_stations`. The default is the study's own.

    Returns
    -------
    Study
        The study with those temperatures. `weather_notices` names any substation that has none.

    Raises
    ------
    InputError
        If no substation would have temperatures.
    """
    weather = weather or study.weather
    if weather is None:
        raise InputError(Message("A file of stations needs a file of temperatures too."))
    links = weather.links or (study.weather.links if study.weather else ())
    weather = replace(weather, links=links if stations is None else tuple(stations.items()))
    if not weather.assigned(tuple(study.originals)):
        raise InputError(
            Message(
                "The temperatures are of {columns}, and none of those is a substation or its "
                "station. Add a file with the columns substation and station{aside}.",
                columns=listing(weather.by_column, 4),
                aside=Aside("stations"),
            )
        )
    return replace(study, weather=weather)


def without_weather(study: Study) -> Study:
    return replace(study, weather=None, settings=replace(study.settings, warming=0.0))


def weather_notices(study: Study) -> tuple[Message, ...]:
    """Say which substations have no temperatures, or not those that may have been meant.

    Parameters
    ----------
    study : Study
        A study, usually from `with_weather`.

    Returns
    -------
    tuple of Message
        Empty if all is well, or if the study has no temperatures at all.
    """
    if (weather := study.weather) is None:
        return ()
    names, links = tuple(study.originals), dict(weather.links)
    assigned, notices = weather.assigned(names), []
    if without := [name for name in names if name not in assigned]:
        notices.append(
            Message(
                "These substations have no temperatures, so they are not corrected for weather: "
                "{names}.",
                names=listing(without, 30),
            )
        )
    wanted = list(dict.fromkeys(links[written] for written in matches(names, links).values()))
    found = matches(wanted, weather.by_column)
    if unknown := [station for station in wanted if station not in found]:
        notices.append(
            Message(
                "The file of temperatures lacks these stations: {names}. Check the spelling.",
                names=listing(unknown),
            )
        )
    lone = weather.columns[0][0] if len(weather.columns) == 1 else ""
    if lone and not found and not matches(names, [lone]):
        notices.append(
            Message("The temperatures of {name} are used for every substation.", name=lone)
        )
    last = weather.span[1]
    if any(study.originals[name].end > last + _LATE_MONTHS for name in assigned):
        notices.append(
            Message(
                "The temperatures end in {month}, so later peaks are uncorrected. Add newer ones.",
                month=month_label(last),
            )
        )
    return tuple(notices)
