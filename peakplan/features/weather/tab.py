"""The Data page's Weather tab: the temperatures, and what they explain."""

from dataclasses import replace

import streamlit as st

from forecasting import InputError
from forecasting.intake.weather import without_weather
from forecasting.planning import Case, Study, explain_weather, weather_notices, weather_sentences
from peakplan.features.weather import figures, new_weather, summary
from peakplan.shell import session, show, widgets
from peakplan.shell.binding import bind
from peakplan.tables.exports import csv_bytes
from peakplan.wording.language import t


def tab(case: Case) -> None:
    study = session.study()
    if study.weather is None and case.history.climate is None:
        show.note(
            t("With temperatures, the history is corrected for hot and cold years."),
            t(
                "Give the dates, and one column of temperatures for the whole fleet, for each "
                "substation or for each weather station."
            ),
        )
        new_weather.intake()
        return
    _explanation(case)
    show.note(*[summary.ONLY_DEFAULT] * (case.settings.method != "gev-drift"))
    show.cautions(weather_notices(study))
    _controls(study, case.history.substation)
    with st.expander(t("Other temperatures or stations"), key="other-weather"):
        new_weather.intake()


def _explanation(case: Case) -> None:
    try:
        account = explain_weather(case)
    except InputError as error:
        st.info(show.plain(error.message))
        return
    first, *others = weather_sentences(account)
    st.markdown(" ".join([f"**{show.plain(first)}**", *map(show.plain, others)]))
    left, right = st.columns(2)
    with left:
        show.chart(figures.corrected_peaks(account), "corrected", t("Weather-corrected peaks"))
    with right:
        figure = figures.peak_against_temperature(account)
        show.chart(figure, "temperature", t("Peak against temperature"))
    with st.expander(t("Weather-corrected peaks")):
        show.note(summary.MEANING)
        years, unit = summary.shown_years(account), case.history.unit
        show.table(years, "corrected-years", unit, full=account.years())
        months = csv_bytes(account.months())
        show.download(t("Download by month"), months, "corrected-months", ".csv", type="tertiary")


def _remove() -> None:
    session.apply(without_weather)


def _controls(study: Study, name: str) -> None:
    def warmed(study: Study, rate: float) -> Study:
        return replace(study, settings=replace(study.settings, warming=rate))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.number(
            t("Warming (°C a decade)"),
            bind("warming", study.settings.warming, warmed, fleet_wide=True),
            -2,
            2,
            step=0.1,
            width=200,
            help=t("Shifts the weather of every future year, from the end of the data."),
        )
        if study.weather:
            st.button(t("Remove the temperatures"), on_click=_remove)
            show.note(summary.describe_station(study, name))
