"""Colours and layout. The hues are Okabe and Ito's, which suit colour-blind readers."""

import html
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from forecasting import METHODS
from forecasting.numerics.arrays import Array
from peakplan.wording.language import local, separators

BLUE, ORANGE, GREEN, PINK, SKY, RED = (
    "#1F83C4",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D23F24",
)
GREY = "#7C8794"  # legible on light and on dark
RATING_COLOURS = {"normal": RED, "firm": "#9467BD"}
SERIES_COLOURS = (ORANGE, BLUE, GREEN, PINK, SKY, RED)
_METHOD_COLOURS = {
    "gev-drift": BLUE,
    "gev": ORANGE,
    "arima": GREEN,
    "regression": PINK,
    "neural": SKY,
    "last-year": GREY,
    "drivers": "#7B68C8",
}
_OTHER_METHODS = "#A6893C"
HEIGHT = 400
PLOT_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
    "toImageButtonOptions": {"filename": "peakplan", "scale": 2},
}


def method_colour(method: str) -> str:
    return _METHOD_COLOURS.get(method, _OTHER_METHODS)


def method_title(method: str) -> str:
    return local(METHODS[method].title)


def literal(text: str) -> str:
    """Plotly reads tags, and TeX between dollar signs, in any text."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _layout(height: int, top: int) -> dict[str, Any]:
    return {
        "height": height,
        "margin": {"l": 10, "r": 16, "t": top, "b": 10},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "font": {"size": 13},
        },
        "font": {"size": 14},
        "separators": separators(),
    }


def _axis(title: str) -> dict[str, Any]:
    return {
        "title": {"text": literal(title), "font": {"size": 14}},
        "tickfont": {"size": 13},
        "automargin": True,
        "exponentformat": "none",
    }


def new_figure(x_title: str, y_title: str, height: int = HEIGHT) -> go.Figure:
    axes = {"xaxis": _axis(x_title), "yaxis": _axis(y_title) | {"hoverformat": ",.4~r"}}
    return go.Figure(layout=_layout(height, 30) | axes)


def small_multiples(titles: list[str], columns: int, x_title: str, y_title: str) -> go.Figure:
    """Panels that share both axes, filled row by row."""
    rows = -(-len(titles) // columns)
    figure = make_subplots(
        rows,
        columns,
        shared_xaxes="all",
        shared_yaxes="all",
        subplot_titles=[literal(title) for title in titles],
        horizontal_spacing=0.05,
        vertical_spacing=0.2 / rows,
    )
    figure.update_layout(_layout(max(60 + 165 * rows, 300), 30), showlegend=False)
    figure.update_annotations(font_size=14)
    figure.update_xaxes(_axis(x_title), row=rows)
    figure.update_yaxes(_axis(y_title), col=1)
    return figure


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", **more: Any) -> go.Scatter:
    style = {
        "color": colour,
        "dash": dash,
        "width": more.pop("width", 2.5),
        "shape": more.pop("shape", None),
    }
    return go.Scatter(x=x, y=y, name=literal(name), line=style, **{"mode": "lines"} | more)


def dots(x: Any, y: Any, name: str, colour: str, size: int = 8, **more: Any) -> go.Scatter:
    marker = {"color": colour, "size": size, "symbol": more.pop("symbol", "circle")}
    return go.Scatter(x=x, y=y, name=literal(name), mode="markers", marker=marker, **more)


def band(x: Array, low: Array, high: Array, name: str, colour: str, **more: Any) -> go.Scatter:
    return go.Scatter(
        x=[*x, *x[::-1]],
        y=[*high, *low[::-1]],
        name=literal(name),
        mode="lines",
        line={"width": 0},
        fill="toself",
        fillcolor=faded(colour, more.pop("opacity", 0.18)),
        hoverinfo="skip",
        **more,
    )


def whole_years(figure: go.Figure, span: float) -> go.Figure:
    """No ticks between years, and no thousands mark in them."""
    return figure.update_xaxes(tickformat="d", dtick=1 if span <= 10 else None)
