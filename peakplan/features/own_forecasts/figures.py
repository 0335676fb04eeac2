"""The utility's own forecasts, beside ours."""

from collections.abc import Sequence

import plotly.graph_objects as go

from forecasting.fleet.own_forecasts.comparison import ForecastComparison
from forecasting.fleet.own_forecasts.system import SystemCheck
from forecasting.risk.need import DECISION_YEARS
from peakplan.figures import style
from peakplan.figures.history import load_axis
from peakplan.figures.ten_years import fit_years
from peakplan.wording.language import local, t

_COLOUR = "#B5651D"
_DASHES = ("dash", "dot", "dashdot")


def own_lines(contests: Sequence[ForecastComparison]) -> list[go.Scatter]:
    return [
        style.line(
            contest.table["year"],
            contest.table["own_peak"],
            local(contest.name()),
            _COLOUR,
            _DASHES[at % len(_DASHES)],
            mode="lines+markers",
            marker={"symbol": "diamond", "size": 5},
        )
        for at, contest in enumerate(reversed(contests))
    ]


def against_system(check: SystemCheck) -> go.Figure:
    table = check.table
    figure = style.new_figure(t("Year"), load_axis(table["unit"].iloc[0]), 320)
    lines = {
        "own_peak": (t("System forecast"), _COLOUR, "dash"),
        "coincident_total": (t("Coincident total"), style.BLUE, "solid"),
        "sum_of_peaks": (t("Sum of POE50"), style.GREY, "dot"),
    }
    for column, look in lines.items():
        figure.add_trace(style.line(table["year"], table[column], *look, mode="lines+markers"))
    years = table["year"].to_numpy()
    return fit_years(figure, years, int(years[:DECISION_YEARS][-1]))
