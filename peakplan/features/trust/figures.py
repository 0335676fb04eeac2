"""Figures of past forecasts against what happened."""

import pandas as pd
import plotly.graph_objects as go

from forecasting import PeakHistory
from forecasting.evaluation.reliability import reliability
from peakplan.figures import style
from peakplan.figures.history import load_axis
from peakplan.wording.language import t


def past_against_actual(
    history: PeakHistory, first_month: int, years: pd.DataFrame, method: str
) -> go.Figure:
    figure = style.new_figure(t("Year"), load_axis(history.unit))
    colour, widest = style.method_colour(method), years["ahead"].max()
    # Forecasts of one year stand side by side, the oldest first.
    x = years["year"] + 0.7 * ((widest + 1) / 2 - years["ahead"]) / widest
    spread = {
        "array": years["poe10"] - years["poe50"],
        "arrayminus": years["poe50"] - years["poe90"],
    }
    bars = style.dots(x, years["poe50"], t("Past forecasts, POE90 to POE10"), colour, 6)
    text = [
        t("1 year ahead") if int(ahead) == 1 else t("{count} years ahead", count=int(ahead))
        for ahead in years["ahead"]
    ]
    bars.update(error_y=spread | {"width": 0, "color": style.faded(colour, 0.6)}, text=text)
    figure.add_trace(bars.update(hovertemplate="%{text}, POE50 %{y}<extra></extra>"))
    recorded = history.annual_peaks(first_month)
    figure.add_trace(style.line(*recorded, t("Recorded peaks"), style.GREY, mode="lines+markers"))
    missed = years["actual"] > years["poe10"]
    name = t("POE10 was exceeded")
    figure.add_trace(style.dots(x[missed], years["poe10"][missed], name, style.RED, 10, symbol="x"))
    return style.whole_years(figure, len(recorded[0]))


def reliability_chart(
    own: pd.DataFrame | None, fleet: pd.DataFrame | None, method: str
) -> go.Figure:
    """Of the fleet's past forecasts where there are any, with one substation's beside them."""
    table = reliability(own if fleet is None else fleet)
    figure = style.new_figure(t("Promised exceedance (%)"), t("Observed exceedance (%)"))
    poe, low, high = (table[name].to_numpy() for name in ("poe", "chance_low", "chance_high"))
    figure.add_trace(style.band(poe, low, high, t("What chance allows"), style.GREY))
    figure.add_trace(
        style.line([0, 100], [0, 100], "", style.GREY, "dot", width=1.5, showlegend=False)
    )
    if own is not None and fleet is not None:
        alone = reliability(own)["observed"]
        figure.add_trace(style.dots(poe, alone, t("This substation"), style.GREY, symbol="x"))
    name = t("Times exceeded") if fleet is None else t("The fleet")
    seen = style.dots(poe, table["observed"], name, style.method_colour(method), 10)
    shares = [f"{share:.0f}%" for share in table["observed"]]
    figure.add_trace(seen.update(mode="markers+text", text=shares, textposition="middle left"))
    return figure.update_yaxes(range=[-4, 110]).update_xaxes(range=[-12, 102])
