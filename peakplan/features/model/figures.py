"""Figures that show whether a fit is sound."""

import numpy as np
import plotly.graph_objects as go

from forecasting.extremes.diagnostics import Diagnostics
from forecasting.numerics.normal import NORMAL_95
from peakplan.figures import style
from peakplan.figures.diagnostics import DIAGNOSTIC_HEIGHT, add_bound
from peakplan.wording.language import t


def _against_diagonal(figure: go.Figure, x: np.ndarray, y: np.ndarray, method: str) -> go.Figure:
    figure.add_trace(
        style.line(x[[0, -1]], x[[0, -1]], "", style.GREY, width=1.5, showlegend=False)
    )
    return figure.add_trace(style.dots(x, y, "", style.method_colour(method), 6, showlegend=False))


def pp_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Observed probability"), t("Model probability"), DIAGNOSTIC_HEIGHT)
    return _against_diagonal(figure, checks.probabilities, np.exp(-np.exp(-checks.ordered)), method)


def qq_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Gumbel quantile"), t("Standardised residual"), DIAGNOSTIC_HEIGHT)
    expected = -np.log(-np.log(checks.probabilities))
    low, high = checks.envelope
    name = t("95% range in simulated refits")
    figure.add_trace(style.band(expected, low, high, name, style.GREY, showlegend=True))
    return _against_diagonal(figure, expected, checks.ordered, method)


def density_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Standardised residual"), t("Density"), DIAGNOSTIC_HEIGHT)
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


def autocorrelation_plot(checks: Diagnostics, method: str) -> go.Figure:
    figure = style.new_figure(t("Lag (months)"), t("Autocorrelation"), DIAGNOSTIC_HEIGHT)
    lags = np.arange(len(checks.autocorrelation)) + 1
    figure.add_bar(x=lags, y=checks.autocorrelation, marker_color=style.method_colour(method))
    return add_bound(figure, NORMAL_95 / np.sqrt(len(checks.ordered)))
