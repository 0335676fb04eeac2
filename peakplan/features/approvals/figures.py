"""An approved forecast, and how the peaks since have compared with it."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.risk.need import DECISION_YEARS
from forecasting.study.approvals import ApprovedSite
from peakplan.figures import style
from peakplan.figures.forecast import band_name
from peakplan.figures.history import load_axis
from peakplan.figures.ten_years import fit_years
from peakplan.wording.language import t

_MOST_NAMED = 40


def approved_forecast(site: ApprovedSite, poe_range: str) -> go.Figure:
    levels, years = site.annual, np.array(site.years)
    assert levels is not None
    figure = style.new_figure(t("Year"), load_axis(site.unit))
    low, high = np.array(levels.poe90), np.array(levels.poe10)
    figure.add_trace(style.band(years, low, high, band_name(90, 10, poe_range), style.BLUE))
    figure.add_trace(style.line(years, levels.poe50, "POE50", style.BLUE))
    if levels.model_poe50:
        name = t("The model's POE50")
        figure.add_trace(style.line(years, levels.model_poe50, name, style.GREY, "dot"))
    past = [year for year, _ in site.recorded]
    peaks = [peak for _, peak in site.recorded]
    figure.add_trace(style.dots(past, peaks, t("Recorded peaks"), style.GREY))
    ratings = {"normal": (t("Capacity"), levels.normal), "firm": (t("Firm capacity"), levels.firm)}
    for kind, (name, sizes) in ratings.items():
        if np.isfinite(sizes).any():
            colour = style.RATING_COLOURS[kind]
            figure.add_trace(style.line(years, sizes, name, colour, "dash", shape="hvh"))
    figure.update_yaxes(rangemode="tozero")
    return fit_years(figure, years, int(years[0]) + DECISION_YEARS - 1, site.need_year)


def errors_by_substation(table: pd.DataFrame) -> go.Figure:
    """Of each substation's latest year, from the furthest above its POE50 to the furthest below."""
    latest = table.groupby("substation").tail(1).sort_values("plan_error", ascending=False)
    names = [style.literal(name) for name in latest["substation"]]
    figure = style.new_figure("", t("Latest peak over POE50 (%)"), 360)
    series = {
        "plan_error": (t("Recorded"), style.BLUE, "circle"),
        "corrected_error": (t("In typical weather"), style.ORANGE, "diamond"),
        "model_error": (t("Recorded, over the model's POE50"), style.GREY, "x"),
    }
    for column, (name, colour, symbol) in series.items():
        if latest[column].notna().any():
            figure.add_trace(style.dots(names, latest[column], name, colour, symbol=symbol))
    figure.add_hline(0, line={"color": style.GREY, "width": 1})
    named = len(names) <= _MOST_NAMED
    return figure.update_xaxes(type="category", showticklabels=named, dtick=1 if named else None)
