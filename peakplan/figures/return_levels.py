"""The return-level plot: one year's peak against how seldom it is passed."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting.planning.return_periods import PERIODS, Crossing, ReturnLevels
from peakplan.figures import style
from peakplan.language import local, number, t
from peakplan.tables import with_unit

_TICKS = (1.1, 2, 5, 10, 20, 50, 100, 200)
_NEAR = (0.5, 1.8)  # of the typical peak: what is further off would flatten the curve
_FURTHEST = 3.0
_LABELS = {"normal": "#B8341C", "firm": "#7549A0"}  # the ratings' hues, dark enough for white text


def _place(periods: Any) -> Any:
    """Gumbel's scale, which leaves room for the common years that a log scale crowds."""
    return -np.log(-np.log1p(-1 / np.asarray(periods, dtype=float)))


def _on_curve(crossing: Crossing) -> bool:
    return PERIODS[0] <= crossing.period <= PERIODS[-1]


def load_range(levels: ReturnLevels) -> tuple[float, float]:
    """Around the peaks and the ratings that are within their reach."""
    typical = levels.level(2) or levels.level(PERIODS[-1]) or 1.0
    low, high = (share * typical for share in _NEAR)
    peaks = np.clip([*levels.curve["peak"], *levels.observed["peak"]], low, high).tolist()
    peaks.append(min(levels.level(10), _FURTHEST * typical))
    peaks += [
        one.size
        for one in levels.crossings
        if low <= one.size <= high or (_on_curve(one) and one.size <= _FURTHEST * typical)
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
    figure = style.new_figure(across, with_unit(up, levels.case.history.unit), 370)
    x, curve, span = _place(PERIODS), levels.curve, load_range(levels)
    colour = style.method_colour(levels.case.settings.method)
    of_curve = curve["std_error"].notna().any()
    name = t("95% interval of the curve") if of_curve else t("95% range of the peak")
    ends = curve["lower"].to_numpy(), curve["upper"].to_numpy()
    figure.add_trace(style.band(x, *ends, name, colour, opacity=0.16, legendrank=1002))
    for one in (levels, *beside):
        method = one.case.settings.method
        name = t("Forecast for {year}", year=one.year_name)
        figure.add_trace(
            style.line(
                x,
                one.curve["peak"],
                style.method_title(method) if beside else name,
                style.method_colour(method),
                "solid" if one is levels else "dash",
                width=3,
                text=[t("1 in {period:g}", period=period) for period in PERIODS],
                hovertemplate="%{text}: %{y}<extra></extra>",
            )
        )
    _add_observed(figure, levels, span)
    for crossing in levels.crossings:
        _add_rating(figure, levels, crossing, span)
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
            t("Past peaks, at the load of {year}", year=levels.year_name),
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
    firm, colour = crossing.rating == "firm", style.RATING_COLOURS[crossing.rating]
    values = {
        "rating": t("Firm capacity") if firm else t("Capacity"),
        "size": levels.amount(crossing.size),
        "often": levels.how_often(crossing),
    }
    text = t("{rating} {size}: passed {often}", **values)
    if crossing.seasonal:
        text = t("{rating} {size} in the tightest season: passed {often} in all", **values)
    above, below = crossing.size > span[1], crossing.size < span[0]
    if above:
        text = "↑ " + t("{label} (above the chart)", label=text)
    elif below:
        text = "↓ " + t("{label} (below the chart)", label=text)
    else:
        line = {"color": colour, "width": 2, "dash": "dash" if firm else "solid"}
        figure.add_shape(
            type="line", xref="paper", x0=0, x1=1, y0=crossing.size, y1=crossing.size, line=line
        )
        if _on_curve(crossing):
            mark = {"symbol": "diamond", "showlegend": False, "hoverinfo": "text"}
            x, hover = _place([crossing.period]), style.literal(text)
            figure.add_trace(style.dots(x, [crossing.size], "", colour, 14, text=hover, **mark))
    # The curve rises, so there is room over a line on the left, and under it on the right.
    left = not firm if above or below else crossing.risk < 0.15
    if not (above or below) and len(levels.crossings) == 2:
        left = not firm or crossing.risk < 0.02
    over = below or (not above and left and not (firm and len(levels.crossings) == 2))
    figure.add_annotation(
        text=f"<b>{style.literal(text)}</b>",
        xref="paper",
        x=0.005 if left else 0.995,
        xanchor="left" if left else "right",
        y=float(np.clip(crossing.size, *span)),
        yanchor="bottom" if over else "top",
        yshift=_shift(levels, crossing, span) + (3 if over else -3),
        showarrow=False,
        font={"size": 13, "color": "white"},
        bgcolor=_LABELS[crossing.rating],
        borderpad=2,
    )


def _shift(levels: ReturnLevels, crossing: Crossing, span: tuple[float, float]) -> int:
    """Two labels beyond the same edge stand one over the other."""
    sizes = [one.size for one in levels.crossings]
    if len(sizes) == 2 and crossing.rating == "firm" and min(sizes) > span[1]:
        return -24
    return 24 if len(sizes) == 2 and crossing.rating == "normal" and max(sizes) < span[0] else 0
