"""Hourly curve: next month's typical day, and how the year's load is spread."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from babel.dates import get_day_names

from forecasting.shortterm.hourly import factors, spread
from forecasting.shortterm.hourly.checks import residual_checks
from forecasting.shortterm.hourly.choices import METHODS, Choices
from forecasting.shortterm.hourly.day_types import DAY_TYPES
from forecasting.shortterm.hourly.duration import duration_table
from forecasting.shortterm.hourly.outlook import BAND_NAMES, SPLINE_METHODS, Outlook, outlooks
from forecasting.shortterm.hourly.readings import HourlyLoad
from peakplan.computing import background
from peakplan.features.hourly import controls, figures
from peakplan.shell import show, supplement
from peakplan.tables.exports import csv_bytes
from peakplan.tables.presenting import load_decimals, load_text, with_unit
from peakplan.wording.language import date_text, language, local, month_text, percent, t


def headed(table: pd.DataFrame, unit: str) -> pd.DataFrame:
    """With headings for the columns that only this page has."""
    loads = {"load": t("Demand"), "mean": t("Mean"), "at_coincident_peak": t("At the joint peak")}
    others = {
        "hour": t("Hour starting"),
        "hours": t("Hours"),
        "months": t("Months"),
        "mape": t("Mean error (%)"),
        "statistic": t("Statistic"),
        "load_factor": t("Load factor"),
        "contribution_factor": t("Share of own peak"),
    }
    digits = {name: load_decimals(table[name]) for name in loads if name in table}
    rounded = table.round(digits | {"mape": 1, "load_factor": 2, "contribution_factor": 2})
    return rounded.rename(columns={n: with_unit(text, unit) for n, text in loads.items()} | others)


def verdict(outlook: Outlook, load: HourlyLoad) -> None:
    hour, own = outlook.peak_hour, outlook.own_score
    lower, upper = (load_text(end, load.unit) for end in outlook.curve.bands[outlook.band][:, hour])
    answer = t(
        "{day}, {month}: a typical peak of {peak} at {hour:02d}:00.",
        day=DAY_TYPES[outlook.day_type],
        month=month_text(outlook.month_number),
        peak=load_text(outlook.curve.loads[hour], load.unit),
        hour=hour,
    )
    band = t("{band}: {lower} to {upper}.", band=BAND_NAMES[outlook.band], lower=lower, upper=upper)
    tested = t("There are too few months to test on.")
    if own is not None:
        tested = t(
            "Tried on past months, it was out by {mape:.1f}% and the band held {share}.",
            mape=own.mape,
            share=percent(own.coverage),
        )
    show.verdict(f"{load.name} · {answer}", band, tested)


def forecast(outlook: Outlook, unit: str) -> None:
    table = outlook.table()
    shown = headed(table[["hour", "load", "lower", "upper"]], unit)
    show.table(shown, "hourly-curve", unit, full=table.assign(unit=unit))


def backtest(outlook: Outlook, unit: str) -> None:
    scores = outlook.scores
    named = scores.assign(
        method=[local(METHODS[method]) for method in scores.method],
        band=[local(BAND_NAMES[band]) for band in scores.band],
    )
    shown = headed(named[["method", "months", "mape", "band", "coverage"]], unit)
    show.table(shown, "hourly-scores", full=scores, height="content")


def boxes(load: HourlyLoad) -> None:
    hours, days = spread.by_hour(load), spread.by_weekday(load)
    names = [get_day_names("abbreviated", locale=language())[day] for day in range(7)]
    left, right = st.columns([2, 1])
    with left:
        show.chart(figures.hour_boxes(hours, load.unit), "hour-boxes", t("Box plots"))
    with right:
        show.chart(figures.weekday_boxes(days, names, load.unit), "day-boxes", t("Box plots"))
    show.note(t("Hourly means of the last 365 days."), t("Whiskers reach the extremes."))


def duration(source: controls.Source, load: HourlyLoad) -> None:
    summary = factors.summary(load)
    show.table(headed(summary, load.unit), "load-factor", load.unit, full=summary)
    show.note(t("Hourly means of the last 365 days."))
    table = duration_table(source.frame(load.name))
    show.chart(figures.duration(table, load.unit), "duration", t("Load duration"))
    show.download(t("Download table"), csv_bytes(table), "load-duration", ".csv", type="tertiary")


def diversity(source: controls.Source) -> None:
    group = factors.diversity(list(source.loads.values()))
    sentence = t(
        "Together they peak at {peak} on {date} at {hour:02d}:00. The diversity factor is "
        "{factor:.2f}, over {hours:,} shared hours.",
        peak=load_text(group.peak, group.unit),
        date=date_text(group.time.date()),
        hour=group.time.hour,
        factor=group.factor,
        hours=group.hours,
    )
    st.markdown(show.plain(sentence))
    show.table(headed(group.table, group.unit), "diversity", group.unit, full=group.table)


def residuals(outlook: Outlook, unit: str) -> None:
    if (spline := outlook.curve.spline) is None:
        show.note(t("Bands and checks are for the splines. Choose another method."))
        return
    plots = {"fit": figures.residuals_by_fit, "hour": figures.residuals_by_hour}
    for column, (name, plot) in zip(st.columns(2), plots.items(), strict=True):
        with column:
            show.chart(plot(spline, unit), f"residuals-{name}", t("Residuals"))
    with st.spinner(t("Working…")):
        checks = background.result_of(background.remembered(residual_checks, spline))
    show.table(headed(checks, unit), "hourly-checks", full=checks)
    show.note(t("The band from past errors needs none of these to hold."))


def details(source: controls.Source, load: HourlyLoad, outlook: Outlook | None) -> None:
    panels: dict[str, Callable[[], None]] = {}
    if outlook:
        panels[t("Forecast")] = lambda: forecast(outlook, load.unit)
        panels[t("Past accuracy")] = lambda: backtest(outlook, load.unit)
    panels[t("Spread")] = lambda: boxes(load)
    panels[t("Load duration")] = lambda: duration(source, load)
    if len(source.loads) > 1:
        panels[t("Coincidence")] = lambda: diversity(source)
    if outlook:
        panels[t("Advanced")] = lambda: residuals(outlook, load.unit)
    for tab, panel in zip(show.tabs("hourly", *panels), panels.values(), strict=True):
        if tab.open:
            with tab, show.guard():
                panel()


def outlook_of(load: HourlyLoad, choices: Choices, day_type: str, arima: bool) -> Outlook:
    """The splines take less time than starting another process would."""
    call = (load, choices, (day_type,), SPLINE_METHODS + ("arima",) * arima)
    slow = arima or choices.method == "arima"
    return (
        background.result_of(background.remembered(outlooks, *call)) if slow else outlooks(*call)
    )[0]


def add_temperature(
    figure: go.Figure,
    source: controls.Source,
    load: HourlyLoad,
    outlook: Outlook,
    choices: Choices,
    slot: Any,
) -> None:
    if (model := controls.by_temperature(source, load.name, choices.country)) is None:
        return
    with slot:
        degrees = controls.temperature_choice(model.scale)
    if degrees is None:
        return
    with st.spinner(t("Working…")):
        loads, tried = model.on_day_of(degrees, outlook.month, outlook.day_type), model.summary()
    name = t("On a day of {degrees:g} °{scale}", degrees=degrees, scale=model.scale)
    figures.with_day_of(figure, loads, name)
    peak, hour = load_text(loads.max(), load.unit), int(loads.argmax())
    show.note(t("{day}: {peak} at {hour:02d}:00.", day=name, peak=peak, hour=hour), tried)
    table = csv_bytes(outlook.table().assign(unit=load.unit, load_at_temperature=loads))
    show.download(t("Download table"), table, "hourly-temperature", ".csv", type="tertiary")


def loaded(source: controls.Source) -> None:
    top = st.container()
    main, side = st.columns([3, 1])
    with side:
        load = controls.load_choice(source)
        choices, day_type, arima = controls.forecast_choices()
        weather = st.container()
        with st.popover(t("Data"), width="stretch"):
            controls.source_controls()
        controls.attach_button(source, load.name)
    outlook = None
    with top, show.guard():
        outlook = supplement.worked_out("outlook", outlook_of, load, choices, day_type, arima)
        verdict(outlook, load)
    with main:
        if outlook:
            figure, chart = figures.curves(outlook, load.unit), st.container()
            with show.guard():
                add_temperature(figure, source, load, outlook, choices, weather)
            with chart:
                show.chart(figure, "hourly", t("Hourly curve"))
        if source.meters.synthetic:
            show.note(
                t("Synthetic data, made by a seeded simulation. These are no real substations.")
            )
        show.cautions([*(outlook or load).notes, *source.problems])
    details(source, load, outlook)


def draw() -> None:
    if source := controls.current_source():
        loaded(source)
    else:
        show.needs_finer_data()
        st.markdown(t("Load hourly readings to forecast next month's daily curve."))
        controls.source_controls()
    controls.file_notes()
