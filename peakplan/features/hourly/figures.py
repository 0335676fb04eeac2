"""Figures of daily load curves, their spread and their duration."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.shortterm.hourly.choices import METHODS
from forecasting.shortterm.hourly.outlook import BAND_NAMES, Outlook
from forecasting.shortterm.hourly.spline import Spline
from peakplan.figures import style
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t

_HOURS = np.arange(24)
_HEIGHT = 330
_COLOURS = {
    "pooled": style.BLUE,
    "last-month": style.ORANGE,
    "last-year": style.PINK,
    "arima": style.method_colour("arima"),
}


def _by_hour(y_title: str, height: int = _HEIGHT) -> go.Figure:
    return style.new_figure(t("Hour starting"), y_title, height).update_xaxes(tick0=0, dtick=3)


def curves(outlook: Outlook, unit: str) -> go.Figure:
    figure = _by_hour(with_unit(t("Demand"), unit), 400)
    lower, upper = outlook.curve.bands[outlook.band]
    name = local(BAND_NAMES[outlook.band])
    figure.add_trace(style.band(_HOURS, lower, upper, name, _COLOURS[outlook.method]))
    for method, curve in outlook.curves.items():
        dash, width = ("solid", 3.5) if method == outlook.method else ("dot", 2)
        name = local(METHODS[method])
        figure.add_trace(style.line(_HOURS, curve.loads, name, _COLOURS[method], dash, width=width))
    return figure.update_layout(hovermode="x unified", legend_traceorder="normal")


def with_day_of(figure: go.Figure, loads: np.ndarray, name: str) -> go.Figure:
    return figure.add_trace(style.line(_HOURS, loads, name, style.RED, width=3))


def hour_boxes(table: pd.DataFrame, unit: str) -> go.Figure:
    return _by_hour(with_unit(t("Demand"), unit)).add_trace(_boxes(list(table.hour), table))


def weekday_boxes(table: pd.DataFrame, names: Sequence[str], unit: str) -> go.Figure:
    figure = style.new_figure(t("Day"), with_unit(t("Demand"), unit), _HEIGHT)
    return figure.add_trace(_boxes([names[day] for day in table.weekday], table))


def _boxes(x: Sequence[object], table: pd.DataFrame) -> go.Box:
    return go.Box(
        x=x,
        lowerfence=table.lowest,
        q1=table.q1,
        median=table["median"],
        q3=table.q3,
        upperfence=table.highest,
        name="",
        marker_color=style.BLUE,
    )


def duration(table: pd.DataFrame, unit: str) -> go.Figure:
    figure = style.new_figure(t("Hours a year above"), with_unit(t("Demand"), unit), _HEIGHT)
    fill = {"fill": "tozeroy", "fillcolor": style.faded(style.BLUE, 0.18)}
    figure.add_trace(style.line(table.hours, table.load, "", style.BLUE, **fill))
    return figure.update_xaxes(tickformat=",.0f", range=[-60, table.hours.max()])


def residuals_by_hour(spline: Spline, unit: str) -> go.Figure:
    figure = _by_hour(with_unit(t("Residuals"), unit))
    return figure.add_trace(_residuals(np.tile(_HOURS, len(spline.days)), spline))


def residuals_by_fit(spline: Spline, unit: str) -> go.Figure:
    titles = with_unit(t("Fitted"), unit), with_unit(t("Residuals"), unit)
    figure = style.new_figure(*titles, _HEIGHT)
    return figure.add_trace(_residuals(np.tile(spline.curve, len(spline.days)), spline))


def _residuals(x: np.ndarray, spline: Spline) -> go.Scatter:
    return style.dots(x, spline.residuals.ravel(), "", style.faded(style.BLUE, 0.4), 5)
