"""The room at each level, year by year, against the new load."""

import plotly.graph_objects as go

from forecasting.planning import Connection
from peakplan.figures.style import BLUE, GREEN, ORANGE, PINK, RED, line, new_figure, whole_years
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import t

_COLOURS = (BLUE, ORANGE, GREEN, PINK)


def room_by_year(connection: Connection, height: int = 250) -> go.Figure:
    years = connection.room.years
    figure = new_figure(t("Year"), with_unit(t("Room for new load"), connection.unit), height)
    for at, level in enumerate(connection.room.levels):
        colour = _COLOURS[at % len(_COLOURS)]
        figure.add_trace(line(years, level.margins, level.name, colour, mode="lines+markers"))
    size = [connection.load.size] * len(years)
    mode = "lines" if len(years) > 1 else "markers"
    figure.add_trace(line(years, size, t("The new load"), RED, "dash", mode=mode))
    return whole_years(figure.update_yaxes(rangemode="tozero"), len(years) - 1)
