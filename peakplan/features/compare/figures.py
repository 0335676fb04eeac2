"""Figures that compare methods."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from forecasting import PeakHistory
from peakplan.figures import style
from peakplan.figures.forecast import history_figure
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
