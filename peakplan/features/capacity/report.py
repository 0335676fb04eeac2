"""What a report says of a substation's risk."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from forecasting.distributions.swing import range_note
from forecasting.money.energy.pricing import year_table
from forecasting.planning import Case, assess
from forecasting.risk.scenario_table import scenario_table
from peakplan.features.energy.report import substation_energy
from peakplan.figures import risk, style
from peakplan.figures.history import load_axis
from peakplan.report.parts import Chapter, Part, Parts, Substation
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import believable, present, risk_columns, scenario_columns
from peakplan.wording.language import local, t

_PRINTED = ["year", "poe50", "poe10", "capacity", "p_exceed", "firm_capacity", "p_exceed_firm"]
_PRINTED += ["p_exceed_by_year"]


def risks(subject: Substation) -> Iterator[Section]:
    study, result, forecast_of = subject.study, subject.result, subject.forecast_of
    if result is None:
        return
    case = result.case
    shown = partial(present, unit=case.history.unit, first_month=case.settings.first_month)
    figure = risk.probabilities([result]).update_layout(height=300)
    yield Section(t("Risk"), [local(result.need_year_verdict())], figure)
    table = risk_columns(year_table(result), firm_only=result.firm_only)
    yield Section(
        t("Year by year"),
        table=shown(table[[name for name in _PRINTED if name in table]]),
        sheet=shown(table),
        charts=_charts(case, table),
        caption=[local(range_note(case.poe_range))],
    )
    yield from substation_energy(result)
    cases = case.scenarios(study.scenario_spread)
    table = scenario_table(
        {name: assess(scenario, forecast_of(scenario)) for name, scenario in cases.items()}
    )
    low, _, high = (scenario.extra_growth for scenario in cases.values())
    text = t(
        "Growth differs from the base by {low:+.2g} and {high:+.2g} points a year, and uncertain "
        "block loads are all counted on the low side or all on the high side.",
        low=low,
        high=high,
    )
    yield Section(
        t("Scenarios"),
        [text],
        table=shown(scenario_columns(table)),
        sheet=shown(believable(table).drop(columns="order_now")),
        caption=[local(range_note(case.poe_range))],
    )


def _charts(case: Case, table: pd.DataFrame) -> list[Chart]:
    own = style.method_colour(case.settings.method)
    loads = {
        "poe50": own,
        "poe10": own,
        "capacity": style.RATING_COLOURS["normal"],
        "firm_capacity": style.RATING_COLOURS["firm"],
    }
    chances = {"p_exceed": own, "p_exceed_firm": style.RATING_COLOURS["firm"]}
    title, axis = t("Annual peak against capacity"), load_axis(case.history.unit)
    return [
        Chart.of("line", title, axis, table, loads, dashed=["poe10"]),
        Chart.of("line", t("Risk"), t("Chance of exceeding the rating (%)"), table, chances),
    ]


PARTS = Parts(
    of_substation=[Part(Chapter.RISK, risks)],
)
