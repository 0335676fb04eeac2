"""Figures that show whether a fit is sound."""

import numpy as np
import plotly.graph_objects as go

from forecasting.extremes.diagnostics import Diagnostics
from forecasting.forecast import Evidence
from forecasting.numerics.normal import NORMAL_95
from peakplan.figures import style
from peakplan.tables.presenting import present
from peakplan.wording.language import t

_HEIGHT = 280


def _against_diagonal(figure: go.Figure, x: np.ndarray, y: np.ndarray, method: str) -> go.Figure:
    figure.add_trace(
        style.line(x[[0, -1]], x[[0, -1]], "", style.GREY, width=1.5, showlegend=False)
    )
    return figure.add_trace(style.dots(x, y, "", style.method_colour(method), 6, showlegend=False))


def pp_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Observed probability"), t("Model probability"), _HEIGHT)
    return _against_diagonal(figure, checks.probabilities, np.exp(-np.exp(-checks.ordered)), method)


def qq_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Gumbel quantile"), t("Standardised residual"), _HEIGHT)
    expected = -np.log(-np.log(checks.probabilities))
    low, high = checks.envelope
    name = t("95% range in simulated refits")
    figure.add_trace(style.band(expected, low, high, name, style.GREY, showlegend=True))
    return _against_diagonal(figure, expected, checks.ordered, method)


def density_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Standardised residual"), t("Density"), _HEIGHT)
    density, edges = np.histogram(checks.ordered, "auto", density=True)
    figure.add_bar(
        x=(edges[1:] + edges[:-1]) / 2,
        y=density,
        name=t("Residuals"),
        marker_color=style.method_colour(method),
    )
    x = np.linspace(min(edges[0], -2), edges[-1], 80)
    figure.add_trace(style.line(x, np.exp(-x - np.exp(-x)), "Gumbel", style.GREY))
    return figure.update_layout(bargap=0.04)


def _add_bound(figure: go.Figure, bound: float) -> go.Figure:
    for side in (-bound, bound):
        figure.add_hline(side, line={"color": style.GREY, "dash": "dot", "width": 1.5})
    return figure


def autocorrelation_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Lag (months)"), t("Autocorrelation"), _HEIGHT)
    lags = np.arange(len(checks.autocorrelation)) + 1
    figure.add_bar(x=lags, y=checks.autocorrelation, marker_color=style.method_colour(method))
    return _add_bound(figure, NORMAL_95 / np.sqrt(len(checks.ordered)))


def evidence_chart(evidence: Evidence) -> go.Figure:
    table = present(evidence.table).values
    x_title, *series = table.columns
    figure = style.new_figure(x_title, series[0] if len(series) == 1 else "", _HEIGHT)
    for index, name in enumerate(series):
        colour = style.SERIES_COLOURS[(index + 1) % len(style.SERIES_COLOURS)]
        if evidence.chart == "bars":
            figure.add_bar(
                x=table[x_title], y=table[name], name=style.literal(name), marker_color=colour
            )
        elif evidence.chart == "points":
            figure.add_trace(style.dots(table[x_title], table[name], name, colour, 6))
        else:
            figure.add_trace(style.line(table[x_title], table[name], name, colour, width=2))
    return _add_bound(figure, evidence.bound) if evidence.bound else figure
