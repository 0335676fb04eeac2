"""What a report says of the weather."""

from collections.abc import Iterator

import plotly.graph_objects as go

from forecasting import InputError
from forecasting.planning import Case, Study, explain_weather, weather_notices, weather_sentences
from peakplan import weather as words
from peakplan.figures import weather as figures
from peakplan.language import local, t
from peakplan.tables import Presented, present

Part = tuple[str, list[str], go.Figure | None, Presented | None]


def substation_weather(study: Study, case: Case) -> Iterator[Part]:
    """The fields of each section. There is none in a study with no temperatures."""
    if study.weather is None and case.history.climate is None:
        return
    try:
        account = explain_weather(case)
    except InputError as error:
        yield t("Weather"), [local(error.message)], None, None
        return
    texts = [" ".join(map(local, weather_sentences(account))), local(words.MEANING)]
    texts += [words.describe_station(study, case.history.substation)] * bool(study.weather)
    table = present(words.shown_years(account), case.history.unit, first_month=account.first_month)
    yield t("Weather"), texts + _unused(study), figures.corrected_peaks(account), table
    yield t("Peak against temperature"), [], figures.peak_against_temperature(account), None


def fleet_weather(study: Study) -> Iterator[Part]:
    if study.weather:
        texts = [words.describe_weather(study.weather), *map(local, weather_notices(study))]
        yield t("Weather"), texts + _unused(study), None, None


def _unused(study: Study) -> list[str]:
    return [local(words.ONLY_DEFAULT)] * (study.settings.method != "gev-drift")
