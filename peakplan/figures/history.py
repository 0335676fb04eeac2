"""Figures of the recorded peaks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from forecasting import Forecast, PeakHistory, Settings
from forecasting.inputs.quality.checks import KINDS, Finding
from forecasting.numerics.arrays import Array
from forecasting.peaks.seasons import in_season
from forecasting.peaks.units import ENERGY
from peakplan.figures import style
from peakplan.figures.ten_years import lead_with_ten_years
from peakplan.tables.presenting import period_peaks, with_unit
from peakplan.wording.language import local, month_name, month_text, season_name, t, year_text

GLANCED = 3
_HOVER = "%{text}: %{y}<extra></extra>"
_SYMBOLS = (
    "x-thin",
    "square",
    "circle",
    "triangle-up",
    "triangle-down",
    "diamond",
    "star",
    "hexagon",
    "cross",
    "bowtie",
    "pentagon",
    "hourglass",
)


def load_axis(unit: str) -> str:
    return with_unit(t("Energy") if unit in ENERGY else t("Peak demand"), unit)


def month_position(months: Array, first_month: int | None = None) -> Array:
    """Months on an axis of years. Beside annual peaks, each planning year is centred on its number.

    With no `first_month` it is a calendar, on which a year's number marks its first day.
    """
    return (months + 0.5) / 12 if first_month is None else (months - first_month + 1.5) / 12 - 0.5


def monthly_line(
    history: PeakHistory, first_month: int | None = None, name: str = ""
) -> go.Scatter:
    return style.line(
        month_position(history.months, first_month),
        history.peaks,
        name or t("Monthly peaks"),
        style.faded(style.GREY, 0.75),
        width=1.2,
        text=[month_text(month) for month in history.months],
        hovertemplate=_HOVER,
    )


def calendar_figure(unit: str, height: int = style.HEIGHT) -> go.Figure:
    figure = style.new_figure(t("Calendar year"), load_axis(unit), height)
    return figure.update_xaxes(ticks="outside", showgrid=True)


def at_a_glance(histories: Sequence[PeakHistory]) -> go.Figure:
    """The largest few, enough to see whether a file was read as loads."""
    largest = sorted(histories, key=lambda history: -np.nanmedian(history.peaks))[:GLANCED]
    units = {history.unit for history in largest}
    figure = calendar_figure(units.pop() if len(units) == 1 else "", 250)
    for history, colour in zip(largest, style.SERIES_COLOURS, strict=False):
        x = month_position(history.months)
        figure.add_trace(style.line(x, history.peaks, history.substation, colour, width=1.2))
    years = (
        max(history.end for history in largest) - min(history.start for history in largest)
    ) / 12
    figure.update_layout(showlegend=False, margin_t=10).update_yaxes(rangemode="tozero")
    return figure.update_xaxes(tickformat="d", dtick=max(1, round(years / 4)))


def by_season(
    history: PeakHistory, original: PeakHistory, settings: Settings, findings: Sequence[Finding]
) -> go.Figure:
    if history.periods:
        return _by_period(history, original, findings)
    figure = calendar_figure(history.unit)
    if _is_edited(history, original):
        before = monthly_line(original, name=t("Before edits"))
        figure.add_trace(before.update(line_dash="dot"))
    figure.add_trace(monthly_line(history).update(showlegend=False))
    x = month_position(history.months)
    for season, colour in zip(settings.seasons, style.SERIES_COLOURS, strict=False):
        held = in_season(season, history.months)
        name = season_name(season.name)
        figure.add_trace(
            style.dots(x[held], history.peaks[held], name, colour, 7, hoverinfo="skip")
        )
    known = np.isfinite(history.peaks)
    for kind in KINDS:
        marked = [m for f in findings if f.kind == kind for m in range(f.first, f.last + 1)]
        if marked:
            heights = np.interp(marked, history.months[known], history.peaks[known])
            at = month_position(np.array(marked))
            marks = _marks(at, heights, kind)
            figure.add_trace(marks.update(text=list(map(month_text, marked)), hovertemplate=_HOVER))
    return style.whole_years(figure, np.ptp(x))


def _is_edited(history: PeakHistory, original: PeakHistory) -> bool:
    return not np.array_equal(history.peaks, original.peaks, equal_nan=True)


def _marks(x: Array, y: Array, kind: str) -> go.Scatter:
    symbol = dict(zip(KINDS, _SYMBOLS, strict=True))[kind]
    marks = style.dots(x, y, local(KINDS[kind]), style.RED, 14, symbol=f"{symbol}-open")
    return marks.update(marker_line_width=2)


def _period_name(history: PeakHistory, season: str) -> str:
    return season_name(season) if history.periods and history.periods.seasons else t("Annual peak")


def _by_period(
    history: PeakHistory, original: PeakHistory, findings: Sequence[Finding]
) -> go.Figure:
    """A point for each year and season."""
    figure = style.new_figure(t("Year"), load_axis(history.unit))
    peaks, before = period_peaks(history), period_peaks(original)
    for at, season in enumerate(before if _is_edited(history, original) else ()):
        line = style.line(before.index, before[season], t("Before edits"), style.GREY, "dot")
        figure.add_trace(line.update(line_width=1.2, showlegend=at == 0))
    for season, colour in zip(peaks, style.SERIES_COLOURS, strict=False):
        line = style.line(peaks.index, peaks[season], _period_name(history, season), colour)
        figure.add_trace(line.update(mode="lines+markers", line_width=1.5, marker_size=8))
    for kind in KINDS:
        spots = [
            (year, np.interp(year, known.index, known))
            for f in findings
            if f.kind == kind and f.periods
            for known in [peaks[f.season or peaks.columns[0]].dropna()]
            for year in range(f.periods.year_of(f.first), f.periods.year_of(f.last) + 1)
        ]
        if spots:
            years, heights = np.transpose(spots)
            figure.add_trace(_marks(years, heights, kind).update(hoverinfo="skip"))
    return style.whole_years(figure.update_layout(showlegend=True), len(before))


def heat_map(history: PeakHistory, first_month: int) -> go.Figure:
    if history.periods:
        (years, grid), title = history.by_period(), t("Season")
        columns = [_period_name(history, season) for season in period_peaks(history)]
    else:
        (years, grid), title = history.by_year(first_month), t("Month")
        columns = [month_name((first_month - 1 + step) % 12 + 1) for step in range(12)]
    figure = style.new_figure(title, t("Year"), max(style.HEIGHT, 22 * len(years)))
    figure.add_heatmap(
        x=columns,
        y=[year_text(year, first_month) for year in years],
        z=grid,
        colorscale="Cividis",
        colorbar={"title": {"text": load_axis(history.unit), "side": "right"}},
        texttemplate="%{z:.3~s}" if np.nanmax(grid) >= 1e4 else "%{z:.3~r}",
        hovertemplate="%{x} %{y}: %{z}<extra></extra>",
        hoverongaps=False,
        xgap=1,
        ygap=1,
    )
    return figure.update_yaxes(type="category", autorange="reversed", showgrid=False)


def fitted(forecast: Forecast) -> go.Figure:
    """The fit to the record, and where its middle leads."""
    history, settings = forecast.history, forecast.settings
    colour = style.method_colour(settings.method)
    figure = style.new_figure(t("Year"), load_axis(history.unit), 360)
    if history.periods:
        figure = _by_period(history, history, ()).update_layout(height=360)
    else:
        figure.add_trace(monthly_line(history, settings.first_month))
    if forecast.fitted is not None and history.periods:
        fit = period_peaks(replace(history, peaks=np.maximum(forecast.fitted, 0)))
        for at, season in enumerate(fit):
            line = style.line(fit.index, fit[season], t("Fitted"), colour, "dot", width=1.5)
            figure.add_trace(line.update(showlegend=at == 0))
    elif forecast.fitted is not None:
        x = month_position(history.months, settings.first_month)
        figure.add_trace(style.line(x, forecast.fitted, t("Fitted"), colour, width=1.5))
    middle = forecast.annual((50,))[:, 0]
    figure.add_trace(style.line(forecast.years, middle, t("Annual peak, POE50"), colour, "dash"))
    if ceiling := settings.growth.ceiling:
        span = [history.start // 12, forecast.years[-1]]
        figure.add_trace(style.line(span, [ceiling] * 2, t("Ceiling"), style.GREY, "dot"))
    return lead_with_ten_years(figure, forecast)
