"""Forecast: future peaks at chosen probabilities, and return levels."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.forecast import BASES
from forecasting.history import year_label
from forecasting.planning import Case
from forecasting.planning.year_checks import season_warnings, year_warnings
from forecasting.settings import INTERVALS
from peakplan import results
from peakplan.columns import POE_HELP
from peakplan.figures import forecast as figures
from peakplan.language import local, season_name, t, year_text
from peakplan.tables import load_text
from peakplan.ui import fields, model_controls, session, show, widgets
from peakplan.ui.frame import run_page

POE_CHOICES = (99, 95, 90, 75, 50, 25, 20, 10, 5, 2, 1)


def basis_choice() -> str:
    """Nothing finer than the data is offered."""
    periods = session.case().history.periods
    if periods and not periods.seasons:
        show.note(t("These are annual peaks. Seasonal and monthly levels need monthly data."))
        return "annual"
    if periods:
        bases = {name: BASES[name] for name in ("annual", "season")}
        text = t("These are seasonal peaks. One month's level needs monthly data.")
        return widgets.choose(t("Basis"), bases, help=text, **widgets.view("seasonal-basis"))
    text = t("Plan on the annual peak. One month's level is passed far more often in a year.")
    return widgets.choose(t("Basis"), BASES, help=text, **widgets.view("basis"))


def controls() -> tuple[tuple[str, ...], str, str, tuple[float, ...]]:
    model_controls.method_choice()
    methods = model_controls.overlay_choice()
    model_controls.horizon_choice()
    poe = st.multiselect(
        "POE (%)", POE_CHOICES, (90, 50, 10), help=local(POE_HELP), **widgets.view("poe")
    )
    basis, settings, season = basis_choice(), session.case().settings, "all"
    if basis != "annual":
        names = {one.name: season_name(one.name) for one in settings.seasons}
        season = widgets.choose(t("Season"), names, key=session.key("shown-season"))
    if "gev" in methods:
        with st.expander(t("Advanced")):
            interval = fields.of_part("settings", "interval")
            widgets.choice(t("Intervals of the fixed curve"), interval, INTERVALS)
    return methods, basis, season, tuple(sorted(poe, reverse=True)) or (50,)


def headline(case: Case, basis: str, season: str, year: int) -> str:
    table = results.levels_of(case, (50, 10), basis, (year,))
    typical, high = (
        load_text(p, case.history.unit) for p in table["peak"][table["season"] == season]
    )
    subject = local(BASES[basis]) + ("" if basis == "annual" else f" ({season_name(season)})")
    values = {
        "subject": subject,
        "year": year_label(year, case.settings.first_month),
        "typical": typical,
        "high": high,
    }
    return t("{subject} in {year}: {typical} typically, {high} one time in ten.", **values)


def forecast() -> None:
    top = st.container()
    main, side = st.columns([3, 1])
    with side:
        methods, basis, season, poe = controls()
    case, unit = session.case(), session.case().history.unit
    first = case.settings.first_month

    def levels(
        at: tuple[float, ...], years: tuple[int, ...] | None = None
    ) -> dict[str, pd.DataFrame]:
        with st.spinner(t("Working…")):
            tables = {
                name: results.levels_of(case.using(name), at, basis, years) for name in methods
            }
        return {name: table[table["season"] == season] for name, table in tables.items()}

    with main:
        fans = levels(poe)
        years = [int(year) for year in fans[methods[0]]["year"].unique()]
        fan, returns, errors = show.tabs(
            "forecast", t("Fan chart"), t("Return levels"), t("Standard errors")
        )
    with top:
        show.verdict(headline(case, basis, season, years[-1]))
        show.data_alert(case)
    if fan.open:
        with fan:
            figure = figures.fan(case.history, first, fans, "" if basis == "annual" else season)
            show.chart(figure, "fan", t("Fan chart"))
            show.note(t("The band is the range of the future peak between the outer POE levels."))
    else:
        with returns if returns.open else errors:
            slot = st.container()
            usual = sorted({years[0], years[len(years) // 2], years[-1]})
            key = session.key(f"shown-years-{years[0]}-{years[-1]}-{first}")
            label = partial(year_text, first_month=first)
            chosen = st.multiselect(t("Years"), years, usual, label, key, max_selections=4) or usual
            curves = levels(tuple(100 / period for period in figures.RETURN_PERIODS), tuple(chosen))
        with slot:
            if returns.open:
                figure = figures.return_levels(curves, unit, first, monthly=basis == "month")
                show.chart(figure, "returns", t("Return levels"))
            else:
                figure = figures.standard_errors(curves, unit, first)
                show.chart(figure, "errors", t("Standard errors"))
            show.note(
                *(t("Band: {name}.", name=table["band"].iloc[0]) for table in curves.values())
            )
    warnings = [w for name in methods for w in results.forecast_of(case.using(name)).warnings]
    warnings += year_warnings(session.study())
    warnings += season_warnings(session.study(), by_season=True) if basis != "annual" else ()
    show.cautions(warnings, case)
    table = results.levels_of(case, poe, basis)
    show.note(t("Lower and upper end: {name}.", name=table["band"].iloc[0]))
    columns = [
        "year",
        *["season"] * (basis != "annual"),
        "poe",
        "peak",
        "std_error",
        "lower",
        "upper",
    ]
    show.table(table[columns], "forecast", unit, full=table.assign(method=methods[0], basis=basis))


run_page("forecast", forecast)
