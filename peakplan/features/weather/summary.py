"""A study's weather in words and tables, for pages and reports alike."""

import pandas as pd

from forecasting.drift.explanation import WeatherAccount
from forecasting.messages import Message
from forecasting.peaks.weather import Weather
from forecasting.planning import Study
from peakplan.wording.descriptions import span_text
from peakplan.wording.language import t

ONLY_DEFAULT = Message("Only the default method uses the temperatures.")
MEANING = Message(
    "A year's peak in typical weather is the median of what it would have been in the weather of "
    "each year on record."
)
_CAUSES = {"heat": Message("Heat"), "cold": Message("Cold"), "": ""}


def describe_weather(weather: Weather) -> str:
    values = {"source": weather.source, "span": span_text(*weather.span)}
    if weather.stations[0].monthly:
        return t("{source}: monthly temperatures, {span}", **values)
    return t("{source}: daily temperatures, {span}", **values)


def describe_station(study: Study, name: str) -> str:
    """The weather as one substation has it."""
    if study.weather is None or name not in study.weather_columns:
        return t("No temperatures")
    column = study.weather_columns[name]
    return " · ".join(filter(None, (describe_weather(study.weather), column)))


def shown_years(account: WeatherAccount) -> pd.DataFrame:
    table = account.years()
    table["cause"] = pd.Series([_CAUSES[cause] for cause in table["cause"]], dtype=object)
    return table[["year", "peak", "corrected_peak", "one_in", "cause"]]
