"""The picture of a substation's future peaks, with which its report opens."""

from collections.abc import Iterator

from forecasting import Forecast
from forecasting.distributions.swing import range_note
from forecasting.planning import Assessment, Case
from forecasting.risk.override.wording import attribution
from peakplan.figures import risk, style
from peakplan.figures.forecast import add_modelled, fan
from peakplan.figures.history import load_axis
from peakplan.figures.risk import band_note
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t


def picture(case: Case, forecast: Forecast, result: Assessment | None) -> Iterator[Section]:
    caption = [local(band_note(case.poe_range))]
    if result:
        figure = risk.demand_against_ratings([result]).update_layout(height=380)
        yield Section(t("Annual peak against capacity"), figure=figure, caption=caption)
        return
    history, first = case.history, case.settings.first_month
    table = forecast.levels((90, 50, 10), poe_range=case.poe_range)
    yield Section(
        t("Forecast"),
        list(map(local, attribution(case))),
        figure=add_modelled(fan(history, first, {case.settings.method: table}), forecast),
        sheet=present(table[["year", "poe", "peak", "poe_range"]], history.unit, first_month=first),
        caption=caption,
    )
    wide = table.pivot(index="year", columns="poe", values="peak")[[90, 50, 10]]
    wide = wide.set_axis(["poe90", "poe50", "poe10"], axis=1).reset_index()
    colours = dict.fromkeys(wide.columns[1:], style.method_colour(case.settings.method))
    axis = load_axis(history.unit)
    yield Section(
        t("Year by year"),
        table=present(wide, history.unit, first_month=first),
        caption=[local(range_note(case.poe_range))],
        charts=[Chart.of("line", t("Forecast"), axis, wide, colours, dashed=["poe90", "poe10"])],
    )


PARTS = Parts(
    of_substation=[
        Part(
            Chapter.VERDICT, lambda subject: picture(subject.case, subject.forecast, subject.result)
        )
    ],
)
