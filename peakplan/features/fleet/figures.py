"""Figures of a whole fleet. Each point carries its substation's place in `names`, for a click."""

from collections.abc import Sequence
from textwrap import shorten

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import POWER
from forecasting.risk.decision import ACTIONS
from forecasting.risk.need import DECISION_YEARS
from peakplan.figures import style
from peakplan.figures.ten_years import fit_years
from peakplan.tables.presenting import load_text
from peakplan.wording.language import local, percent, t, year_text

ACTION_COLOURS = {
    "order": style.RED,
    "transfer": style.PINK,
    "check-data": style.GREY,
    "planned": style.SKY,
    "watch": style.ORANGE,
    "none": style.GREEN,
}
AXES = {
    "firm": Message("Latest peak / firm capacity (%)"),
    "normal": Message("Latest peak / capacity (%)"),
}
MAP_NOTE = Message(
    "Each cell is that year's risk of exceeding the rating that decides. It is coloured if the "
    "risk is above the accepted level."
)
ACTION_SYMBOLS = {
    "order": "diamond",
    "transfer": "triangle-up",
    "watch": "square",
    "check-data": "circle-open",
}
_REACH = {"growth": 10.0, "loading": 1.5}  # percent a year, and times the rating
_NAMED, _ALWAYS_NAMED = 12, 3
_NAME_BOX = np.array([0.075, 0.06])  # half a name's width and height, as shares of the plot
_SMALLEST, _LARGEST = 8, 34  # pixels across


def kinds(rows: pd.DataFrame) -> list[str]:
    """The kinds of rating that any substation has. The firm one leads if most have it."""
    counts = {kind: rows[f"{kind}_loading"].count() for kind in AXES}
    order = ("firm", "normal") if 2 * counts["firm"] > len(rows) else ("normal", "firm")
    return [kind for kind in order if counts[kind]]


def drawn(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    """Those that have this kind of rating, with its `loading` and its size, the `rating`."""
    rating = rows["firm_capacity" if kind == "firm" else "capacity"]
    rows = rows.assign(loading=rows[f"{kind}_loading"], rating=rating.where(np.isfinite(rating)))
    return rows.dropna(subset=["loading", "growth"]).reset_index(drop=True)


def picture_notes(rows: pd.DataFrame, kind: str) -> list[Message]:
    notes = [Message("Every substation is set against the same kind of rating, and sized by it.")]
    if len(lacking := rows["substation"][rows[f"{kind}_loading"].isna()]):
        text = Message(
            "Substations without that rating are not drawn: {names}.", names=listing(lacking, 5)
        )
        notes.append(text)
    return notes


def loading_against_growth(rows: pd.DataFrame, kind: str, first_month: int) -> go.Figure:
    """Of `drawn` rows. A point's area is its rating."""
    figure = style.new_figure(t("Expected growth (% a year)"), local(AXES[kind]), 390)
    # One wrong rating or reading must not crush the rest, so it is drawn at the edge.
    placed = {name: _within_reach(rows[name], reach) for name, reach in _REACH.items()}
    moved = pd.DataFrame(placed).ne(rows[list(placed)]).any(axis=1)
    true, rows = rows, rows.assign(**placed)
    ratings = rows["rating"] * rows["unit"].map(POWER).fillna(1).astype(float)
    largest = _LARGEST * min(1, (40 / len(rows)) ** 0.3)
    sizes = np.fmax(largest * np.sqrt(ratings / ratings.max()), _SMALLEST * largest / _LARGEST)
    for action, colour in ACTION_COLOURS.items():
        if not (own := rows[rows["action"] == action]).empty:
            points = style.dots(own["growth"], 100 * own["loading"], local(ACTIONS[action]), colour)
            points.update(
                marker={
                    "size": sizes[own.index],
                    "symbol": ACTION_SYMBOLS.get(action),
                    "opacity": 0.8,
                },
                customdata=own.index.tolist(),
                text=[_hover(row, first_month) for _, row in true.loc[own.index].iterrows()],
                hovertemplate="%{text}<extra></extra>",
            )
            figure.add_trace(points)
    figure.add_hline(100, line={"color": style.GREY, "dash": "dot", "width": 1.5})
    return figure.update_layout(
        annotations=_names(rows, sizes, moved), showlegend=True, legend_itemsizing="constant"
    )


def _within_reach(values: pd.Series, least: float) -> pd.Series:
    """No further from the middle than five times its quartiles are apart, or than `least`."""
    low, middle, high = values.quantile([0.25, 0.5, 0.75], interpolation="lower")
    reach = max(5 * (high - low), least)
    return values.clip(middle - reach, middle + reach)


def _hover(row: pd.Series, first_month: int) -> str:
    rating = load_text(row["rating"], row["unit"])
    lines = [
        row["substation"],
        t("{share:.0f}% of {size}", share=100 * row["loading"], size=rating),
    ]
    when = "" if pd.isna(year := row["action_year"]) else f" ({year_text(year, first_month)})"
    lines.append(local(ACTIONS[row["action"]]) + when)
    return "<br>".join(map(style.literal, lines))


def _names(rows: pd.DataFrame, sizes: pd.Series, off_scale: pd.Series) -> list[dict[str, object]]:
    """Of those with an action, each on its clearer side. A crowd has only the first few."""
    places = rows[["growth", "loading"]].to_numpy(float)
    places_shown = np.vstack([places, [places[0, 0], 1]])
    shares = (places - places_shown.min(axis=0)) / np.fmax(np.ptp(places_shown, axis=0), 0.01)
    taken, names = shares, []
    first = range(min(max((rows["action"] != "none").sum(), 1), _NAMED))
    for at in dict.fromkeys([*np.flatnonzero(off_scale), *first]):
        middles = {side: shares[at] + (side * _NAME_BOX[0], 0) for side in (1, -1)}
        crowds = {
            side: (np.abs(taken - middle) < 0.9 * _NAME_BOX).all(axis=1).sum()
            for side, middle in middles.items()
            if 0 < middle[0] < 1
        }
        side = min(crowds, key=crowds.__getitem__)
        if crowds[side] and at >= _ALWAYS_NAMED and not off_scale[at]:
            continue
        taken = np.vstack([taken, middles[side], middles[side] + (side * _NAME_BOX[0] / 2, 0)])
        name = shorten(rows["substation"][at], 36, placeholder="…")
        if off_scale[at]:
            name = t("{name} (off the scale)", name=name)
        names.append(
            {
                "x": places[at, 0],
                "y": 100 * places[at, 1],
                "text": style.literal(name),
                "xanchor": "left" if side > 0 else "right",
                "xshift": 0.55 * side * sizes[at],
                "showarrow": False,
                "font": {"size": 13},
            }
        )
    return names


def _against_accepted(risk: Array, accepted: Array) -> Array:
    """From 0 to 1, with the accepted risk at a half, whichever rating it is of."""
    over = risk > accepted
    return np.where(over, 0.51 + 0.49 * (risk - accepted) / (1 - accepted), 0.49 * risk / accepted)


def heat_map(years: pd.DataFrame, names: Sequence[str]) -> go.Figure:
    rows = years[years["substation"].isin(names)].set_index(["substation", "year"])
    grid, accepted = (
        rows[column].unstack().reindex(names) for column in ("deciding_risk", "accepted_risk")
    )
    figure = style.new_figure(t("Year"), "", 90 + 20 * max(len(names), 8))
    marks = {0: t("No risk"), 0.5: t("Accepted risk"), 1: t("Certain")}
    figure.add_heatmap(
        x=grid.columns,
        z=_against_accepted(grid.to_numpy(), accepted.to_numpy()),
        zmin=0,
        zmax=1,
        colorscale=[
            [0, style.faded(style.GREY, 0.1)],
            [0.5, style.faded(style.GREY, 0.5)],
            [0.5, "#F2B134"],
            [0.75, style.RED],
            [1, "#8C1D04"],
        ],
        colorbar={"tickvals": list(marks), "ticktext": list(marks.values())},
        hoverinfo="skip",
        xgap=1,
        ygap=1,
    )
    # A heat map's cells cannot be selected, so unseen markers lie over them.
    row, column = np.nonzero(grid.notna().to_numpy())
    text = [
        style.literal(f"{names[int(r)]}: {percent(grid.iloc[r, c])}")
        for r, c in zip(row, column, strict=True)
    ]
    hover = {"text": text, "hovertemplate": "%{x}, %{text}<extra></extra>", "showlegend": False}
    unseen = style.dots(grid.columns[column], row, "", "rgba(0,0,0,0)", 18, **hover)
    figure.add_trace(unseen.update(customdata=row.tolist()))
    labels = [style.literal(name[:32]) for name in names]
    figure.update_yaxes(
        tickvals=list(range(len(names))), ticktext=labels, showgrid=False, zeroline=False
    )
    figure.update_yaxes(range=[len(names) - 0.5, -0.5])
    failing = grid > accepted
    at_risk = failing.idxmax(axis=1)[failing.any(axis=1)]
    tenth = int(grid.columns[:DECISION_YEARS][-1])
    return fit_years(figure, grid.columns, tenth, *at_risk).update_xaxes(side="top")
