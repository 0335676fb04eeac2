"""Figures of future peaks. `levels` is a table from `Forecast.levels`, for one season."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting import Forecast, PeakHistory
from forecasting.numerics.arrays import Array
from forecasting.risk.need import DECISION_YEARS
from forecasting.risk.verdict import peak_levels
from peakplan.figures import style
from peakplan.figures.history import load_axis, monthly_line
from peakplan.figures.ten_years import fit_years
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import number, season_name, t, year_text

RETURN_PERIODS = (1.25, 2, 5, 10, 20, 50, 100)
_DASHES = ("solid", "dash", "dot", "dashdot")


def history_figure(history: PeakHistory, first_month: int, season: str = "") -> go.Figure:
    """The record behind a forecast of the annual peak, or of one `season`."""
    figure = style.new_figure(t("Year"), load_axis(history.unit))
    if history.periods is None:
        figure.add_trace(monthly_line(history, first_month).update(showlegend=bool(season)))
    elif season:
        years, peaks = history.by_period()
        slot = [season.name for season in history.periods.seasons].index(season)
        name = f"{t('Recorded peaks')} ({season_name(season)})"
        figure.add_trace(style.dots(years, peaks[:, slot], name, style.GREY))
    if not season:
        recorded = history.annual_peaks(first_month)
        figure.add_trace(style.dots(*recorded, t("Recorded peaks"), style.GREY))
    return figure.update_yaxes(rangemode="tozero")


def band_name(low: float, high: float, poe_range: str) -> str:
    """For a legend: the levels that bound a band, and then its range."""
    poes = {"low": number(low), "high": number(high)}
    if poe_range == "swing":
        return t("POE{low} to POE{high} (yearly swing only)", **poes)
    return t("POE{low} to POE{high} (all uncertainty)", **poes)


def add_fan(
    figure: go.Figure, levels: pd.DataFrame, method: str, poe_range: str, *, beside: bool = False
) -> None:
    """`levels` has a row for each year and a column for each POE.

    A fan `beside` another has no labels of its own, only its method's name in the legend.
    """
    colour, years = style.method_colour(method), levels.index.to_numpy()
    poes = sorted(levels.columns)
    middle = min(poes, key=lambda poe: abs(poe - 50))
    if len(poes) > 1:
        low, high = levels[poes[-1]].to_numpy(), levels[poes[0]].to_numpy()
        name = band_name(poes[-1], poes[0], poe_range)
        figure.add_trace(style.band(years, low, high, name, colour, showlegend=not beside))
    for poe in poes:
        label = f"POE{number(poe)}"
        figure.add_trace(
            style.line(
                years,
                levels[poe],
                style.method_title(method),
                colour,
                "dash" if beside else "solid",
                meta=None if beside else label,
                width=3 if poe == middle else 1.2,
                showlegend=poe == middle,
                mode="lines" if len(years) > 1 else "markers",
                hovertemplate=f"%{{x}}, {label}: %{{y}}<extra></extra>",
            )
        )
        if not beside:
            place = {"x": 1, "xref": "paper", "xanchor": "left", "y": levels[poe].iloc[-1]}
            font = {"color": colour, "size": 13}
            figure.add_annotation(text=label, name=label, font=font, showarrow=False, **place)
            figure.update_layout(margin_r=60)


def add_modelled(
    figure: go.Figure,
    forecast: Forecast,
    basis: str = "annual",
    season: str = "",
    months: Array | None = None,
) -> go.Figure:
    """Where the forecast that is drawn is the planner's: says so, and adds the model's own line."""
    if (own := forecast.modelled) is None:
        return figure
    title = style.literal(style.method_title(forecast.settings.method))
    figure.update_traces(name=t("The planner's forecast"), selector={"name": title})
    if months is not None:
        years, peaks = own.years, peak_levels(own, months, (50,))[:, 0]
    elif basis == "annual":
        years, peaks = own.years, own.annual((50,))[:, 0]
    else:
        levels = own.levels((50,), basis)
        years, peaks = levels[levels["season"] == season][["year", "peak"]].to_numpy().T
    return figure.add_trace(style.line(years, peaks, t("The model's POE50"), style.GREEN, "dot"))


def fan(
    history: PeakHistory, first_month: int, levels: Mapping[str, pd.DataFrame], season: str = ""
) -> go.Figure:
    """The first method is the study's own; any other is laid over it."""
    figure = history_figure(history, first_month, season)
    for index, (method, table) in enumerate(levels.items()):
        add_fan(
            figure,
            table.pivot(index="year", columns="poe", values="peak"),
            method,
            table["poe_range"].iloc[0],
            beside=index > 0,
        )
    years = np.unique(table["year"])
    part_year = (history.end - first_month + 1) % 12 > 0
    return fit_years(figure, years, int(years[0]) + DECISION_YEARS - (not part_year))


def _curve_name(year: str, method: str, methods: int) -> str:
    return f"{year}, {style.method_title(method)}" if methods > 1 else year


def standard_errors(levels: Mapping[str, pd.DataFrame], unit: str, first_month: int) -> go.Figure:
    figure = style.new_figure(
        t("Probability of exceedance (%)"), with_unit(t("Standard error"), unit)
    )
    for method, table in levels.items():
        for (year, rows), dash in zip(table.groupby("year"), _DASHES, strict=False):
            name = _curve_name(year_text(year, first_month), method, len(levels))
            colour = style.method_colour(method)
            figure.add_trace(style.line(rows["poe"], rows["std_error"], name, colour, dash))
    ticks = np.divide(100, RETURN_PERIODS)
    return figure.update_xaxes(type="log", tickvals=ticks).update_yaxes(rangemode="tozero")
