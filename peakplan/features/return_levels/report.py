"""What a report says of a substation's return levels."""

from collections.abc import Iterator

from forecasting import Forecast
from forecasting.messages import Message
from forecasting.planning import Case
from forecasting.risk.return_periods import return_levels
from peakplan.features.return_levels.figures import return_level_plot
from peakplan.figures import style
from peakplan.figures.history import load_axis
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t

_PRINTED_PERIODS = (2, 5, 10, 20, 50, 100)


def levels(case: Case, forecast: Forecast) -> Iterator[Section]:
    found, unit = return_levels(case, forecast), case.history.unit
    period = Message("Return period (years)")
    curve = found.curve[["return_period", "peak", "lower", "upper"]]
    curve = curve.rename(columns={"return_period": period})
    sizes = {
        "firm_capacity" if crossing.rating == "firm" else "capacity": crossing.size
        for crossing in found.crossings
    }
    sheet = curve.assign(**sizes)
    colours = {"peak": style.method_colour(case.settings.method)}
    colours |= {
        "capacity": style.RATING_COLOURS["normal"],
        "firm_capacity": style.RATING_COLOURS["firm"],
    }
    title = t("Return levels of {year}", year=found.year_name)
    yield Section(
        t("Return levels"),
        [local(found.sentence())],
        return_level_plot(found),
        present(curve[curve[period].isin(_PRINTED_PERIODS)], unit),
        caption=[" ".join(map(local, found.notes()))],
        sheet=present(sheet, unit),
        charts=[Chart.of("log", title, load_axis(unit), sheet, colours, period)],
    )


PARTS = Parts(
    of_substation=[
        Part(Chapter.RISK, lambda subject: levels(subject.case, subject.forecast), place=-1)
    ],
)
