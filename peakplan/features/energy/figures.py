"""The figure of energy at risk."""

import plotly.graph_objects as go

from forecasting.money.energy.pricing import EnergyRisk
from peakplan.figures import style
from peakplan.figures.risk import fit_to_decision
from peakplan.wording.language import t


def unserved_by_year(risk: EnergyRisk) -> go.Figure:
    years = risk.result.forecast.years
    title = t("Estimated MWh unserved") if risk.demand.estimate else t("MWh unserved")
    figure = style.new_figure(t("Year"), title, height=270)
    bars = {"name": t("Unserved energy"), "marker_color": style.BLUE}
    figure.add_bar(x=years, y=risk.unserved.unserved_energy, **bars)
    return fit_to_decision(figure, [risk.result])
