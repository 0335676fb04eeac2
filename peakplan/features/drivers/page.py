"""Drivers: the peak as a regression on weather, population or the economy."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from forecasting import Forecast, InputError
from forecasting.drivers import evidence
from forecasting.drivers.projection import SCENARIOS
from forecasting.evaluation.comparison import score_table
from forecasting.evidence.diagnostics import ERROR_TESTS
from forecasting.fleet.track_record import hold_out
from forecasting.methods.drivers import choices_of, with_options
from forecasting.methods.gev import fit_model
from forecasting.peaks.history import year_label
from forecasting.planning import Case
from forecasting.risk.need import tested_through
from peakplan.computing import results
from peakplan.examples import peninsular_example, template
from peakplan.features.drivers import controls as driver_controls
from peakplan.features.drivers import figures
from peakplan.features.model import controls as model_controls
from peakplan.shell import navigation, session, show
from peakplan.shell.opening import open_with
from peakplan.tables.presenting import load_text
from peakplan.wording.language import local, t

SCORES = ["method", "mape", "annual_error", "pinball", "above_poe10", "skill", "folds"]


def explain() -> None:
    st.markdown(
        t(
            "This page needs columns such as temperature, population or GDP beside the monthly "
            "peaks. Rows without a peak give their future values."
        )
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        label = t("Open the peninsular example")
        st.button(label, type="primary", on_click=open_with, args=(peninsular_example,))
        show.download(t("Download template"), template("drivers"), "drivers", ".csv")
        navigation.link("data", t("Upload your own peaks"))


def controls(case: Case) -> None:
    with suppress(InputError):  # the forecast gives the reason, and the reset must stay in reach
        driver_controls.column_choice(case.history)
        driver_controls.option_choice("form")
        driver_controls.option_choice("scenario")
        model_controls.horizon_choice()
        with st.expander(t("Advanced")):
            for name in ("selection", "calendar", "zeros", "rows", "lags"):
                driver_controls.option_choice(name)
    driver_controls.reset_button()
    model_controls.use_button("drivers")


def drivers_used(forecast: Forecast) -> list[str]:
    tables = [item.table for item in forecast.evidence if item.title == evidence.FUTURE]
    return [name for table in tables for name in table[evidence.DRIVER]]


def verdict(forecasts: Mapping[str, Forecast], chosen: str) -> None:
    base = forecasts["base"]
    year = tested_through(base)
    peaks = {
        name: load_text(forecast.annual((50,), [year])[0, 0], base.history.unit)
        for name, forecast in forecasts.items()
    }
    used = ", ".join(drivers_used(base)) or t("None")
    show.verdict(
        t(
            "On these assumptions a typical peak is {peak} in {year}.",
            peak=peaks[chosen],
            year=year_label(year, base.settings.first_month),
        ),
        t("Low {low}, base {base}, high {high}.", **peaks),
        t("Drivers in use: {names}.", names=used),
    )


def tables(forecast: Forecast, name: str, *titles: str) -> None:
    show.evidence([item for item in forecast.evidence if item.title in titles], name)


def coefficients(forecast: Forecast) -> None:
    fit = (evidence.MODEL, evidence.COEFFICIENTS, evidence.ELASTICITIES, evidence.COLLINEARITY)
    tables(forecast, "coefficients", *fit, ERROR_TESTS)
    show.chart(figures.fitted(forecast), "fitted", t("Fitted"))


def against_each(forecast: Forecast) -> None:
    charts = [item for item in forecast.evidence if item.chart == "points"]
    for row in range(0, len(charts), 3):
        for at, (cell, item) in enumerate(zip(st.columns(3), charts[row:], strict=False), row):
            with cell:
                show.evidence([item], f"against-{at}")


def future(forecast: Forecast) -> None:
    names = filter(None, [*drivers_used(forecast), forecast.settings.growth.driver])
    driver_controls.future_controls(forecast.history, names)
    tables(forecast, "future", evidence.FUTURE, evidence.YEARLY_MEANS)


def peaks(forecasts: Mapping[str, Forecast]) -> None:
    poe_range = session.study().poe_range
    parts = [
        pd.DataFrame(
            forecast.annual((90, 50, 10), poe_range=poe_range), columns=["poe90", "poe50", "poe10"]
        ).assign(year=forecast.years, scenario=local(SCENARIOS[name]))
        for name, forecast in forecasts.items()
    ]
    table = pd.concat(parts).sort_values("year", kind="stable")
    columns = ["year", "scenario", "poe90", "poe50", "poe10"]
    show.table(table[columns], "scenarios", forecasts["base"].history.unit)


def backtest(case: Case, forecast: Forecast) -> None:
    seen = driver_controls.true_drivers_choice()
    test = partial(hold_out, session.study(), case.history.substation, true_drivers=seen)
    with st.spinner(t("Working…")):
        trial, plain = results.run_trials([test("drivers"), test("regression")])
    show.cautions(note for note in trial.notes if note not in forecast.warnings)
    if trial.result:
        scores = score_table([trial, plain])
        show.table(scores[["method", "annual_error", "above_poe10"]], "accuracy")
        years = trial.result.whole_years()[["year", "ahead", "actual", "poe90", "poe50", "poe10"]]
        show.table(years, "backtest", case.history.unit)
        with st.expander(t("Advanced")):
            show.table(scores[SCORES], "scores", case.history.unit)


def location(case: Case) -> None:
    driver_controls.location_choice(case.history)
    case = session.case().using("gev")
    if case.settings.growth.driver:
        show.note(t("With a linear trend, 'driver' is the change in the peak for one unit of it."))
        table = fit_model(case.history, case.settings).table()
        show.table(table.drop(columns="substation"), "estimates", full=table)
        show.cautions(results.forecast_of(case).warnings, case)


def details(case: Case, forecasts: Mapping[str, Forecast], chosen: str) -> None:
    forecast = forecasts[chosen]

    panels: dict[str, Callable[[], None]] = {
        t("Forecast"): lambda: peaks(forecasts),
        t("Peak against each driver"): lambda: against_each(forecast),
        t("Future drivers"): lambda: future(forecast),
        t("Past accuracy"): lambda: backtest(case, forecast),
        t("Advanced"): lambda: advanced(case, forecast),
    }
    open_panel("drivers", panels)


def advanced(case: Case, forecast: Forecast) -> None:
    def of(name: str, *titles: str) -> Callable[[], None]:
        return lambda: tables(forecast, name, *titles)

    panels: dict[str, Callable[[], None]] = {
        t("Correlations"): of("correlations", evidence.CORRELATIONS),
        t("Selection"): of("selection", evidence.SELECTION),
        t("Coefficients"): lambda: coefficients(forecast),
        t("Cointegration"): of("cointegration", evidence.COINTEGRATION, evidence.CORRECTION),
        t("GEV, fixed curve"): lambda: location(case),
    }
    open_panel("drivers-advanced", panels)


def open_panel(name: str, panels: Mapping[str, Callable[[], None]]) -> None:
    for tab, panel in zip(show.tabs(name, *panels), panels.values(), strict=True):
        if tab.open:
            with tab, show.guard():
                panel()


def draw() -> None:
    history = session.case().history if session.has_peaks() else None
    if history is None or history.periods or not history.drivers:
        show.needs_finer_data()
        explain()
        return
    top = st.container()
    main, side = st.columns([3, 1])
    with side:
        controls(session.case())
    case = session.case().using("drivers")
    chosen = choices_of(case.settings).scenario
    with top, st.spinner(t("Working…")):
        forecasts = {
            name: results.forecast_of(
                replace(case.for_variants, settings=with_options(case.settings, scenario=name))
            )
            for name in SCENARIOS
        }
    with top:
        verdict(forecasts, chosen)
        show.data_alert(case)
    with main:
        show.chart(figures.scenarios(forecasts, chosen), "drivers", t("Forecast"))
        show.note(
            t("Future lines are the typical annual peak. The band holds eight years in ten."),
            t(
                "That assumes that the load follows its drivers. It leaves out any growth that "
                "they do not explain."
            ),
        )
        show.cautions(forecasts[chosen].warnings, case)
    details(case, forecasts, chosen)
