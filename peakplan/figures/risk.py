"""Figures of a forecast against the ratings."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.distributions.swing import range_note
from forecasting.messages import Message
from forecasting.planning import Assessment
from forecasting.risk.assessment import Risk
from peakplan.figures import style
from peakplan.figures.forecast import add_fan, add_modelled, history_figure
from peakplan.figures.history import load_axis
from peakplan.wording.language import local, percent, t, year_text

FANS_NOTE = Message(
    "Lines are the annual POE50, bands POE90 to POE10. Horizontal lines are ratings."
)
BAND_NOTE = Message(
    "The band is the range of the future annual peak: eight years in ten fall within it."
)

_FAN = (90, 50, 10)


def band_note(poe_range: str) -> Message:
    return BAND_NOTE if poe_range == "all" else range_note(poe_range)


def rating_line(risk: Risk, kind: str, start: float | None = None) -> go.Scatter:
    """From year `start` on, if that is given."""
    years, capacity = risk.forecast.years, risk.capacity
    x = [years[0] - 0.5 if start is None else start, *(years[1:] - 0.5), years[-1]]
    name = t("Capacity") if kind == "normal" else t("Firm capacity")
    return style.line(
        x, [*capacity, capacity[-1]], name, style.RATING_COLOURS[kind], shape="hv", width=2
    )


def rating_lines(result: Assessment, start: float | None = None) -> list[go.Scatter]:
    risks = {"normal": None if result.firm_only else result.normal, "firm": result.firm}
    return [rating_line(risk, kind, start) for kind, risk in risks.items() if risk]


def _fan_table(result: Assessment) -> pd.DataFrame:
    return pd.DataFrame(
        result.forecast.annual(_FAN, poe_range=result.case.poe_range), result.forecast.years, _FAN
    )


def _mark_first_year(figure: go.Figure, result: Assessment) -> go.Figure:
    if (year := result.first_year_at_risk) is not None:
        figure.add_vline(year, line={"color": style.GREY, "dash": "dot", "width": 1.5})
        text = t("At risk: {year}", year=year_text(year, result.case.settings.first_month))
        place = {"x": year, "y": 1, "yref": "paper", "yanchor": "top", "showarrow": False}
        early = year < result.forecast.years[len(result.forecast.years) // 2]
        figure.add_annotation(text=text, xanchor="left" if early else "right", **place)
    return figure


def demand_against_ratings(results: Sequence[Assessment]) -> go.Figure:
    """The first is the study's own method; any other is laid over it."""
    own, history = results[0], results[0].case.history
    figure = history_figure(history, own.case.settings.first_month)
    for result in results:
        method, poe_range = result.case.settings.method, result.case.poe_range
        add_fan(figure, _fan_table(result), method, poe_range, beside=result is not own)
    add_modelled(figure, own.forecast)
    figure.add_traces(rating_lines(own, history.start // 12 - 0.5))
    span = own.forecast.years[-1] - history.start // 12
    return style.whole_years(_mark_first_year(figure, own), span)


def _chance_line(years: np.ndarray, chance: np.ndarray, *look: str) -> go.Scatter:
    text = [style.literal(percent(value)) for value in chance]
    trace = style.line(years, 100 * chance, *look, text=text, hovertemplate="%{x}: %{text}")
    return trace.update(mode="lines" if len(look) > 2 else "lines+markers")


def probabilities(results: Sequence[Assessment]) -> go.Figure:
    own, years = results[0], results[0].forecast.years
    figure = style.new_figure(t("Year"), t("Chance of exceeding the rating (%)"))
    colour = style.method_colour(own.case.settings.method)
    figure.add_trace(_chance_line(years, own.normal.each_year, t("Risk that year"), colour))
    figure.add_trace(
        _chance_line(years, own.normal.by_year, t("Exceeded at least once by then"), colour, "dot")
    )
    for other in results[1:]:
        method = other.case.settings.method
        look = style.method_title(method), style.method_colour(method), "dash"
        figure.add_trace(_chance_line(years, other.normal.each_year, *look))
    ends, colours = years[[0, -1]], style.RATING_COLOURS
    limit = colours["firm" if own.firm_only else "normal"]
    figure.add_trace(
        style.line(ends, [own.normal.accepted] * 2, t("Accepted risk"), limit, width=1.5)
    )
    if own.firm and not own.firm_only:
        figure.add_trace(_chance_line(years, own.firm.each_year, t("Risk, firm"), colours["firm"]))
        figure.add_hline(own.firm.accepted, line={"color": colours["firm"], "width": 1.5})
    figure.update_yaxes(range=[-2, 110], tickvals=list(range(0, 101, 20)))
    return style.whole_years(_mark_first_year(figure, own), len(years))


def need_year(result: Assessment) -> go.Figure:
    risk, years = result.normal, result.forecast.years
    chances = np.diff(risk.by_year, prepend=0, append=1)
    figure = style.new_figure(t("Year in which the capacity is first exceeded"), t("Chance (%)"))
    colour = style.method_colour(result.case.settings.method)
    figure.add_bar(
        x=[*(year_text(year, result.case.settings.first_month) for year in years), t("later")],
        y=100 * chances,
        marker_color=[colour] * len(years) + [style.GREY],
        hovertemplate="%{x}: %{y:.0f}%<extra></extra>",
    )
    return figure.update_xaxes(type="category")


def scenarios(results: Mapping[Message, Assessment]) -> go.Figure:
    first = next(iter(results.values()))
    titles = [local(name) for name in results]
    figure = style.small_multiples(
        titles, len(titles), t("Year"), load_axis(first.case.history.unit)
    )
    for column, result in enumerate(results.values(), 1):
        years, (low, middle, high) = result.forecast.years, _fan_table(result).to_numpy().T
        colour = style.method_colour(result.case.settings.method)
        traces = [
            style.band(years, low, high, "", colour),
            style.line(years, middle, "POE50", colour),
        ]
        figure.add_traces(traces + rating_lines(result), rows=1, cols=column)
    return figure.update_xaxes(tickformat="d")
