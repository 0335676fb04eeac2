"""The Forecast page's tab of how well the model fits the past."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from forecasting import METHODS
from forecasting.evaluation.residuals import residual_evidence
from forecasting.evaluation.selection import compare_trends, nested_tests
from forecasting.forecast import Evidence
from forecasting.methods.gev import fit_model
from forecasting.numerics.growth_curves import TRENDS
from forecasting.planning import Case
from peakplan.computing import results
from peakplan.features.model import figures
from peakplan.figures import history
from peakplan.figures.forecast import add_modelled
from peakplan.figures.ten_years import lead_with_ten_years
from peakplan.shell import show, widgets
from peakplan.wording.language import season_name, t
from peakplan.wording.numerals import p_value_text


def estimates(case: Case) -> None:
    model = fit_model(case.underlying, case.underlying_settings)
    text = t("Time is the year's index, 1 for the first. A positive shape means a heavy tail.")
    show.note(text)
    table = model.table()
    show.table(table.drop(columns="substation"), "estimates", full=table)
    with st.expander(t("Covariance matrices")):
        for index, fit in enumerate(model.fits, 1):
            st.markdown(show.plain(season_name(fit.season.name)))
            show.table(fit.named_covariance().reset_index(names="parameter"), f"covariance-{index}")


def trends(case: Case) -> None:
    show.note(t("These results are for the fixed-curve GEV, with your trend and seasons."))
    table = compare_trends(case.underlying, case.underlying_settings)
    tests = nested_tests(case.underlying, case.underlying_settings)
    if table["aic"].notna().any():
        text = t(
            "Best fit to the past: {trend}. A good fit is no proof of the future.",
            trend=TRENDS[table["trend"][0]],
        )
        st.markdown(" ".join(map(show.plain, [text, tests["verdict"].iloc[-1]])))
    show.table(table, "trends")
    show.table(tests, "likelihood-ratio-tests")


def residual_checks(case: Case) -> None:
    method = case.settings.method
    show.note(t("These results are for the selected method: {title}.", title=METHODS[method].title))
    if method not in results.GEV_METHODS:
        show.evidence(residual_evidence(results.forecast_of(case)), "residuals")
        return
    with st.spinner(t("Working…")):
        checks = results.diagnostics_of(case.underlying, case.underlying_settings, case.lessons)
    plots = {
        "pp": (t("PP plot"), figures.pp_plot),
        "qq": (t("QQ plot"), figures.qq_plot),
        "density": (t("Density"), figures.density_plot),
        "autocorrelation": (t("Autocorrelation"), figures.autocorrelation_plot),
    }
    cells = [*st.columns(2), *st.columns(2)]
    for cell, (name, (title, plot)) in zip(cells, plots.items(), strict=True):
        with cell:
            verdict = checks.verdicts[name]
            (st.success if verdict.passed else st.warning)(show.plain(verdict.text))
            show.chart(plot(checks, method), name, title)
            show.note(t("{title}, p-value {p}.", title=title, p=p_value_text(verdict.p_value, 2)))


def advanced(case: Case, tables: Sequence[Evidence]) -> None:
    panels: dict[str, Callable[[Case], None]] = {}
    if tables:
        panels[t("This method's fit")] = lambda _: show.evidence(tables, "fit")
    if case.history.periods:
        show.note(t("Residual checks and the fixed-curve GEV need monthly peaks."))
    else:
        panels[t("Residual checks")] = residual_checks
        panels[t("Fixed-curve estimates")] = estimates
        panels[t("Trends compared")] = trends
    for tab, panel in zip(show.tabs("model", *panels), panels.values(), strict=True):
        if tab.open:
            with tab, show.guard():
                panel(case)


def draw(case: Case, year: int, below: Any) -> None:
    """The statistics need the page's whole width, so they go `below`."""
    forecast = results.forecast_of(case)
    figure = add_modelled(history.fitted(forecast), forecast)
    show.chart(lead_with_ten_years(figure, forecast, year), "fitted", t("Fitted"))
    tables = forecast.evidence
    if METHODS[case.settings.method].learns:
        st.markdown(" ".join(show.plain(item.verdict) for item in tables if item.verdict))
        tables = tuple(replace(item, verdict=None) for item in tables)
    with below:
        if st.toggle(t("Advanced: how well the method fits"), **widgets.view("model-advanced")):
            advanced(case, tables)
