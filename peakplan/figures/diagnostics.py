"""The chart of any method's evidence, and what all charts of a fit's soundness share."""

import plotly.graph_objects as go

from forecasting.forecast import Evidence
from peakplan.figures import style
from peakplan.tables.presenting import present

DIAGNOSTIC_HEIGHT = 280


def add_bound(figure: go.Figure, bound: float) -> go.Figure:
    for side in (-bound, bound):
        figure.add_hline(side, line={"color": style.GREY, "dash": "dot", "width": 1.5})
    return figure


def evidence_chart(evidence: Evidence) -> go.Figure:
    table = present(evidence.table).values
    x_title, *series = table.columns
    figure = style.new_figure(x_title, series[0] if len(series) == 1 else "", DIAGNOSTIC_HEIGHT)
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
    return add_bound(figure, evidence.bound) if evidence.bound else figure
