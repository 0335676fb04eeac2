"""Forecast: future peaks at chosen probabilities, and return levels."""

from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from forecasting.distributions.swing import POE_RANGES, range_note
from forecasting.forecast import BASES
from forecasting.intake.year_checks import season_warnings, year_warnings
from forecasting.peaks.history import year_label
from forecasting.planning import Case
from forecasting.risk.override.wording import attribution
from forecasting.risk.return_periods import (
    POES,
    ReturnLevels,
    return_levels,
    usual_year,
    whole_years,
)
from forecasting.settings import INTERVALS
from peakplan.computing import results
from peakplan.features.forecast.command import with_last_month
from peakplan.features.model import controls as model_controls
from peakplan.features.model import override
from peakplan.features.return_levels.figures import return_level_plot
from peakplan.figures import forecast as figures
from peakplan.shell import fields, session, show, verdict, widgets
from peakplan.tables.columns import POE_HELP
from peakplan.tables.exports import csv_bytes
from peakplan.tables.presenting import load_text
from peakplan.wording.language import local, season_name, t, year_text

POE_CHOICES = (99, 95, 90, 75, 50, 25, 20, 10, 5, 2, 1)


class View(NamedTuple):
    methods: tuple[str, ...]
    basis: str
    season: str
    poe: tuple[float, ...]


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


def range_choice() -> None:
    text = t(
        "Many utilities publish POE10 as a harsh year on the central forecast, which is the swing "
        "alone. The choice holds for every table and chart. Risk, decisions and money always "
        "allow for everything."
    )
    widgets.choice(
        t("Range of POE levels"), fields.of_study("poe_range"), POE_RANGES, st.radio, help=text
    )


def controls() -> View:
    model_controls.method_choice()
    methods = model_controls.overlay_choice()
    model_controls.horizon_choice()
    poe = st.multiselect(
        "POE (%)", POE_CHOICES, (90, 50, 10), help=local(POE_HELP), **widgets.view("poe")
    )
    range_choice()
    basis, settings, season = basis_choice(), session.case().settings, "all"
    if basis != "annual":
        names = {season.name: season_name(season.name) for season in settings.seasons}
        season = widgets.choose(t("Season"), names, key=session.key("shown-season"))
    if "gev" in methods:
        with st.expander(t("Advanced")):
            interval = fields.of_part("settings", "interval")
            widgets.choice(t("Intervals of the fixed curve"), interval, INTERVALS)
    return View(methods, basis, season, tuple(sorted(poe, reverse=True)) or (50,))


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
    if case.poe_range == "swing":
        return t(
            "{subject} in {year}: {typical} typically, {high} one time in ten "
            "from the swing alone.",
            **values,
        )
    return t("{subject} in {year}: {typical} typically, {high} one time in ten.", **values)


def levels_in(
    case: Case, view: View, years: tuple[int, ...] | None = None
) -> dict[str, pd.DataFrame]:
    with st.spinner(t("Working…")):
        tables = {
            name: results.levels_of(case.using(name), view.poe, view.basis, years)
            for name in view.methods
        }
    return {name: table[table["season"] == view.season] for name, table in tables.items()}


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


def return_level_tab(case: Case, view: View, year: int) -> None:
    with st.spinner(t("Working…")):
        own, *others = (
            plotted(case.using(name), year, view.basis, view.season) for name in view.methods
        )
    st.markdown(show.plain(own.sentence()))
    show.chart(return_level_plot(own, others), "returns", local(own.sentence()))
    show.note(*own.notes())
    label = t("Download the chart's numbers")
    show.download(
        label, csv_bytes(show.with_months(own.table())), "return-levels", ".csv", type="tertiary"
    )


def fan_tab(case: Case, view: View) -> None:
    season = "" if view.basis == "annual" else view.season
    figure = figures.fan(case.history, case.settings.first_month, levels_in(case, view), season)
    figures.add_modelled(figure, results.unreviewed_forecast_of(case), view.basis, view.season)
    show.chart(figure, "fan", t("Fan chart"))
    show.note(t("The band lies between the outer POE levels."), range_note(case.poe_range))


def errors_tab(case: Case, view: View, year: int) -> None:
    poe = tuple(100 / period for period in figures.RETURN_PERIODS)
    curves = levels_in(case, view._replace(poe=poe), (year,))
    if all(table["std_error"].isna().all() for table in curves.values()):
        show.note(t("This method gives no standard errors."))
        return
    figure = figures.standard_errors(curves, case.history.unit, case.settings.first_month)
    show.chart(figure, "errors", t("Standard errors"))
    show.note(*(t("Band: {name}.", name=table["band"].iloc[0]) for table in curves.values()))


def about_ends(table: pd.DataFrame, *, technical: bool) -> str:
    if technical or table["std_error"].isna().all():
        return t("Lower and upper end: {name}.", name=table["band"].iloc[0])
    return t("The lower and upper end are how far each level could be out, with 95% confidence.")


def draw() -> None:
    top = st.container()
    main, side = st.columns([3, 1])
    with side:
        year_slot = st.container()
        view = controls()
    override.controls()
    case, (methods, basis, season, poe) = session.case(), view
    with top:
        with st.spinner(t("Working…")):
            last = int(results.forecast_of(case).years[-1])
        if case.ratings:
            verdict.draw(results.assessment_of(case))
        else:
            show.verdict(headline(case, basis, season, last), *attribution(case))
        show.data_alert(case)
    with main:
        returns, fan, errors = show.tabs(
            "forecast", t("Return levels"), t("Fan chart"), t("Advanced")
        )
    if fan.open:
        with fan:
            if case.ratings:
                st.markdown(show.plain(headline(case, basis, season, last)))
            fan_tab(case, view)
    else:
        with year_slot:
            year = year_choice(case, basis)
        with errors if errors.open else returns:
            (errors_tab if errors.open else return_level_tab)(case, view, year)
    warnings = [w for name in methods for w in results.forecast_of(case.using(name)).warnings]
    warnings += year_warnings(session.study())
    warnings += season_warnings(session.study(), by_season=True) if basis != "annual" else ()
    show.cautions(warnings, case)
    table = results.levels_of(case, poe, basis)
    show.note(about_ends(table, technical=bool(errors.open)))
    columns = ["year", *["season"] * (basis != "annual"), "poe", "peak"]
    columns += [*["std_error"] * bool(errors.open), "lower", "upper"]
    full = with_last_month(table.assign(method=methods[0], basis=basis), case)
    show.table(table[columns], "forecast", case.history.unit, full=full)
