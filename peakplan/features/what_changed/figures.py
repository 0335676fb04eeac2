"""A substation's two forecasts, and the waterfall between them."""

import plotly.graph_objects as go

from forecasting.fleet.changes.causes import CAUSES
from forecasting.fleet.changes.substation import SubstationChange
from forecasting.horizon import planning_year
from forecasting.risk.need import DECISION_YEARS
from peakplan.figures import style
from peakplan.figures.forecast import history_figure
from peakplan.figures.ten_years import fit_years
from peakplan.tables.presenting import load_decimals, with_unit
from peakplan.wording.language import local, number, t, year_text

_HEIGHT = 360


def both_forecasts(change: SubstationChange, year: int) -> go.Figure:
    figure = history_figure(change.history, change.first_month)
    for levels, name, colour in (
        (change.old_levels, t("Earlier plan"), style.ORANGE),
        (change.new_levels, t("Now"), style.BLUE),
    ):
        if levels is not None:
            figure.add_trace(style.line(levels.index, levels["poe50"], f"{name}, POE50", colour))
            high = levels.index, levels["poe10"], f"{name}, POE10", colour, "dot"
            figure.add_trace(style.line(*high, width=1.5))
    for kind, name in (("firm", t("Firm capacity")), ("normal", t("Capacity"))):
        # A rating far above the load would flatten both forecasts.
        rating, levels = change.ratings.get(kind), change.new_levels
        if rating is not None and levels is not None and rating.min() < 1.3 * levels.max(axis=None):
            colour = style.RATING_COLOURS[kind]
            figure.add_trace(style.line(levels.index, rating, name, colour, "dash", shape="hvh"))
    figure.add_vline(year, line={"color": style.GREY, "width": 1})
    figure.update_layout(height=_HEIGHT)
    latest = change.old_levels if change.new_levels is None else change.new_levels
    if latest is None:
        return figure
    tested = planning_year(change.history.end - 1, change.first_month) + DECISION_YEARS
    return fit_years(figure, latest.index, min(tested, int(latest.index[-1])), year)


def waterfall(change: SubstationChange, year: int) -> go.Figure:
    """From the earlier POE50 to today's. A cause that changed nothing is left out."""
    causes = change.causes.loc[year]
    start = 0.0 if change.old_levels is None else float(change.old_levels.loc[year, "poe50"])
    steps = {local(CAUSES[cause]): causes[cause] for cause in CAUSES if causes[cause]}
    end = start + causes["total"]
    places = load_decimals([start, end]) + 1
    texts = [number(size, f"+,.{places}f") for size in steps.values()]
    title = t("POE50 for {year}", year=year_text(year, change.first_month))
    figure = style.new_figure("", with_unit(title, change.unit), _HEIGHT)
    figure.add_waterfall(
        x=[t("Earlier plan"), *steps, t("Now")],
        y=[start, *steps.values(), 0],
        measure=["absolute", *["relative"] * len(steps), "total"],
        text=[number(start, f",.{places}f"), *texts, number(end, f",.{places}f")],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="x+text",
        increasing={"marker": {"color": style.PINK}},
        decreasing={"marker": {"color": style.GREEN}},
        totals={"marker": {"color": style.GREY}},
        connector={"line": {"color": style.GREY, "width": 1}},
    )
    levels = [start, *(start + causes[list(CAUSES)].cumsum())]
    margin = max(max(levels) - min(levels), 0.02 * max(levels))
    return figure.update_yaxes(range=[max(min(levels) - margin, 0), max(levels) + margin / 3])
