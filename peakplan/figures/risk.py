"""Figures of a forecast against the ratings."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.distributions.swing import range_note
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.planning import Assessment, Verdict
from forecasting.risk.assessment import Risk
from forecasting.risk.need import Need
from forecasting.risk.verdict import peak_levels
from forecasting.risk.verdict_wording import in_season
from peakplan.figures import style
from peakplan.figures.forecast import add_fan, add_modelled, history_figure
from peakplan.figures.history import load_axis
from peakplan.figures.ten_years import lead_with_ten_years
from peakplan.wording.language import local, percent, t, year_text

FANS_NOTE = Message(
    "Lines are the annual POE50, bands POE90 to POE10. Horizontal lines are ratings."
)
BAND_NOTE = Message(
    "The band is the range of the future annual peak: eight years in ten fall within it."
)

_FAN = (90, 50, 10)
_EARLY = 6  # years, within which a label has room on its right
_ENOUGH_MONTHS = 0.6


def band_note(poe_range: str, season: str = "") -> Message:
    if season and poe_range == "all":
        return Message(
            "The chart shows the season whose rating decides ({season}). Its peak falls within "
            "the band in eight years out of ten.",
            season=season,
        )
    return BAND_NOTE if poe_range == "all" else range_note(poe_range)


def peak_title(verdict: Verdict) -> str:
    """Of the peak that the rating which decides is set against."""
    if not verdict.season:
        return t("Annual peak against capacity")
    return t("Peak against capacity ({season})", season=verdict.season)


def rating_in(limits: Array, months: Array) -> Array:
    """Each year's lowest rating in those months."""
    return limits[:, months].min(axis=1)


def rating_line(
    risk: Risk, kind: str, start: float | None = None, verdict: Verdict | None = None
) -> go.Scatter:
    """From year `start` on, if that is given, and in the season that decides the `verdict`."""
    years, capacity = risk.forecast.years, risk.capacity
    name = Message("Capacity") if kind == "normal" else Message("Firm capacity")
    if verdict and verdict.season:
        capacity, name = rating_in(risk.limits, verdict.months), in_season(name, verdict)
    decides = verdict and verdict.rating == kind and verdict.result.firm is not None
    if decides and verdict and not verdict.result.firm_only:
        name = Message("{rating}, which decides", rating=name)
    x = [years[0] - 0.5 if start is None else start, *(years[1:] - 0.5), years[-1]]
    return style.line(
        x, [*capacity, capacity[-1]], local(name), style.RATING_COLOURS[kind], shape="hv", width=2
    )


def rating_lines(
    result: Assessment, start: float | None = None, verdict: Verdict | None = None
) -> list[go.Scatter]:
    risks = {"normal": None if result.firm_only else result.normal, "firm": result.firm}
    return [rating_line(risk, kind, start, verdict) for kind, risk in risks.items() if risk]


def _fan_table(result: Assessment) -> pd.DataFrame:
    return pd.DataFrame(
        result.forecast.annual(_FAN, poe_range=result.case.poe_range), result.forecast.years, _FAN
    )


def _mark_first_year(figure: go.Figure, result: Assessment, side: str = "top") -> go.Figure:
    """The label is on the `side` where no line runs."""
    if (year := result.first_year_at_risk) is not None:
        across = {"x0": year, "x1": year, "y0": 0, "y1": 1, "yref": "y domain"}
        figure.add_shape(
            type="line", line={"color": style.GREY, "dash": "dot", "width": 1.5}, **across
        )
        text = t("At risk: {year}", year=year_text(year, result.case.settings.first_month))
        place = {
            "x": year,
            "y": int(side == "top"),
            "yref": "paper",
            "yanchor": side,
            "showarrow": False,
        }
        early = year < result.forecast.years[:_EARLY][-1]
        figure.add_annotation(text=text, xanchor="left" if early else "right", **place)
    return figure


def fit_to_decision(figure: go.Figure, results: Sequence[Assessment], *years: int) -> go.Figure:
    """To the years that the decision looks at, and to every year of risk."""
    at_risk = [result.first_year_at_risk for result in results]
    own = results[0]
    return lead_with_ten_years(figure, own.forecast, Need(own).last_year, *at_risk, *years)


def _season_figure(verdict: Verdict) -> go.Figure:
    """The record of the season whose rating decides."""
    forecast, months = verdict.result.forecast, verdict.months
    history, first_month = forecast.history, forecast.settings.first_month
    title = t("{text} ({season})", text=t("Peak demand"), season=verdict.season)
    figure = style.new_figure(t("Year"), f"{title}, {history.unit}" if history.unit else title)
    years, peaks = history.by_year(first_month)
    known = ~np.isnan(peaks[:, months])
    # A part of a season may have missed its peak.
    whole = known.any(axis=1) if history.periods else known.mean(axis=1) > _ENOUGH_MONTHS
    highest = np.fmax.reduce(peaks[:, months], axis=1)
    name = local(in_season(Message("Recorded peaks"), verdict))
    figure.add_trace(style.dots(years[whole], highest[whole], name, style.GREY))
    return figure.update_yaxes(rangemode="tozero")


def demand_against_ratings(results: Sequence[Assessment], *, fitted: bool = True) -> go.Figure:
    """The first is the study's own method; any other is laid over it.

    Where ratings differ by season, it shows the season that decides. A caller that adds to the
    figure asks for it not `fitted`, and calls `fit_to_decision` itself.
    """
    own, history = results[0], results[0].case.history
    verdict = Verdict.of(own)
    if verdict.season:
        figure = _season_figure(verdict)
    else:
        figure = history_figure(history, own.case.settings.first_month)
    for result in results:
        method, poe_range = result.case.settings.method, result.case.poe_range
        levels = peak_levels(result.forecast, verdict.months, _FAN, poe_range)
        table = pd.DataFrame(levels, result.forecast.years, _FAN)
        add_fan(figure, table, method, poe_range, beside=result is not own)
    add_modelled(figure, own.forecast, months=verdict.months)
    figure.add_traces(rating_lines(own, history.start // 12 - 0.5, verdict))
    _mark_first_year(figure, own, "bottom")
    return fit_to_decision(figure, results) if fitted else figure


def _chance_line(years: np.ndarray, chance: np.ndarray, *look: str) -> go.Scatter:
    text = [style.literal(percent(value)) for value in chance]
    trace = style.line(years, 100 * chance, *look, text=text, hovertemplate="%{x}: %{text}")
    return trace.update(mode="lines" if len(look) > 2 else "lines+markers")


def probabilities(results: Sequence[Assessment]) -> go.Figure:
    """Of the rating that decides. Any other rating has a line of its own."""
    own, years = results[0], results[0].forecast.years
    verdict = Verdict.of(own)
    risk, firm = verdict.deciding, verdict.rating == "firm"
    title = t("Chance of exceeding the firm rating (%)") if firm else None
    figure = style.new_figure(t("Year"), title or t("Chance of exceeding the capacity (%)"))
    colour, colours = style.method_colour(own.case.settings.method), style.RATING_COLOURS
    figure.add_trace(_chance_line(years, risk.each_year, t("Risk that year"), colour))
    figure.add_trace(
        _chance_line(years, risk.by_year, t("Exceeded at least once by then"), colour, "dot")
    )
    for other in results[1:]:
        method, its = other.case.settings.method, (firm and other.firm) or other.normal
        look = style.method_title(method), style.method_colour(method), "dash"
        figure.add_trace(_chance_line(years, its.each_year, *look))
    accepted = years[[0, -1]], [risk.accepted] * 2, t("Accepted risk"), colours[verdict.rating]
    figure.add_trace(style.line(*accepted, width=1.5))
    if own.firm and not own.firm_only:
        second, kind = (own.normal, "normal") if firm else (own.firm, "firm")
        name = t("Risk, normal") if firm else t("Risk, firm")
        figure.add_trace(_chance_line(years, second.each_year, name, colours[kind]))
        figure.add_hline(second.accepted, line={"color": colours[kind], "width": 1, "dash": "dash"})
    figure.update_yaxes(range=[-2, 110], tickvals=list(range(0, 101, 20)))
    return fit_to_decision(_mark_first_year(figure, own), results)


def need_year(result: Assessment) -> go.Figure:
    """Of the rating that decides. The years that are only a scenario share the last bar."""
    verdict, years = Verdict.of(result), result.forecast.years
    shown = years <= max(Need(result).last_year, verdict.year or 0)
    chances = np.diff(verdict.deciding.by_year[shown], prepend=0, append=1)
    title = t("Year in which the capacity is first exceeded")
    if verdict.rating == "firm":
        title = t("Year in which the firm rating is first exceeded")
    figure = style.new_figure(title, t("Chance (%)"))
    colour = style.method_colour(result.case.settings.method)
    labels = [year_text(year, result.case.settings.first_month) for year in years[shown]]
    figure.add_bar(
        x=[*labels, t("later")],
        y=100 * chances,
        marker_color=[colour] * len(labels) + [style.GREY],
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
    return fit_to_decision(figure, list(results.values())).update_xaxes(tickformat="d", dtick=None)
