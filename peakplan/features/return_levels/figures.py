"""The return-level plot: one year's peak against how seldom it is passed."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting.distributions.swing import POE_RANGES
from forecasting.risk.return_periods import PERIODS, Crossing, ReturnLevels
from peakplan.figures import style
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, number, t

_TICKS = (1.1, 2, 5, 10, 20, 50, 100, 200)
_NEAR = (0.5, 1.8)  # of the typical peak: what is further off would flatten the curve
_FURTHEST = 3.0
_LABEL_WIDTH, _LABEL_LETTERS = 165, 23  # beside the plot, where a label can hide nothing
_LINE = 0.075  # of the plot's height
_LABELS = {"normal": "#B8341C", "firm": "#7549A0"}  # the ratings' hues, dark enough for white text


def _place(periods: Any) -> Any:
    """Gumbel's scale, which leaves room for the common years that a log scale crowds."""
    return -np.log(-np.log1p(-1 / np.asarray(periods, dtype=float)))


def load_range(levels: ReturnLevels) -> tuple[float, float]:
    """Around the peaks and the ratings that are within their reach."""
    typical = levels.level(2) or levels.level(PERIODS[-1]) or 1.0
    low, high = (share * typical for share in _NEAR)
    peaks = np.clip([*levels.curve["peak"], *levels.observed["peak"]], low, high).tolist()
    peaks.append(min(levels.level(10), _FURTHEST * typical))
    peaks += [
        crossing.size
        for crossing in levels.crossings
        if low <= crossing.size <= high
        or (crossing.on_curve and crossing.size <= _FURTHEST * typical)
    ]
    margin = max(0.13 * (max(peaks) - min(peaks)), 0.02 * typical)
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
    figure = style.new_figure(across, with_unit(up, levels.case.history.unit), 370)
    x, curve, span = _place(PERIODS), levels.curve, load_range(levels)
    colour = style.method_colour(levels.case.settings.method)
    ranged = local(POE_RANGES[levels.case.poe_range])
    if levels.has_band:
        ends, name = (curve["lower"].to_numpy(), curve["upper"].to_numpy()), t("95% confidence")
        figure.add_trace(style.band(x, *ends, name, colour, opacity=0.22, legendrank=1002))
    for drawn in (levels, *beside):
        method = drawn.case.settings.method
        name = style.method_title(method) if beside else t("Forecast")
        figure.add_trace(
            style.line(
                x,
                drawn.curve["peak"],
                f"{name} ({ranged.lower()})" if drawn is levels else name,
                style.method_colour(method),
                "solid" if drawn is levels else "dash",
                width=3,
                text=[t("1 in {period:g}", period=period) for period in PERIODS],
                hovertemplate="%{text}: %{y}<extra></extra>",
            )
        )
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


def _add_observed(figure: go.Figure, levels: ReturnLevels, span: tuple[float, float]) -> None:
    """A peak beyond the axis is an arrowhead at its edge."""
    seen = levels.observed[levels.observed["return_period"].between(PERIODS[0], PERIODS[-1])]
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
    details.append(t("passed {often}", often=levels.how_often(crossing)))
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
