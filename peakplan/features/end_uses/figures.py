"""Figures of electric cars, heat pumps and rooftop solar."""

import numpy as np
import plotly.graph_objects as go

from forecasting.planning import EndUse
from forecasting.risk.end_use_effect import EndUseEffect
from forecasting.study.end_uses import KINDS
from peakplan.figures import style
from peakplan.figures.ten_years import lead_with_ten_years
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, month_name, t

_COLOURS = {"cars": style.GREEN, "heat_pumps": style.PINK, "solar": style.ORANGE}
_HOURS = np.arange(24)


def count_title(kind: str) -> str:
    return with_unit(local(KINDS[kind].title), "kW" if kind == "solar" else "")


def _day_figure(y_title: str, height: int) -> go.Figure:
    figure = style.new_figure(t("Hour"), y_title, height).update_yaxes(rangemode="tozero")
    ticks = _HOURS[::6]
    return figure.update_xaxes(tickvals=ticks, ticktext=[f"{hour:02d}:00" for hour in ticks])


def peak_day(effect: EndUseEffect) -> go.Figure:
    """Of the year that the headline quotes. A dot marks each curve's peak."""
    history, (old, new) = effect.case.history, effect.days
    figure = _day_figure(with_unit(t("Demand"), history.unit), 300)
    looks = (old, t("Without"), style.GREY, "dash"), (new, t("With end uses"), style.BLUE, "solid")
    for days, name, colour, dash in looks:
        loads, hour = days.loads[effect.quoted], days.hours[effect.quoted]
        if not history.periods:
            name = f"{name} ({month_name(int(days.months[effect.quoted]))})"
        figure.add_trace(style.line(_HOURS, loads, name, colour, dash))
        figure.add_trace(style.dots([hour], [loads[hour]], name, colour, 10, showlegend=False))
    return figure


def uptake(effect: EndUseEffect) -> go.Figure:
    """Dotted lines are the part that is added: beyond today's and the trend's."""
    years, added = effect.forecast.years, effect.counts(beyond_trend=True)
    figure = style.new_figure(t("Year"), t("Number, or kW of solar"), 300)
    for kind, counts in effect.counts().items():
        name, colour = count_title(kind), _COLOURS[kind]
        figure.add_trace(style.line(years, counts, name, colour))
        figure.add_trace(style.line(years, added[kind], name, colour, "dot", showlegend=False))
    return lead_with_ten_years(figure, effect.forecast)


def profiles(use: EndUse) -> go.Figure:
    figure = _day_figure(t("kW each"), 220)
    winter, summer = use.size * use.profiles
    figure.add_trace(style.line(_HOURS, winter, t("Winter"), style.BLUE))
    return figure.add_trace(style.line(_HOURS, summer, t("Summer"), style.ORANGE, "dash"))
