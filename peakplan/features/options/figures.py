"""Figures of an appraisal."""

import textwrap

import numpy as np
import plotly.graph_objects as go

from forecasting.money.options.appraisal import Appraisal
from forecasting.money.options.timing import Option
from forecasting.money.options.wording import cost_text, dated
from forecasting.numerics.arrays import Array
from forecasting.planning import Verdict
from peakplan.features.options.summary import measure
from peakplan.figures import risk, style
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t


def steps(appraisal: Appraisal, option: Option) -> go.Figure:
    """The demand against today's ratings, with what one option makes of them."""
    result, years = appraisal.site.result, appraisal.site.years
    figure, verdict = risk.demand_against_ratings([result], fitted=False), Verdict.of(result)
    figure.layout.shapes, figure.layout.annotations = (), ()
    since = option.year - years[0]
    x = [option.year - 0.5, *(years[since:] - 0.5), years[-1]]
    for kind, name, rating, limits in (
        ("normal", t("Capacity with the project"), result.normal, option.residual_risk.normal),
        ("firm", t("Firm capacity with the project"), result.firm, option.residual_risk.firm),
    ):
        if rating and np.isfinite(limits).any():
            before, y = rating.capacity, _in_rated_month(limits, rating.limits, rating.capacity)
            if verdict.season:
                before, y = (risk.rating_in(own, verdict.months) for own in (rating.limits, limits))
            line = x, [before[since], *y[since:], y[-1]], name, style.RATING_COLOURS[kind], "dash"
            figure.add_trace(style.line(*line, shape="hv", width=3))
    for at, step in enumerate(option.steps):
        figure.add_vline(step.year - 0.5, line={"color": style.GREY, "dash": "dot", "width": 1.5})
        figure.add_annotation(
            text=appraisal.site.label(step.year),
            x=step.year - 0.5,
            y=0.02 + 0.08 * (at % 3),
            yref="paper",
            xanchor="right",
            showarrow=False,
        )
    return risk.fit_to_decision(figure, [result], option.year).update_layout(height=340)


def _in_rated_month(limits: Array, before: Array, shown: Array) -> Array:
    """Of the month whose rating the chart shows today."""
    return limits[np.arange(len(limits)), (before == shown[:, None]).argmax(axis=1)]


def values(appraisal: Appraisal) -> go.Figure:
    options, currency = appraisal.options, appraisal.site.economics.currency
    names = [textwrap.wrap(local(dated(option)), 48) for option in options]
    height = 90 + len(names) * (14 + 18 * max(map(len, names)))
    column, title = measure(appraisal)
    amounts = [getattr(option, column) for option in options]
    figure = style.new_figure(with_unit(title, currency), "", height)
    figure.add_bar(
        x=amounts,
        y=list(range(len(options))),
        orientation="h",
        marker_color=[
            style.GREEN if option is appraisal.recommended else style.GREY for option in options
        ],
        text=[
            local(cost_text(amount, "", option.placeholder))
            for amount, option in zip(amounts, options, strict=True)
        ],
        hoverinfo="skip",
    )
    labels = ["<br>".join(map(style.literal, lines)) for lines in names]
    figure.update_yaxes(tickvals=list(range(len(options))), ticktext=labels, autorange="reversed")
    return figure.update_xaxes(tickformat=",.0f", zeroline=True)
