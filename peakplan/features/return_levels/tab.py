"""The Forecast page's first tab: the return-level plot, and how to read it."""

from collections.abc import Sequence
from functools import lru_cache, partial

import streamlit as st

from forecasting.planning import Case
from forecasting.risk.return_periods import (
    POES,
    ReturnLevels,
    return_levels,
    usual_year,
    whole_years,
)
from peakplan.computing import results
from peakplan.features.return_levels.figures import return_level_plot
from peakplan.shell import session, show
from peakplan.wording.language import local, t, year_text


@lru_cache(maxsize=32)
def plotted(case: Case, year: int, basis: str, season: str) -> ReturnLevels:
    levels = results.levels_of(case, POES, basis, (year,))
    return return_levels(case, results.forecast_of(case), year, basis, season, levels)


def year_choice(case: Case, basis: str) -> int:
    forecast, first = results.forecast_of(case), case.settings.first_month
    years = whole_years(forecast) if basis == "month" else forecast.years.tolist()
    usual = usual_year(case, forecast)
    key = session.key(f"shown-year-{years[0]}-{years[-1]}-{usual}-{first}")
    label = partial(year_text, first_month=first)
    return int(st.selectbox(t("Year shown"), years, years.index(usual), label, key))


def draw(own: ReturnLevels, others: Sequence[ReturnLevels]) -> None:
    show.chart(return_level_plot(own, others), "returns", local(own.sentence()))
    with st.expander(t("How to read this chart")):
        st.markdown("\n".join(f"- {show.plain(note)}" for note in own.notes()))
        numbers = partial(own.table, all_curves=True)
        show.download_when_asked(t("Download the chart's numbers"), numbers, "return-levels")
