"""Years on a figure's axes, written as 2022/23 where they span two calendar years."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.peaks.history import is_counted
from forecasting.settings import MOST_YEARS
from peakplan.wording.language import t, year_text


def label_years(figure: go.Figure, first_month: int) -> go.Figure:
    """Relabels the ticks and hovers of the axes titled Year. The positions stay numbers."""
    if first_month == 1:
        return figure
    for side, axes in (("x", list(figure.select_xaxes())), ("y", list(figure.select_yaxes()))):
        # Panels share their axis, and only the outer ones carry its title.
        if any(axis.title.text == t("Year") for axis in axes):
            labels = {str(year): year_text(year, first_month) for year in _years(figure, side)}
            for axis in axes:
                axis.labelalias = labels
    return figure


def _years(figure: go.Figure, side: str) -> list[int]:
    """Those drawn, and enough either side for the axis's margins."""
    places = [place for trace in figure.data if trace[side] is not None for place in trace[side]]
    drawn = pd.to_numeric(pd.Series(places, dtype=object), errors="coerce").dropna()
    if drawn.empty:
        return []
    years = range(int(drawn.min()) - MOST_YEARS, int(drawn.max()) + MOST_YEARS)
    return [year for year in years if not is_counted(year)]
