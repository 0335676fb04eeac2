"""The fleet on plain axes of longitude and latitude, so that it needs no tiles and no internet."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.fleet.plan import STATUSES
from forecasting.inputs.options import listing
from forecasting.messages import Message, plural
from forecasting.peaks.units import POWER
from forecasting.planning import Network
from forecasting.risk.decision import ACTIONS
from peakplan.features.fleet.figures import ACTION_COLOURS, ACTION_SYMBOLS
from peakplan.figures import style
from peakplan.tables.presenting import load_text, with_unit
from peakplan.wording.language import local, t, year_text

AVAILABLE_NOTE = Message(
    "The steady load that can be added in that year, with no project built. A diamond is a "
    "shortfall."
)
_HEIGHT = 590
_NAMED = 40  # with more sites, names would hide them
_SHORT, _NONE_SPARE, _SPARE = "#8C1D04", "#D9D4C7", "#0B5A96"


def placed(rows: pd.DataFrame, network: Network) -> pd.DataFrame:
    """The rows of a ranking that have a position, with its `latitude` and `longitude`."""
    positions = [network.position(name) or (np.nan, np.nan) for name in rows["substation"]]
    north, east = np.reshape(positions, (-1, 2)).T
    rows = rows.assign(latitude=north, longitude=east)
    return rows.dropna(subset="latitude").reset_index(drop=True)


def unplaced_notes(rows: pd.DataFrame, network: Network) -> list[Message]:
    names = [name for name in rows["substation"] if not network.position(name)]
    points = [name for name in names if network.is_supply_point(name)]
    notes = []
    if lacking := [name for name in names if not network.is_supply_point(name)]:
        values = {"count": len(lacking), "names": listing(lacking, 5)}
        notes.append(
            plural(
                len(lacking),
                Message("{names} has no position.", **values),
                Message("{count} substations have no position: {names}.", **values),
            )
        )
    if points:
        notes.append(
            plural(
                len(points),
                Message("1 supply point has no position."),
                Message("{count} supply points have no position.", count=len(points)),
            )
        )
    return notes


def fleet_map(
    rows: pd.DataFrame, network: Network, first_month: int, available: pd.Series | None = None
) -> go.Figure:
    """Of `placed` rows, coloured by action or else by the load that is `available`, by name.

    Each point carries its row's place, for a click.
    """
    figure = style.new_figure(t("Longitude"), t("Latitude"), _HEIGHT)
    wraps = np.ptp(rows["longitude"].to_numpy()) > 180  # it straddles the antimeridian
    if available is not None:
        rows = rows.assign(available=rows["substation"].map(available).astype(float))
    rows = rows.assign(
        x=rows["longitude"] % 360 if wraps else rows["longitude"],
        hover=[_hover(row, first_month) for _, row in rows.iterrows()],
        scale=np.where(rows["substation"].isin(network.supply_points), 1.4, 1)
        * np.clip(130 / math.sqrt(len(rows)), 6, 13),
    )
    figure.add_traces(list(_ties(network, set(rows["substation"]), wraps=wraps)))
    figure.add_traces(list(_by_action(rows) if available is None else _by_available(rows)))
    if len(rows) <= _NAMED:
        label = {"showarrow": False, "yshift": 18, "font": {"size": 12}}
        names = [
            {"x": row.x, "y": row.latitude, "text": style.literal(row.substation[:24]), **label}
            for row in rows.itertuples()
        ]
        figure.update_layout(annotations=names)
    # A degree of longitude is shorter than one of latitude, by the cosine of the latitude.
    middle = np.clip((rows["latitude"].min() + rows["latitude"].max()) / 2, -85, 85)
    figure.update_yaxes(scaleanchor="x", scaleratio=1 / math.cos(math.radians(middle)))
    axes = {"ticksuffix": "°", "zeroline": False, "showgrid": False}
    figure.update_xaxes(**axes).update_yaxes(**axes)
    return figure.update_layout(
        showlegend=True, legend_itemsizing="constant", legend_traceorder="reversed"
    )


def _ties(network: Network, names: set[str], *, wraps: bool) -> Iterable[go.Scatter]:
    x: list[float | None] = []
    y: list[float | None] = []
    for tie in network.ties:
        here, there = network.position(tie.first), network.position(tie.second)
        if here and there and names & {tie.first, tie.second}:
            x += [*(end[1] % 360 if wraps else end[1] for end in (here, there)), None]
            y += [here[0], there[0], None]
    if x:
        yield style.line(x, y, t("Tie"), style.faded(style.GREY, 0.7), width=1.5, hoverinfo="skip")


def _points(rows: pd.DataFrame, name: str, **marker: object) -> go.Scatter:
    points = style.dots(rows["x"], rows["latitude"], name, style.GREY)
    return points.update(
        marker={"size": rows["scale"], "opacity": 1, **marker},
        customdata=rows.index.tolist(),
        text=rows["hover"],
        hovertemplate="%{text}<extra></extra>",
    )


def _by_action(rows: pd.DataFrame) -> Iterable[go.Scatter]:
    """The most pressing are drawn last, so that no other site hides them."""
    if len(others := rows[rows["action"] == ""]):
        yield _points(others, t("Not assessed"), symbol="x-thin-open")
    for action, colour in reversed(ACTION_COLOURS.items()):
        if len(own := rows[rows["action"] == action]):
            quiet = action == "none"
            yield _points(
                own,
                f"{local(ACTIONS[action])} ({len(own)})",
                color=style.faded(colour, 0.55) if quiet else colour,
                symbol=ACTION_SYMBOLS.get(action),
                size=own["scale"] + (0 if quiet else 5),
            )


def _by_available(rows: pd.DataFrame) -> Iterable[go.Scatter]:
    """The scale ends where most sites' loads do, so that one large site does not pale the rest."""
    if len(unknown := rows[rows["available"].isna()]):
        yield _points(unknown, t("Not known"), symbol="x-thin-open")
    if (rows := rows.dropna(subset="available")).empty:
        return
    loads, unit = rows["available"], rows["unit"].iloc[0]
    if rows["unit"].nunique() > 1:
        loads, unit = loads * rows["unit"].map(POWER).fillna(1).astype(float), "MW, MVA"
    rows, reach = rows.loc[loads.sort_values(ascending=False).index], loads.abs().quantile(0.9) or 1
    points = _points(
        rows,
        "",
        color=loads[rows.index],
        size=rows["scale"] + np.where(rows["available"] < 0, 5, 1),
        symbol=np.where(rows["available"] < 0, "diamond", "circle"),
        cmin=-reach,
        cmax=reach,
        colorscale=[[0, _SHORT], [0.499, style.ORANGE], [0.5, _NONE_SPARE], [1, _SPARE]],
        colorbar={"title": {"text": with_unit(t("Available"), unit), "side": "right"}},
        line={"width": 0.5, "color": style.GREY},
    )
    yield points.update(showlegend=False)


def _hover(row: pd.Series, first_month: int) -> str:
    when = "" if pd.isna(year := row["action_year"]) else f" ({year_text(year, first_month)})"
    lines = [row["substation"], local(ACTIONS.get(row["action"]) or STATUSES[row["status"]]) + when]
    if pd.notna(row["available"]):
        lines.append(f"{t('Available')}: {load_text(row['available'], row['unit'])}")
    return "<br>".join(map(style.literal, lines))
