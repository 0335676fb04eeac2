"""Model: the method, growth and seasons, and whether they fit."""

from collections.abc import Callable

import streamlit as st

from forecasting import METHODS
from forecasting.curves import TRENDS
from forecasting.evaluation.selection import compare_trends, nested_tests
from forecasting.history import year_label
from forecasting.methods.gev import fit_model
from forecasting.planning import Case
from peakplan import results
from peakplan.figures import diagnostics, history
from peakplan.language import season_name, t
from peakplan.tables import load_text
from peakplan.ui import model_controls, session, show
from peakplan.ui.frame import run_page


def estimates(case: Case) -> None:
    model = fit_model(case.history, case.settings)
    text = t("Time is the year's index, 1 for the first. A positive shape means a heavy tail.")
    show.note(text)
    table = model.table()
    show.table(table.drop(columns="substation"), "estimates", full=table)
    with st.expander(t("Covariance matrices")):
        for index, fit in enumerate(model.fits, 1):
            st.markdown(show.plain(season_name(fit.season.name)))
            show.table(fit.named_covariance().reset_index(names="parameter"), f"covariance-{index}")


def trends(case: Case) -> None:
    table = compare_trends(case.history, case.settings)
    if table["aic"].notna().any():
        best = TRENDS[table["trend"][0]]
        st.markdown(
            t(
                "Best fit to the past, by AIC: {trend}. A good fit is no proof of the future.",
                trend=best,
            )
        )
    show.table(table, "trends")
    show.table(nested_tests(case.history, case.settings), "likelihood-ratio-tests")


def residual_checks(case: Case) -> None:
    checks = results.diagnostics_of(case.history, case.settings)
    plots = {
        "pp": (t("PP plot"), diagnostics.pp_plot),
        "qq": (t("QQ plot"), diagnostics.qq_plot),
        "density": (t("Density"), diagnostics.density_plot),
        "autocorrelation": (t("Autocorrelation"), diagnostics.autocorrelation_plot),
    }
    for cell, (name, (title, plot)) in zip(
        [*st.columns(2), *st.columns(2)], plots.items(), strict=True
    ):
        with cell:
            verdict = checks.verdicts[name]
            text = t(
                "{title}: {verdict} (p = {p:.2f})",
                title=title,
                verdict=verdict.text,
                p=verdict.p_value,
            )
            (st.success if verdict.passed else st.warning)(show.plain(text))
            show.chart(plot(checks), name, title)


def model() -> None:
    top = st.container()
    main, side = st.columns([3, 1])
    with side:
        model_controls.method_choice()
        model_controls.growth_controls()
        model_controls.option_controls(METHODS[session.study().settings.method])
    with st.expander(t("Seasons and planning year")):
        model_controls.season_controls()
    case = session.case()
    with st.spinner(t("Working…")):
        forecast = results.forecast_of(case)
    with top:
        peak = load_text(forecast.annual((50,))[-1, 0], case.history.unit)
        year = year_label(forecast.years[-1])
        show.verdict(
            t("On these assumptions a typical peak is {peak} in {year}.", peak=peak, year=year)
        )
        show.data_alert(case)
    with main:
        show.chart(history.fitted(forecast), "fitted", t("Fitted"))
        show.cautions(forecast.warnings, case)
    panels: dict[str, Callable[[Case], None]] = {
        t("Fixed-curve estimates"): estimates,
        t("Trends compared"): trends,
        t("Residual checks"): residual_checks,
    }
    if forecast.evidence:
        panels = {
            t("This method's fit"): lambda _: show.evidence(forecast.evidence, "fit"),
            **panels,
        }
    for tab, panel in zip(show.tabs("model", *panels), panels.values(), strict=True):
        if tab.open:
            with tab, show.guard():
                if panel in (trends, residual_checks):
                    show.note(t("These are of the fixed-curve GEV, with your trend and seasons."))
                panel(case)


run_page("model", model)
