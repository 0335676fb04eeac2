"""Small areas: where load will grow, and what each substation's area holds when built up."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from forecasting import InputError
from forecasting.spatial import AreaForecast, new_substations, summary
from forecasting.spatial.forecast import BAND
from forecasting.spatial.relief import COLUMNS as RELIEF_COLUMNS
from forecasting.spatial.relief import relief_verdict
from forecasting.spatial.settings import LAWS, SCENARIOS, TECHNIQUES
from peakplan.features.areas import controls, figures
from peakplan.shell import show, supplement, views, widgets
from peakplan.tables.presenting import load_text
from peakplan.wording.language import t

CELL_ROWS = 300


def verdict(forecast: AreaForecast, year: int, scenario: str, relief: pd.DataFrame) -> None:
    unit = forecast.cells.unit
    peaks = {name: load_text(forecast.total_peak(year, name), unit) for name in SCENARIOS}
    sentences = [
        summary.capacity_verdict(forecast, scenario),
        relief_verdict(relief),
        summary.high_verdict(forecast) if scenario != "high" else None,
        t("All cells together peak at {peak} in {year}.", peak=peaks[scenario], year=year),
        t("Low {low}, base {base}, high {high}.", **peaks),
        t("Synthetic data.") if controls.inputs().synthetic else None,
    ]
    show.verdict(*filter(None, sentences))


def service_areas(forecast: AreaForecast, year: int, scenario: str) -> None:
    columns = "substation year peak low high saturation capacity first_year_over offset_km"
    table = summary.area_table(forecast, year, scenario)
    controls.table(table, columns, "service-areas", forecast.cells.unit)


def relief_of(forecast: AreaForecast, scenario: str) -> pd.DataFrame:
    return supplement.worked_out("relief", new_substations, forecast, scenario)


def proposals(forecast: AreaForecast, _: int, scenario: str) -> None:
    if (table := relief_of(forecast, scenario)).empty:
        show.note(t("A substation is proposed where a service area outgrows its capacity."))
        return
    controls.table(table, " ".join(RELIEF_COLUMNS), "new-substations", forecast.cells.unit)
    show.note(
        t(
            "Each new substation takes the cells that are nearer to it. Peaks are those of the "
            "last year."
        )
    )


def ceiling(forecast: AreaForecast, _: int, scenario: str) -> None:
    main, side = st.columns([2, 1])
    unit, names = forecast.cells.unit, dict(enumerate(forecast.areas.names))
    with side:
        at = widgets.choice(t("Service area"), views.choice("areas-area", names), names)
        load = forecast.area_peaks(None, scenario)[at]
        st.markdown(t("With all planned land built: {load}.", load=load_text(load, unit)))
        with show.guard():
            controls.ceiling_controls(forecast.areas.sites[at], load, unit)
    with main:
        table = summary.yearly_table(forecast, scenario)
        figure = figures.area_growth(table[table["substation"] == names[at]], unit)
        show.chart(figure, "area-growth", t("Forecast"), first_month=1)


def classes(forecast: AreaForecast, year: int, scenario: str) -> None:
    columns = "class area_ha planned_ha demand_index usage_growth customers saturation_factor peak"
    table = summary.class_table(forecast, year, scenario)
    controls.table(table, columns, "classes", forecast.cells.unit)
    show.chart(figures.peak_day(forecast, year, scenario), "peak-day", t("Load"))


def cells(forecast: AreaForecast, year: int, scenario: str) -> None:
    columns = "cell substation year peak low high saturation customers saturation_factor"
    table = summary.cell_table(forecast, year, scenario).sort_values("peak", ascending=False)
    controls.table(table, columns, "cells-forecast", forecast.cells.unit, CELL_ROWS)
    if len(table) > CELL_ROWS:
        show.note(
            t(
                "These are the {count} cells with the highest load. The download has them all.",
                count=CELL_ROWS,
            )
        )


def backtest(errors: pd.DataFrame) -> None:
    if not errors.empty:
        names = TECHNIQUES | LAWS | {"none": t("No growth")}
        named = errors.assign(**{c: errors[c].map(names.get) for c in ("technique", "law")})
        columns = "technique law cell_error area_error total_error areas_in_range"
        controls.table(named, columns, "area-errors", "")


def details(forecast: AreaForecast, errors: pd.DataFrame, year: int, scenario: str) -> None:
    panels: dict[str, Callable[[AreaForecast, int, str], None]] = {
        t("Service areas"): service_areas,
        t("New substations"): proposals,
        t("Growth and ceiling"): ceiling,
        t("Poles and roads"): lambda *_: controls.pull_controls(),
        t("Classes"): classes,
        t("Cells"): cells,
    }
    *tabs, held_out = show.tabs("areas", *panels, t("Past accuracy"))
    for tab, panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                panel(forecast, year, scenario)
    if held_out.open:
        with held_out:
            backtest(errors)
            show.note(summary.error_verdict(forecast, errors))


def draw() -> None:
    problems, top, results = st.container(), st.container(), st.container()
    with problems:
        controls.questions()
    loaded = controls.inputs().cells
    with st.expander(t("Files and example"), expanded=not loaded or controls.has_failed_file()):
        controls.sources()
    if loaded is None:
        with top:
            show.verdict(t("Load a grid of cells to see where the load will grow."))
        return
    with results:
        main, side = st.columns([3, 1])
        view = side.container()
        with side:
            controls.settings_controls()
        try:
            with top:
                if controls.has_failed_file():
                    show.note(t("The data below are those that were already loaded."))
                forecast, errors = controls.result()
        except InputError:
            controls.pull_controls()  # a pole or a road may be the cause
            raise
        with view:
            year = controls.year_choice(forecast.years)
            bound = views.choice("areas-scenario", SCENARIOS, "base")
            scenario = widgets.choice(t("Scenario"), bound, SCENARIOS)
        with top:
            verdict(forecast, year, scenario, relief := relief_of(forecast, scenario))
        with main:
            figure = figures.load_map(forecast, year, scenario, relief)
            show.chart(figure, "areas", t("Load density"))
            show.note(BAND, summary.error_verdict(forecast, errors))
        show.cautions([*controls.notices(), *forecast.cells.notices, *forecast.warnings])
        details(forecast, errors, year, scenario)
