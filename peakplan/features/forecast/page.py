"""Forecast: the seasons, the trend and the model, beside the return levels that they give."""

from typing import Any

import pandas as pd
import streamlit as st

from forecasting import METHODS
from forecasting.intake.year_checks import season_warnings, year_warnings
from forecasting.planning import Case
from forecasting.risk.override.wording import attribution
from peakplan.computing import results
from peakplan.features.forecast.command import with_last_month
from peakplan.features.forecast.controls import View, view_controls
from peakplan.features.model import controls as model_controls
from peakplan.features.model import override
from peakplan.features.model import tab as fit
from peakplan.features.return_levels import tab as return_levels
from peakplan.features.seasons import controls as season_controls
from peakplan.features.seasons import proposal as season_proposal
from peakplan.figures import forecast as figures
from peakplan.figures.ten_years import lead_with_ten_years
from peakplan.shell import session, show, verdict
from peakplan.wording.language import t


def draw() -> None:
    """The controls come before any fit, so that a fit that fails can be put right."""
    season_proposal.ask_for_summer()
    top = st.container(key="answer")
    main, side = st.columns([5, 2])
    with side:
        year_slot = _assumptions()
    evidence, choices = st.container(), st.container()
    override.controls()
    with choices:
        view = view_controls()
    case, table = session.case(), st.container()
    with main, show.guard():
        labels = t("Return levels"), t("Fan chart"), t("Fit to the past"), t("Standard errors")
        tabs = returns, fan, past, errors = show.tabs("forecast", *labels)
        with st.spinner(t("Working…")):
            with year_slot:
                year = return_levels.year_choice(case, view.basis)
            own, *others = (
                return_levels.plotted(case.using(name), year, view.basis, view.season)
                for name in view.methods
            )
        with top:
            verdict.remind(case)
            show.verdict(own.sentence(), *attribution(case))
            show.data_alert(case)
        with next(tab for tab in tabs if tab.open):
            if returns.open:
                return_levels.draw(own, others)
            elif fan.open:
                _fan(case, view, year)
            elif past.open:
                fit.draw(case, year, evidence)
            else:
                _standard_errors(case, view, year)
        _warnings(case, view)
        with table:
            _table(case, view, technical=bool(errors.open))


def _assumptions() -> Any:
    """Returns the place for the year, which is below them so that a failed fit moves none."""
    season_controls.beside_chart()
    model_controls.trend_controls()
    model_controls.method_choice()
    year_slot = st.container()
    model_controls.rate_controls()
    model_controls.learning_switch()
    model_controls.option_controls(METHODS[session.study().settings.method])
    return year_slot


def _levels(
    case: Case, view: View, years: tuple[int, ...] | None = None
) -> dict[str, pd.DataFrame]:
    with st.spinner(t("Working…")):
        tables = {
            name: results.levels_of(case.using(name), view.poe, view.basis, years)
            for name in view.methods
        }
    return {name: table[table["season"] == view.season] for name, table in tables.items()}


def _fan(case: Case, view: View, year: int) -> None:
    season = "" if view.basis == "annual" else view.season
    forecast = results.unreviewed_forecast_of(case)
    figure = figures.fan(case.history, case.settings.first_month, _levels(case, view), season)
    figures.add_modelled(figure, forecast, view.basis, view.season)
    show.chart(lead_with_ten_years(figure, forecast, year), "fan", t("Fan chart"))


def _standard_errors(case: Case, view: View, year: int) -> None:
    poe = tuple(100 / period for period in figures.RETURN_PERIODS)
    curves = _levels(case, view._replace(poe=poe), (year,))
    if all(table["std_error"].isna().all() for table in curves.values()):
        show.note(t("This method gives no standard errors."))
        return
    figure = figures.standard_errors(curves, case.history.unit, case.settings.first_month)
    show.chart(figure, "errors", t("Standard errors"))
    show.note(*(t("Band: {name}.", name=table["band"].iloc[0]) for table in curves.values()))


def _warnings(case: Case, view: View) -> None:
    study = session.study()
    warnings: list[str] = list(results.forecast_of(case).warnings)
    for name in view.methods[1:]:
        warnings += [
            t("{method}: {warning}", method=METHODS[name].title, warning=warning)
            for warning in results.unreviewed_forecast_of(case.using(name)).warnings
            if warning not in warnings
        ]
    warnings += year_warnings(study) + season_warnings(study, by_season=view.basis != "annual")
    show.cautions(warnings, case)


def _table(case: Case, view: View, *, technical: bool) -> None:
    table = results.levels_of(case, view.poe, view.basis)
    if technical or table["std_error"].isna().all():
        show.note(t("Lower and upper end: {name}.", name=table["band"].iloc[0]))
    else:
        show.note(
            t("The lower and upper end are how far each level could be out, with 95% confidence.")
        )
    columns = ["year", *["season"] * (view.basis != "annual"), "poe", "peak"]
    columns += [*["std_error"] * technical, "lower", "upper"]
    full = with_last_month(table.assign(method=view.methods[0], basis=view.basis), case)
    show.table(table[columns], "forecast", case.history.unit, full=full)
