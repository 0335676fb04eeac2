"""Charts over the years lead with the ten for which the forecast has been tested."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting import Forecast
from forecasting.numerics.arrays import Array
from forecasting.risk.need import tested_through
from peakplan.figures import style
from peakplan.wording.language import number, t

_GLIMPSE = 1.5  # years past the last that matters, so that the shading shows
_LABEL = {"name": "fitted", "showarrow": False, "font_size": 12}
_OUTLIER = 2.5  # times the rest of the chart, past which one recorded peak would flatten it


def lead_with_ten_years(figure: go.Figure, forecast: Forecast, *at_risk: int | None) -> go.Figure:
    """Fits the axes to the first ten years, or to the latest year `at_risk` if that is later.

    Call it last, once every trace is in. It suits small multiples too.
    """
    return fit_years(figure, forecast.years, tested_through(forecast), *at_risk)


def fit_years(figure: go.Figure, years: Any, tested: int, *wanted: int | None) -> go.Figure:
    """The forecast `years` after `tested` are shaded as a scenario. A button shows them all."""
    first, last = int(years[0]), int(years[-1])
    edge = min(max([tested, *(year for year in wanted if year is not None)]) + _GLIMPSE, last + 0.5)
    _undo_fit(figure)
    if tested < last:
        _shade(figure, tested + 0.5, last + 0.5)
    fixed = figure.layout.yaxis.range is not None or figure.layout.yaxis.type == "log"
    near, whole = (_view(figure, first, end, fixed=fixed) for end in (edge, last + 0.5))
    if not fixed and "yaxis.range" in near:
        _mark_off_scale(figure, first, near["yaxis.range"][1])
    figure.plotly_relayout(near)
    figure.layout.meta = {"fitted_loads": not fixed}
    if "xaxis.range" in near:
        style.whole_years(figure, edge - near["xaxis.range"][0] - 1)
    if edge < last:
        button = {"label": t("Show all years"), "method": "relayout", "args": [whole]}
        place = {"x": 1, "xanchor": "right", "y": 0, "yanchor": "top", "pad": {"t": 26}}
        look = {"bgcolor": "#E8EBEF", "font": {"size": 12, "color": "#262730"}, "active": -1}
        menu = {"type": "buttons", "buttons": [button | {"args2": [near]}], **place, **look}
        figure.update_layout(updatemenus=[menu])
    return figure


def _undo_fit(figure: go.Figure) -> None:
    """So that a figure can be fitted again once more has been drawn on it."""
    layout = figure.layout
    if not layout.meta:
        return
    layout.shapes = [shape for shape in layout.shapes if shape.name != "scenario"]
    layout.annotations = [label for label in layout.annotations if label.name != "fitted"]
    layout.updatemenus = ()
    for axis in figure.select_yaxes() if layout.meta["fitted_loads"] else ():
        axis.range = None


def _shade(figure: go.Figure, start: float, end: float) -> None:
    look = {"fillcolor": style.GREY, "opacity": 0.14, "line_width": 0, "layer": "below"}
    for x, y in dict.fromkeys((trace.xaxis or "x", trace.yaxis or "y") for trace in figure.data):
        span = {"x0": start, "x1": end, "xref": x, "y0": 0, "y1": 1, "yref": f"{y} domain"}
        figure.add_shape(type="rect", name="scenario", **span, **look)  # add_vrect is slow
    place = {"x": start, "xanchor": "left", "y": 0.02, "yref": "y domain", "yanchor": "bottom"}
    figure.add_annotation(text=t("Scenario"), textangle=-90, **_LABEL, **place)


def _points(trace: Any) -> tuple[Array, Array]:
    if trace.x is None or trace.y is None or trace.type not in ("scatter", "bar"):
        return np.empty(0), np.empty(0)
    x, y = np.asarray(trace.x, dtype=float), np.asarray(trace.y, dtype=float)
    return x[np.isfinite(y)], y[np.isfinite(y)]


def _view(figure: go.Figure, first: int, edge: float, *, fixed: bool) -> dict[str, Any]:
    """The changes to the layout that show the years up to `edge`."""
    drawn = [_points(trace) for trace in figure.data]
    x, y = (np.concatenate([np.empty(0), *(pair[axis] for pair in drawn)]) for axis in (0, 1))
    view: dict[str, Any] = {}
    for axis in figure.select_xaxes():
        view[f"{axis.plotly_name}.range"] = [float(x.min(initial=first)) - 0.5, edge]
    if not fixed and (limits := _load_range(figure, x, y, first, edge)):
        view |= {f"{axis.plotly_name}.range": limits for axis in figure.select_yaxes()}
    # A label that is named after its line follows it to the edge.
    lines = {trace.meta: pair for trace, pair in zip(figure.data, drawn, strict=True) if trace.meta}
    for at, label in enumerate(figure.layout.annotations):
        if label.name in lines and lines[label.name][0].size:
            view[f"annotations[{at}].y"] = float(np.interp(edge, *lines[label.name]))
    return view


def _load_range(figure: go.Figure, x: Array, y: Array, first: int, edge: float) -> list[float]:
    past, ahead = y[x < first - 0.5], y[(x >= first - 0.5) & (x <= edge + 0.5)]
    if figure.layout.barmode in ("stack", "relative"):
        bars = [_points(trace) for trace in figure.data if trace.type == "bar"]
        totals = [sum(ys[xs == year].sum() for xs, ys in bars) for year in np.unique(x[x <= edge])]
        ahead = np.append(ahead, totals)
    usual = max(ahead.max(initial=0), np.percentile(past, 75) if past.size else 0)
    shown = np.append(ahead, past[past <= _OUTLIER * usual])
    low, high = float(shown.min(initial=0)), float(shown.max(initial=0))
    margin = 0.06 * (high - low)
    return [low - margin * (low < 0), high + margin] if high > low else []


def _mark_off_scale(figure: go.Figure, first: int, top: float) -> None:
    """The highest recorded peak that the axis leaves out."""
    peaks = [
        (peak, year)
        for trace in figure.data
        for year, peak in zip(*_points(trace), strict=True)
        if year < first - 0.5 and peak > top
    ]
    if peaks:
        peak, year = max(peaks)
        text = t("Off the scale: {peak}", peak=number(float(f"{peak:.4g}")))
        place = {"x": year, "y": top, "xanchor": "left", "yanchor": "top"}
        figure.add_annotation(text=text, **_LABEL, **place)
