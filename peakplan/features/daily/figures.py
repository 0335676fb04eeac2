"""Charts of the coming days' peaks and of their held-out errors."""

import pandas as pd
import plotly.graph_objects as go
from babel.dates import format_date, format_skeleton

from forecasting.shortterm.daily import ACCEPTED_RISK, Days, Evaluation, Outlook
from peakplan.figures import style
from peakplan.tables.presenting import load_text, with_unit
from peakplan.wording.language import date_text, language, percent, t

_PAST_DAYS = 4
_LABEL_EVERY = 8  # weeks


def _locale() -> str:
    return "en_GB" if language() == "en" else language()


def weekday_text(day: pd.Timestamp) -> str:
    return format_date(day, "EEE", locale=_locale())


def day_text(day: pd.Timestamp) -> str:
    return f"{weekday_text(day)} {date_text(day)}"


def short_day_text(day: pd.Timestamp) -> str:
    return format_skeleton("MMMEd", day, locale=_locale())


def coming_days(days: Days, outlook: Outlook) -> go.Figure:
    """The peaks, and beneath them each day's risk where there is a rating."""
    past, table = days.past["peak"].iloc[-_PAST_DAYS:], outlook.table
    before, ahead = list(map(day_text, past.index)), list(map(day_text, table.index))
    figure = style.new_figure("", with_unit(t("Daily peak"), days.unit), 420)
    figure.add_trace(style.dots(before, past, t("Actual"), style.GREY, 9))
    bars = {
        "array": table["upper"] - table["peak"],
        "arrayminus": table["peak"] - table["lower"],
        "thickness": 2,
        "width": 6,
    }
    name = t("Forecast, with 80% range")
    figure.add_trace(style.dots(ahead, table["peak"], name, style.BLUE, 11, error_y=bars))
    if outlook.rating is not None:
        name = t("Rating, {rating}", rating=load_text(outlook.rating, days.unit))
        across = [*before, *ahead]
        level = [outlook.rating] * len(across)
        figure.add_trace(style.line(across, level, name, style.RED, "dash", hoverinfo="skip"))
        _add_risk(figure, ahead, table["p_exceed"])
    at = len(before) + table.index.get_loc(outlook.safest.name)
    shade = {"fillcolor": style.faded(style.GREEN, 0.14), "line_width": 0, "layer": "below"}
    figure.add_shape(type="rect", x0=at - 0.5, x1=at + 0.5, y0=0, y1=1, yref="paper", **shade)
    ticks = [f"{weekday_text(day)}<br>{day.day}" for day in (*past.index, *table.index)]
    return figure.update_xaxes(
        type="category",
        tickvals=[*before, *ahead],
        ticktext=ticks,
        tickangle=0,
        range=[-0.5, len(ticks) - 0.5],
        title_text=f"{date_text(past.index[0])} – {date_text(table.index[-1])}",
    )


def _add_risk(figure: go.Figure, labels: list[str], risk: pd.Series) -> None:
    figure.add_bar(
        x=labels,
        y=100 * risk,
        text=[style.literal(percent(chance)) for chance in risk],
        textposition="outside",
        textfont_size=14 if len(risk) <= 10 else 11,
        constraintext="none",
        cliponaxis=False,
        marker_color=[style.GREEN if chance <= ACCEPTED_RISK else style.RED for chance in risk],
        hoverinfo="x+text",
        showlegend=False,
        yaxis="y2",
    )
    title = {"text": t("Risk (%)"), "font": {"size": 14}}
    figure.update_layout(
        yaxis_domain=[0.34, 1],
        yaxis2={"domain": [0, 0.28], "range": [0, 125], "tickvals": [0, 50, 100], "title": title},
        xaxis_anchor="y2",
    )


def weekly_errors(evaluation: Evaluation) -> go.Figure:
    weeks = evaluation.weeks()
    labels = [date_text(day) for day in weeks["week"]]
    figure = style.new_figure(t("Week"), t("Mean error (%)"), 280)
    figure.add_bar(x=labels, y=weeks["mape"], marker_color=style.BLUE)
    return figure.update_xaxes(type="category", tickvals=labels[::_LABEL_EVERY], tickangle=0)
