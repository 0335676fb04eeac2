"""The history and its weather."""

import numpy as np
import plotly.graph_objects as go

from forecasting.drift.explanation import WeatherAccount
from forecasting.peaks.climate import COLD, HEAT
from peakplan.figures.style import BLUE, GREY, ORANGE, dots, line, new_figure, whole_years
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import month_text, t

_HEIGHT = 320


def corrected_peaks(account: WeatherAccount) -> go.Figure:
    """A year that is not whole leaves a gap in both lines."""
    table = account.years().set_index("year")
    years = np.arange(table.index.min(), table.index.max() + 1) if len(table) else np.arange(0)
    table = table.reindex(years)
    figure = new_figure(t("Year"), with_unit(t("Annual peak"), account.history.unit), _HEIGHT)
    marked = {"mode": "lines+markers"}
    figure.add_trace(line(years, table["peak"], t("Recorded"), GREY, "dot", width=1.5, **marked))
    figure.add_trace(line(years, table["corrected_peak"], t("In typical weather"), BLUE, **marked))
    return whole_years(figure, len(years))


def peak_against_temperature(account: WeatherAccount) -> go.Figure:
    table = account.months()
    usual = account.degrees.usual()[table["month"] - 1]
    hot = usual[:, HEAT] >= usual[:, COLD]
    y_title = with_unit(t("Monthly peak"), account.history.unit)
    figure = new_figure(t("Temperature (°C)"), y_title, _HEIGHT)
    for rows, column, name, colour, symbol in (
        (table[~hot], "coldest", t("Coldest day of a cool month"), BLUE, "diamond"),
        (table[hot], "hottest", t("Hottest day of a warm month"), ORANGE, "circle"),
    ):
        months = [month_text(at) for at in 12 * rows["year"] + rows["month"] - 1]
        degrees = rows[column].round(1)
        figure.add_trace(dots(degrees, rows["peak"], name, colour, 6, symbol=symbol, text=months))
    return figure
