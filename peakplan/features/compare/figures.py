"""Figures that compare methods, and past forecasts with what happened."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from forecasting import PeakHistory
from forecasting.evaluation.reliability import reliability
from peakplan.figures import style
from peakplan.figures.forecast import history_figure
from peakplan.figures.history import load_axis
from peakplan.wording.language import t

Fans = Mapping[str, pd.DataFrame]


def methods_apart(
    history: PeakHistory, first_month: int, fans: Fans, lines: Sequence[go.Scatter]
) -> go.Figure:
    titles = [style.method_title(method) for method in fans]
    columns = min(len(fans), 3)
    figure = style.small_multiples(titles, columns, t("Year"), history.unit or t("Peak"))
    past = style.dots(*history.annual_peaks(first_month), t("Recorded peaks"), style.GREY, 6)
    for index, (method, levels) in enumerate(fans.items()):
        years, colour = levels.index.to_numpy(), style.method_colour(method)
        fan = style.band(
            years, levels[90].to_numpy(), levels[10].to_numpy(), "", colour, opacity=0.25
        )
        traces = [
            past,
            fan,
            style.line(years, levels[50], "POE50", colour),
            *lines,
        ]
        figure.add_traces(traces, rows=index // columns + 1, cols=index % columns + 1)
    # One method's runaway band must not flatten all the others.
    tops = pd.Series([levels[10].max() for levels in fans.values()])
    top = max(min(tops.max(), 2.5 * tops.median()), *(max(line.y) for line in lines), 0)
    return figure.update_xaxes(tickformat="d").update_yaxes(range=[0, 1.05 * top])


def methods_together(
    history: PeakHistory, first_month: int, fans: Fans, lines: Sequence[go.Scatter]
) -> go.Figure:
    figure = history_figure(history, first_month)
    dashes = ("solid", "dash", "dot", "dashdot", "longdash")
    for index, (method, levels) in enumerate(fans.items()):
        look = style.method_title(method), style.method_colour(method), dashes[index % len(dashes)]
        figure.add_trace(style.line(levels.index, levels[50], *look))
    figure.add_traces(list(lines))
    figure.update_layout(legend={"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"})
    return figure.update_xaxes(tickformat="d")


def past_against_actual(
    history: PeakHistory, first_month: int, years: pd.DataFrame, method: str
) -> go.Figure:
    figure = style.new_figure(t("Year"), load_axis(history.unit))
    colour, widest = style.method_colour(method), years["ahead"].max()
    # Forecasts of one year stand side by side, the oldest first.
    x = years["year"] + 0.7 * ((widest + 1) / 2 - years["ahead"]) / widest
    spread = {
        "array": years["poe10"] - years["poe50"],
        "arrayminus": years["poe50"] - years["poe90"],
    }
    bars = style.dots(x, years["poe50"], t("Past forecasts, POE90 to POE10"), colour, 6)
    text = [t("Years ahead: {count}", count=int(ahead)) for ahead in years["ahead"]]
    bars.update(error_y=spread | {"width": 0, "color": style.faded(colour, 0.6)}, text=text)
    figure.add_trace(bars.update(hovertemplate="%{text}, POE50 %{y}<extra></extra>"))
    recorded = history.annual_peaks(first_month)
    figure.add_trace(style.line(*recorded, t("Recorded peaks"), style.GREY, mode="lines+markers"))
    missed = years["actual"] > years["poe10"]
    name = t("POE10 was passed")
    figure.add_trace(style.dots(x[missed], years["poe10"][missed], name, style.RED, 10, symbol="x"))
    return style.whole_years(figure, len(recorded[0]))


def reliability_chart(
    own: pd.DataFrame | None, fleet: pd.DataFrame | None, method: str
) -> go.Figure:
    """Of the fleet's past forecasts where there are any, with one substation's beside them."""
    table = reliability(own if fleet is None else fleet)
    figure = style.new_figure(t("Promised exceedance (%)"), t("Observed exceedance (%)"))
    poe, low, high = (table[name].to_numpy() for name in ("poe", "chance_low", "chance_high"))
    figure.add_trace(style.band(poe, low, high, t("What chance allows"), style.GREY))
    figure.add_trace(
        style.line([0, 100], [0, 100], "", style.GREY, "dot", width=1.5, showlegend=False)
    )
    if own is not None and fleet is not None:
        alone = reliability(own)["observed"]
        figure.add_trace(style.dots(poe, alone, t("This substation"), style.GREY, symbol="x"))
    name = t("Times passed") if fleet is None else t("The fleet")
    seen = style.dots(poe, table["observed"], name, style.method_colour(method), 10)
    shares = [f"{share:.0f}%" for share in table["observed"]]
    figure.add_trace(seen.update(mode="markers+text", text=shares, textposition="middle left"))
    return figure.update_yaxes(range=[-4, 110]).update_xaxes(range=[-12, 102])
