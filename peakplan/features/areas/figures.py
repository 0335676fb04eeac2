"""The load-density map, and the charts of service areas and classes."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import HOURS
from forecasting.spatial import AreaForecast
from peakplan.figures import style
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t

_SCALE = ["#FFF8E1", "#FDD98A", "#F5A04A", "#D9552B", "#8E1B1B"]
_INK, _CENTRE = "#1B2733", "#0B5A8A"
_MOST_LABELS = 20


def density_unit(unit: str) -> str:
    return f"k{unit[1:]}/ha"


def load_map(forecast: AreaForecast, year: int, scenario: str, relief: pd.DataFrame) -> go.Figure:
    """The colours mean the same in every year and scenario."""
    figure = style.new_figure("x (km)", "y (km)", 420)
    if side := forecast.cells.side:
        figure.add_traces(_grid(forecast, year, scenario, side))
    else:
        figure.add_trace(_scattered(forecast, year, scenario))
    figure.add_traces(_sites(forecast, year, scenario))
    poles = forecast.development.poles
    x, y = [pole.x for pole in poles], [pole.y for pole in poles]
    figure.add_trace(_marks(np.column_stack([x, y]), t("Urban pole"), style.GREEN, "star"))
    for at, road in enumerate(forecast.development.settings.roads):
        ends = [road.x, road.to_x], [road.y, road.to_y]
        figure.add_trace(style.line(*ends, t("Road"), style.GREEN, width=3, showlegend=at == 0))
    needed = relief[relief["year"] <= year][["x_km", "y_km"]].to_numpy(float)
    figure.add_trace(_marks(needed, t("New substation"), style.BLUE, "cross"))
    if len(forecast.areas.sites) <= _MOST_LABELS:
        _label(figure, forecast, year, scenario)
    figure.update_xaxes(showgrid=False, zeroline=False, constrain="domain")
    return figure.update_yaxes(showgrid=False, zeroline=False, scaleanchor="x", constrain="domain")


def _colour_bar(title: str) -> dict:
    return {"title": {"text": style.literal(title), "side": "right"}, "thickness": 14}


def _grid(forecast: AreaForecast, year: int, scenario: str, side: float) -> list:
    positions = forecast.cells.positions
    corner = positions.min(0)
    column, row = np.rint((positions - corner) / side).astype(int).T

    def gridded(values: Array) -> Array:
        grid = np.full((row.max() + 1, column.max() + 1), np.nan, np.float32)
        grid[row, column] = values
        return grid

    unit = density_unit(forecast.cells.unit)
    heat = go.Heatmap(
        z=gridded(forecast.densities(year, scenario)),
        x=corner[0] + side * np.arange(column.max() + 1),
        y=corner[1] + side * np.arange(row.max() + 1),
        zmin=0,
        zmax=max(forecast.densities(forecast.years[end], "high").max() for end in (0, -1)),
        colorscale=_SCALE,
        colorbar=_colour_bar(with_unit(t("Load density"), unit)),
        hoverongaps=False,
        hovertemplate="%{x}; %{y}: %{z:,.1f} " + unit + "<extra></extra>",
    )
    if row.max() == 0 or column.max() == 0:  # a single line of cells does not show its own width
        heat.update(x=None, y=None, x0=corner[0], y0=corner[1], dx=side, dy=side)
    x, y = (corner + side * _borders(gridded(forecast.areas.of_cell))).T
    return [heat, style.line(x, y, t("Service area"), style.GREY, width=2, hoverinfo="skip")]


def _borders(owners: Array) -> Array:
    """The edges between cells of different owners, in grid steps, parted by rows of NaN."""
    padded = np.pad(np.nan_to_num(owners, nan=-1), 1, constant_values=-1).T
    edges = []
    for axis, along in enumerate(([0, 1], [1, 0])):
        starts = np.argwhere(np.diff(padded, axis=axis)) - 0.5 - along
        edges.append(np.stack([starts, starts + along, starts * np.nan], 1).reshape(-1, 2))
    return np.concatenate(edges)


def _scattered(forecast: AreaForecast, year: int, scenario: str) -> go.Scatter:
    """Cells off a grid have no known size, so they show their peak in place of a density."""
    cells = forecast.cells
    marker = {
        "color": forecast.cell_peaks(year, scenario),
        "cmin": 0,
        "cmax": max(forecast.cell_peaks(forecast.years[end], "high").max() for end in (0, -1)),
        "colorscale": _SCALE,
        "colorbar": _colour_bar(with_unit(t("Peak"), cells.unit)),
        "size": float(np.clip(250 / np.sqrt(len(cells.names)), 4, 24)),
        "line": {"color": style.GREY, "width": 0.5},
    }
    names = [style.literal(local(name)) for name in forecast.areas.names]
    return go.Scatter(
        x=cells.positions[:, 0],
        y=cells.positions[:, 1],
        mode="markers",
        marker=marker,
        text=[names[at] for at in forecast.areas.of_cell],
        hovertemplate="%{text}: %{marker.color:.3~r}<extra></extra>",
        showlegend=False,
    )


def _marks(points: Array, name: str, colour: str, symbol: str, **more: object) -> go.Scatter:
    marks = style.dots(points[:, 0], points[:, 1], name, colour, 13, symbol=symbol)
    marks.update(showlegend=bool(np.isfinite(points).any()), **more)
    return marks.update(marker_line={"color": "white", "width": 1.5})


def _sites(forecast: AreaForecast, year: int, scenario: str) -> list[go.Scatter]:
    sites, centres = forecast.areas.positions, forecast.centres(year, scenario)
    x, y = np.stack([sites, centres, sites * np.nan], 1).reshape(-1, 2).T
    names = [style.literal(local(name)) for name in forecast.areas.names]
    return [
        style.line(x, y, "", _CENTRE, width=2, showlegend=False, hoverinfo="skip"),
        _marks(sites, t("Substation"), _INK, "square", text=names, marker_size=16),
        _marks(centres, t("Centre of load"), _CENTRE, "circle", text=names, marker_size=10),
    ]


def _label(figure: go.Figure, forecast: AreaForecast, year: int, scenario: str) -> None:
    """Each name goes on the side away from the centre of load, which it would hide."""
    sites, centres = forecast.areas.positions, forecast.centres(year, scenario)
    places = np.where(np.isnan(sites), centres, sites)
    shifts = np.where(centres[:, 1] > sites[:, 1], -19, 19)
    for name, (x, y), shift in zip(forecast.areas.names, places, shifts, strict=True):
        if np.isfinite(x):
            figure.add_annotation(
                x=x,
                y=y,
                text=style.literal(local(name)),
                showarrow=False,
                yshift=int(shift),
                font={"color": _INK, "size": 12},
                bgcolor="rgba(255,255,255,0.8)",
            )


def area_growth(rows: pd.DataFrame, unit: str) -> go.Figure:
    """From one service area's rows of the yearly table."""
    figure = style.new_figure(t("Year"), with_unit(t("Peak"), unit), 320)
    years, low, high = (rows[name].to_numpy() for name in ("year", "low", "high"))
    figure.add_trace(style.band(years, low, high, t("Low to high scenario"), style.BLUE))
    figure.add_trace(style.line(years, rows["peak"], t("Peak"), style.BLUE))
    figure.add_trace(style.line(years, rows["saturation"], t("Saturation"), style.GREY, "dot"))
    if rows["capacity"].notna().any():
        colour = style.RATING_COLOURS["normal"]
        figure.add_trace(style.line(years, rows["capacity"], t("Capacity"), colour, "dash"))
    return style.whole_years(figure, len(years))


def peak_day(forecast: AreaForecast, year: int, scenario: str) -> go.Figure:
    """The classes' curves, stacked: the top is the whole district's load."""
    figure = style.new_figure(t("Hour"), with_unit(t("Load"), forecast.cells.unit), 320)
    loads = forecast.loads(year, scenario).sum(0)[:, None] * forecast.curves
    for at, name in enumerate(forecast.cells.classes):
        colour = style.SERIES_COLOURS[at % len(style.SERIES_COLOURS)]
        figure.add_trace(style.line(HOURS, loads[at], name, colour, stackgroup="day"))
    return figure
