"""Figures that compare methods."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from forecasting.planning import Case
from peakplan.computing.results import Outlook
from peakplan.features.compare.summary import Outlooks
from peakplan.figures import style
from peakplan.figures.forecast import history_figure
from peakplan.figures.ten_years import fit_years
from peakplan.wording.language import t, year_text

_COLUMNS = 3
_RUNAWAY = 2.0  # times the usual method's POE10


def _year_of_risk(case: Case, outlook: Outlook) -> str:
    if (year := outlook.first_year_at_risk) is None:
        return t("Not at risk")
    return t("At risk: {year}", year=year_text(year, case.settings.first_month))


def _title(case: Case, method: str, outlook: Outlook, between: str) -> str:
    title = style.method_title(method)
    return title + between + _year_of_risk(case, outlook) if outlook.assessed else title


def _fit_axes(figure: go.Figure, outlooks: Outlooks) -> go.Figure:
    first = next(iter(outlooks.values()))
    at_risk = [outlook.first_year_at_risk for outlook in outlooks.values()]
    return fit_years(figure, first.fan.index, first.tested_through, *at_risk)


def methods_apart(case: Case, outlooks: Outlooks, lines: Sequence[go.Scatter]) -> go.Figure:
    """A panel for each method, titled with its year of risk. `lines` are drawn in every one."""
    history, columns = case.history, min(len(outlooks), _COLUMNS)
    titles = [_title(case, method, outlook, "\n") for method, outlook in outlooks.items()]
    figure = style.small_multiples(titles, columns, t("Year"), history.unit or t("Peak"))
    for label in figure.layout.annotations:
        name, _, year = label.text.partition("\n")
        label.update(text=f"{name} · <b>{year}</b>" if year else name, font_size=13)
    recorded = history.annual_peaks(case.settings.first_month)
    past = style.dots(*recorded, t("Recorded peaks"), style.GREY, 6)
    for index, (method, outlook) in enumerate(outlooks.items()):
        years, colour = outlook.fan.index.to_numpy(), style.method_colour(method)
        low, middle, high = outlook.fan.to_numpy().T
        traces = [
            past,
            style.band(years, low, high, t("POE90 to POE10"), colour, opacity=0.25),
            style.line(years, middle, "POE50", colour),
            *lines,
        ]
        for trace in traces:
            trace.update(showlegend=not index, legendgroup=trace.name)
        place = {"row": index // columns + 1, "col": index % columns + 1}
        figure.add_traces(traces, rows=place["row"], cols=place["col"])
        if outlook.first_year_at_risk is not None:
            dotted = {"color": style.GREY, "dash": "dot", "width": 1.5}
            figure.add_vline(outlook.first_year_at_risk, line=dotted, **place)
    _fit_axes(figure, outlooks)
    _hold_runaways(figure, outlooks, [*lines, past])
    legend = {"y": 1, "yref": "container", "yanchor": "top"}
    height = figure.layout.height + 20
    return figure.update_layout(showlegend=True, legend=legend, margin_t=56, height=height)


def _hold_runaways(figure: go.Figure, outlooks: Outlooks, kept: Sequence[go.Scatter]) -> None:
    """One method's runaway band must not flatten all the others."""
    edge, (bottom, top) = figure.layout.xaxis.range[1], figure.layout.yaxis.range or (0, 0)
    usual = np.median([outlook.fan[10].loc[:edge].max() for outlook in outlooks.values()])
    most = max(_RUNAWAY * usual, *(1.06 * np.nanmax(trace.y, initial=0) for trace in kept))
    if 0 < most < top:
        figure.update_yaxes(range=[bottom, most])


def methods_together(case: Case, outlooks: Outlooks, lines: Sequence[go.Scatter]) -> go.Figure:
    """Each method's POE50."""
    figure = history_figure(case.history, case.settings.first_month)
    dashes = ("solid", "dash", "dot", "dashdot", "longdash")
    for index, (method, outlook) in enumerate(outlooks.items()):
        name = _title(case, method, outlook, " · ")
        look = name, style.method_colour(method), dashes[index % len(dashes)]
        figure.add_trace(style.line(outlook.fan.index, outlook.fan[50], *look))
    figure.add_traces(list(lines))
    legend = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "title": {"text": "POE50"}}
    return _fit_axes(figure.update_layout(legend=legend), outlooks)
