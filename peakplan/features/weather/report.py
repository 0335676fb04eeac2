"""What a report says of the weather."""

from collections.abc import Iterator

from forecasting import InputError
from forecasting.planning import Case, Study, explain_weather, weather_notices, weather_sentences
from peakplan.features.weather import figures, summary
from peakplan.figures import style
from peakplan.figures.history import load_axis
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t


def substation_weather(study: Study, case: Case) -> Iterator[Section]:
    """There is none in a study with no temperatures."""
    if study.weather is None and case.history.climate is None:
        return
    try:
        account = explain_weather(case)
    except InputError as error:
        yield Section(t("Weather"), [local(error.message)])
        return
    texts = [" ".join(map(local, weather_sentences(account))), local(summary.MEANING)]
    texts += [summary.describe_station(study, case.history.substation)] * bool(study.weather)
    years, unit = summary.shown_years(account), case.history.unit
    colours = {"peak": style.GREY, "corrected_peak": style.BLUE}
    yield Section(
        t("Weather"),
        texts + _unused(study),
        figures.corrected_peaks(account).update_layout(height=280),
        present(years, unit, first_month=account.first_month),
        charts=[Chart.of("line", t("Weather"), load_axis(unit), years, colours, dashed=["peak"])],
    )
    yield Section(t("Peak against temperature"), figure=figures.peak_against_temperature(account))


def fleet_weather(study: Study) -> Iterator[Section]:
    if study.weather:
        texts = [summary.describe_weather(study.weather), *map(local, weather_notices(study))]
        yield Section(t("Weather"), texts + _unused(study))


def _unused(study: Study) -> list[str]:
    return [local(summary.ONLY_DEFAULT)] * (study.settings.method != "gev-drift")


PARTS = Parts(
    of_substation=[
        Part(Chapter.HISTORY, lambda subject: substation_weather(subject.study, subject.case))
    ],
    of_fleet=[Part(Chapter.HISTORY, lambda subject: fleet_weather(subject.study))],
)
