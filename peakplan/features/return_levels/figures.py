"""The return-level plot: one year's peak against how seldom it is exceeded."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting.risk.return_periods import PERIODS, Crossing, ReturnLevels
from peakplan.figures import style
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, number, season_name, t

_TICKS = (1.1, 2, 5, 10, 20, 50, 100, 200)
_NEAR = (0.5, 1.8)  # of the typical peak: what is further off would flatten the curve
_FURTHEST = 3.0
_LEAST_REACH = 20  # the return period up to which a curve is always drawn
_LABEL_WIDTH, _LABEL_LETTERS = 165, 23  # beside the plot, where a label can hide nothing
_LINE = 0.075  # of the plot's height
_LABELS = {"normal": "#B8341C", "firm": "#7549A0"}  # the ratings' hues, dark enough for white text


def _place(periods: Any) -> Any:
    """Gumbel's scale, which leaves room for the common years that a log scale crowds."""
    return -np.log(-np.log1p(-1 / np.asarray(periods, dtype=float)))


def _reach(levels: ReturnLevels) -> int:
    """How many of `PERIODS` are drawn. A very heavy tail would flatten all the rest."""
    within = int((_curves(levels).max(axis=0) <= _FURTHEST * levels.level(2)).sum())
    return max(within, PERIODS.index(_LEAST_REACH) + 1)


def _curves(levels: ReturnLevels) -> np.ndarray:
    """Everything that is drawn along the return periods, with a row for each."""
    band = [levels.curve["lower"], levels.curve["upper"]] if levels.has_band else []
    rows = [levels.curve["peak"], *band, *levels.by_range.values(), *levels.by_season.values()]
    return np.array(rows, dtype=float)


def load_range(levels: ReturnLevels, beside: Sequence[ReturnLevels] = ()) -> tuple[float, float]:
    """Around every curve and band, and the past peaks and the ratings that are within reach."""
    typical = levels.level(2) or levels.level(PERIODS[-1]) or 1.0
    low, high = (share * typical for share in _NEAR)
    drawn = np.vstack([_curves(levels), *(other.curve["peak"] for other in beside)])
    drawn = drawn[:, : _reach(levels)]
    peaks = [*drawn[np.isfinite(drawn)], *np.clip(levels.observed["peak"], low, high)]
    peaks += [crossing.size for crossing in levels.crossings if low <= crossing.size <= high]
    margin = max(0.05 * (max(peaks) - min(peaks)), 0.02 * typical)
    return max(min(peaks) - margin, 0), max(peaks) + margin


def return_level_plot(levels: ReturnLevels, beside: Sequence[ReturnLevels] = ()) -> go.Figure:
    """Other methods `beside` it have their curve alone."""
    titles = {
        "annual": (t("Return period (years)"), t("Annual peak")),
        "season": (t("Return period (years)"), t("Seasonal peak")),
        "month": (t("Return period (months of the season)"), t("Peak of one month")),
    }
    across, up = titles[levels.basis]
    up = t("{peak} in {year}", peak=up, year=levels.year_name)
    figure = style.new_figure(across, with_unit(up, levels.case.history.unit), 410)
    x, span = _place(PERIODS[: _reach(levels)]), load_range(levels, beside)
    _add_curves(figure, levels, x)
    for other in beside:
        method = other.case.settings.method
        name, colour = style.method_title(method), style.method_colour(method)
        figure.add_trace(_curve(x, other.curve["peak"], name, colour, "dashdot"))
    _add_observed(figure, levels, span)
    for crossing in levels.crossings:
        _add_rating(figure, levels, crossing, span)
    _add_labels(figure, levels, span)
    figure.update_xaxes(
        range=[x[0] - 0.08, x[-1] + 0.15],
        tickvals=_place(_TICKS),
        ticktext=[number(tick) for tick in _TICKS],
        zeroline=False,
        showgrid=True,
    )
    return figure.update_yaxes(range=span).update_layout(legend_traceorder="normal")


def _curve(x: Any, peaks: Any, name: str, colour: str, dash: str, width: float = 3) -> go.Scatter:
    text = [t("1 in {period:g}", period=period) for period in PERIODS[: len(x)]]
    hover = {"text": text, "hovertemplate": "%{text}: %{y}<extra>%{fullData.name}</extra>"}
    return style.line(x, np.asarray(peaks)[: len(x)], name, colour, dash, width=width, **hover)


def _add_curves(figure: go.Figure, levels: ReturnLevels, x: Any) -> None:
    """Beside another, the curve at the expected load is grey, like the peaks that check it."""
    colour, both = style.method_colour(levels.case.settings.method), len(levels.by_range) > 1
    looks = {
        "all": (t("With uncertain growth"), colour, "solid"),
        "swing": (
            t("At the expected load"),
            *((style.GREY, "dash") if both else (colour, "solid")),
        ),
    }
    if levels.has_band:
        low, high = (levels.curve[end].to_numpy()[: len(x)] for end in ("lower", "upper"))
        tint, name = looks[levels.case.poe_range][1], t("95% confidence")
        figure.add_trace(style.band(x, low, high, name, tint, legendrank=1002))
    for poe_range, peaks in sorted(levels.by_range.items()):
        figure.add_trace(_curve(x, peaks, *looks[poe_range]))
    for (season, peaks), hue in zip(levels.by_season.items(), style.SERIES_COLOURS, strict=False):
        name = t("Season: {name}", name=season_name(season.name))
        figure.add_trace(_curve(x, peaks, name, hue, "dot", width=2).update(legendrank=1003))


def _add_observed(figure: go.Figure, levels: ReturnLevels, span: tuple[float, float]) -> None:
    """A peak beyond the axis is an arrowhead at its edge."""
    periods = levels.observed["return_period"]
    seen = levels.observed[periods.between(PERIODS[0], PERIODS[_reach(levels) - 1])]
    if seen.empty:
        return
    peaks = seen["peak"].to_numpy()
    beyond = [peaks > span[1], peaks < span[0]]
    figure.add_trace(
        style.dots(
            _place(seen["return_period"]),
            peaks.clip(*span),
            t("Past peaks, scaled"),
            style.GREY,
            6 if len(seen) > 30 else 10,
            symbol=np.select(beyond, ["triangle-up", "triangle-down"], "circle").tolist(),
            text=[style.literal(local(levels.origin(rank))) for rank in seen.index],
            hovertemplate="%{text}<extra></extra>",
            cliponaxis=False,
        )
    )


def _add_rating(
    figure: go.Figure, levels: ReturnLevels, crossing: Crossing, span: tuple[float, float]
) -> None:
    if not crossing.size or not span[0] <= crossing.size <= span[1]:
        return
    colour = style.RATING_COLOURS[crossing.rating]
    line = {"color": colour, "width": 2, "dash": "dash" if crossing.rating == "firm" else "solid"}
    figure.add_shape(
        type="line", xref="paper", x0=0, x1=1, y0=crossing.size, y1=crossing.size, line=line
    )
    if crossing.on_curve:
        mark = {"symbol": "diamond", "showlegend": False, "hoverinfo": "text"}
        x, hover = _place([crossing.period]), "<br>".join(_label(levels, crossing, span))
        figure.add_trace(style.dots(x, [crossing.size], "", colour, 14, text=hover, **mark))


def _label(levels: ReturnLevels, crossing: Crossing, span: tuple[float, float]) -> list[str]:
    """Its lines. An arrow says that the rating lies beyond the axis."""
    name = t("Firm capacity") if crossing.rating == "firm" else t("Capacity")
    arrow = "↑ " if crossing.size > span[1] else "↓ " if crossing.size < span[0] else ""
    size = local(levels.amount(crossing.size)).replace(" ", "\u00a0")
    heading, details = f"{arrow}{name} {size}", []
    if crossing.seasonal:
        details.append(t("in the tightest season"))
    details.append("\u00a0".join(local(levels.how_often(crossing)).rsplit(" ", 2)))
    if crossing.on_curve and math.isfinite(crossing.accepted):
        values = {"chance": crossing.chance(), "accepted": 100 * crossing.accepted}
        details.append(t("risk {chance}, limit {accepted:g}%", **values))
    if not crossing.size and not crossing.seasonal:
        heading, details = t("No firm capacity"), []
    return [
        *(f"<b>{style.literal(line)}</b>" for line in textwrap.wrap(heading, _LABEL_LETTERS)),
        *(
            style.literal(line)
            for detail in details
            for line in textwrap.wrap(detail, _LABEL_LETTERS)
        ),
    ]


def _add_labels(figure: go.Figure, levels: ReturnLevels, span: tuple[float, float]) -> None:
    crossings = sorted(levels.crossings, key=lambda crossing: (crossing.size, crossing.rating))
    labels = [_label(levels, crossing, span) for crossing in crossings]
    wanted = [float(np.interp(crossing.size, span, (0, 1))) for crossing in crossings]
    middles = _apart(wanted, [_LINE * (len(lines) + 0.4) for lines in labels])
    for crossing, lines, middle in zip(crossings, labels, middles, strict=True):
        figure.add_annotation(
            text="<br>".join(lines),
            xref="paper",
            x=1,
            xanchor="left",
            yref="paper",
            y=middle,
            yanchor="middle",
            align="left",
            showarrow=False,
            font={"size": 13, "color": "white"},
            bgcolor=_LABELS[crossing.rating],
            borderpad=3,
        )
    if crossings:
        figure.update_layout(margin_r=_LABEL_WIDTH)


def _apart(wanted: list[float], heights: list[float]) -> list[float]:
    """The middles of one or two labels, lower first, within 0 to 1 and clear of each other."""
    middles = [min(max(at, h / 2), 1 - h / 2) for at, h in zip(wanted, heights, strict=True)]
    gap = sum(heights) / 2
    if len(middles) < 2 or middles[1] - middles[0] >= gap:
        return middles
    lower = min(max((sum(middles) - gap) / 2, heights[0] / 2), 1 - heights[1] / 2 - gap)
    return [lower, lower + gap]
