"""One data finding in its history."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from forecasting import PeakHistory
from forecasting.inputs.quality.checks import KINDS, Finding
from peakplan.figures import style
from peakplan.figures.history import calendar_figure, month_position, monthly_line
from peakplan.wording.language import local, month_text

_COLOURS = (style.BLUE, style.ORANGE)
_MOST_MARKS = 12
_LOG_RANGE = 50  # highest over usual, past which a straight axis would flatten the load


def finding_chart(histories: Sequence[PeakHistory], finding: Finding) -> go.Figure:
    """Its substation's peaks, then those of a transfer's other end, on calendar years."""
    own = histories[0]
    figure = calendar_figure(own.unit, 270)
    for history, colour in zip(histories, _COLOURS, strict=False):
        line = monthly_line(history, name=history.substation)
        figure.add_trace(line.update(line_color=colour, line_width=1.5))
    start, end = month_position(np.array([finding.first - 0.5, finding.last + 0.5]))
    figure.add_vrect(start, end, fillcolor=style.RED, opacity=0.2, line_width=0)
    for at, history in enumerate(histories if finding.last - finding.first < _MOST_MARKS else ()):
        held = (history.months >= finding.first) & (history.months <= finding.last)
        months, name = history.months[held], local(KINDS[finding.kind])
        marks = style.dots(
            month_position(months), history.peaks[held], name, style.RED, 11, symbol="circle-open"
        )
        marks.update(text=list(map(month_text, months)), marker_line_width=2, showlegend=at == 0)
        figure.add_trace(marks.update(hovertemplate="%{text}: %{y}<extra></extra>"))
    loads = own.peaks[own.peaks > 0]
    if finding.kind == "unit" or (loads.size and loads.max() > _LOG_RANGE * np.median(loads)):
        figure.update_yaxes(type="log", dtick=1)
    else:
        figure.update_yaxes(rangemode="tozero")
    return style.whole_years(figure, max(len(history.peaks) for history in histories) / 8)
