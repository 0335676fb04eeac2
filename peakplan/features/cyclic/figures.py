"""A transformer's temperatures through the peak day, at its cyclic ratings."""

import numpy as np
import plotly.graph_objects as go

from forecasting.risk.cyclic.station import SeasonRating
from peakplan.figures.style import BLUE, RED, line, small_multiples
from peakplan.wording.language import t

_EVERY_FIVE_MINUTES = slice(4, None, 5)


def temperatures(rated: SeasonRating) -> go.Figure:
    """A panel for each kind of loading, with its limits dotted."""
    titles = [
        t("Normal: {share:.0%} of nameplate", share=rated.normal.peak),
        t("Emergency: {share:.0%} of nameplate", share=rated.emergency.peak),
    ]
    figure = small_multiples(titles, 2, t("Hour"), t("Temperature (°C)"))
    hours = (np.arange(1, 1441) / 60)[_EVERY_FIVE_MINUTES].round(2)
    for column, loading in enumerate((rated.normal, rated.emergency), 1):
        for name, colour, values, limit in (
            (t("Hot spot"), RED, loading.day.hot_spot, loading.limits.hot_spot),
            (t("Top oil"), BLUE, loading.day.top_oil, loading.limits.top_oil),
        ):
            degrees = values[_EVERY_FIVE_MINUTES].round(1)
            curve = line(hours, degrees, name, colour, showlegend=column == 1)
            level = line([0, 24], [limit] * 2, t("Limit"), colour, "dot", width=1.5)
            level.update(showlegend=column == 1)
            figure.add_traces([curve, level], 1, column)
    figure.update_xaxes(tickvals=[0, 6, 12, 18])
    return figure.update_layout(showlegend=True, legend_y=1.12, margin_t=56)
