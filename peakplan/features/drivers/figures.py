"""The forecast from drivers, in its three scenarios."""

from collections.abc import Mapping

import plotly.graph_objects as go

from forecasting import Forecast
from forecasting.drivers.projection import SCENARIOS
from peakplan.figures import style
from peakplan.figures.history import load_axis, month_position, monthly_line
from peakplan.figures.ten_years import lead_with_ten_years
from peakplan.wording.language import local, t

_DASHES = {"low": "dot", "base": "solid", "high": "dash"}


def fitted(forecast: Forecast) -> go.Figure:
    history, first = forecast.history, forecast.settings.first_month
    figure = style.new_figure(t("Year"), load_axis(history.unit), 360)
    figure.add_trace(monthly_line(history, first))
    x, colour = month_position(history.months, first), style.method_colour("drivers")
    figure.add_trace(style.line(x, forecast.fitted, t("Fitted"), colour, width=1.5))
    return style.whole_years(figure, len(x) / 12)


def scenarios(forecasts: Mapping[str, Forecast], chosen: str) -> go.Figure:
    """The history and its fit, each scenario's annual POE50, and the chosen one's interval."""
    forecast, colour = forecasts[chosen], style.method_colour("drivers")
    figure = fitted(forecast)
    low, high = forecast.annual((90, 10)).T
    name = t("80% prediction interval ({scenario})", scenario=SCENARIOS[chosen])
    figure.add_trace(style.band(forecast.years, low, high, name, colour))
    for key, scenario in forecasts.items():
        middle, label = scenario.annual((50,))[:, 0], local(SCENARIOS[key])
        marks = {"mode": "lines+markers", "marker_size": 5} if key == chosen else {}
        figure.add_trace(style.line(scenario.years, middle, label, colour, _DASHES[key], **marks))
    figure.update_layout(legend_traceorder="normal")
    return lead_with_ten_years(figure, forecast)
