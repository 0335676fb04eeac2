"""Figures of the fleet's programme."""

import numpy as np
import plotly.graph_objects as go

from forecasting.planning import Programme
from peakplan.figures import style
from peakplan.figures.ten_years import fit_years
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import t

_HEIGHT = 300


def spending(plan: Programme) -> go.Figure:
    years = plan.years
    figure = style.new_figure(t("Year"), with_unit(t("Capital spent"), plan.currency), _HEIGHT)
    figure.add_bar(x=years, y=plan.totals.spending, name=t("Programme"), marker_color=style.BLUE)
    if plan.budget:
        limits = plan.budget.limits(years)
        edges = np.column_stack([years - 0.5, years + 0.5]).ravel()
        levels = np.repeat(np.where(np.isinf(limits), np.nan, limits), 2)
        figure.add_trace(style.line(edges, levels, t("Budget"), style.RED, hoverinfo="skip"))
    figure.update_yaxes(tickformat=",.0f", rangemode="tozero")
    return fit_years(figure.update_layout(showlegend=True), years, plan.last_in_sight)


def risk_left(plan: Programme) -> go.Figure:
    """On a log scale where doing nothing would flatten the other lines."""
    if not np.isnan(plan.totals.unserved).all():
        measure, title = "unserved", t("Unserved (MWh)")
    elif plan.nothing.cost.any():
        measure, title = "cost", with_unit(t("Cost of overload"), plan.currency)
    else:
        measure, title = "failing", t("Substations at risk")
    figure = style.new_figure(t("Year"), title, _HEIGHT)
    lines = [(t("Do nothing"), plan.nothing, style.GREY, "dot")]
    lines += [(t("No budget"), plan.unlimited, style.GREEN, "dash")] * bool(plan.budget)
    lines += [(t("Programme"), plan.totals, style.BLUE, "solid")]
    values = np.array([getattr(line, measure) for _, line, *_ in lines])
    for y, (name, _, colour, dash) in zip(values, lines, strict=True):
        figure.add_trace(style.line(plan.years, y, name, colour, dash))
    if values.min() > 0 and values[0].max() > 20 * values[-1].max():
        figure.update_yaxes(type="log", dtick=1, tickformat=",~r")
    else:
        figure.update_yaxes(rangemode="tozero", tickformat=",~r")
    return fit_years(figure, plan.years, plan.last_in_sight)
