"""The Options page's tab of electric cars, heat pumps and rooftop solar."""

from typing import Any

import streamlit as st

from forecasting.planning import Case, end_use_effect
from peakplan.computing import results
from peakplan.features.end_uses import controls, figures
from peakplan.shell import session, show
from peakplan.wording.language import t, year_text


def end_use_tab() -> None:
    answer = st.container()
    controls.controls()
    case = session.case()
    if case.end_uses:
        _effect(case, answer)
    elif session.assumptions().end_uses_off:
        answer.info(t("Cars, heat pumps and solar are switched off here."))
    else:
        answer.markdown(
            t(
                "Enter the electric cars, heat pumps or rooftop solar that you expect. They are "
                "added to the peak day hour by hour, so every forecast and risk includes them."
            )
        )


def _effect(case: Case, answer: Any) -> None:
    with answer:
        effect = end_use_effect(case, results.forecast_of)
        st.markdown(" ".join(map(show.plain, effect.sentences())))
        day, uptake = st.columns(2)
        year = year_text(effect.forecast.years[effect.quoted], case.settings.first_month)
        with day:
            title = t("The peak day of {year}", year=year)
            if case.end_uses and case.end_uses.peak_days.estimate:
                title = t("The peak day of {year}, an estimate", year=year)
            show.heading(title)
            show.chart(figures.peak_day(effect), "peak-day", title)
        with uptake:
            show.heading(t("Uptake (dotted: what is added to the forecast)"))
            show.chart(figures.uptake(effect), "uptake", t("Uptake"))
    table = effect.table()
    columns = ["year", "end_use_load", "poe50_without", "poe50", "poe10", "peak_hour"]
    show.heading(t("Year by year"))
    show.table(table[[*columns, *effect.counts()]], "end-uses", case.history.unit, full=table)
