"""What a report says of a substation's future peaks, and of the risk that they bring."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from forecasting import Forecast
from forecasting.messages import Message
from forecasting.money.energy.pricing import year_table
from forecasting.planning import Assessment, Case, Study, Verdict, assess
from forecasting.risk.return_periods import return_levels
from forecasting.risk.scenario_table import scenario_table
from peakplan.features.compare.summary import BAND_NOTE
from peakplan.features.energy.report import substation_energy
from peakplan.features.return_levels.figures import return_level_plot
from peakplan.figures import risk, style
from peakplan.figures.forecast import fan
from peakplan.figures.history import load_axis
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present, risk_columns, scenario_columns
from peakplan.wording.language import local, t

_NORMAL, _FIRM = style.RATING_COLOURS["normal"], style.RATING_COLOURS["firm"]
_PRINTED = ["year", "poe50", "poe10", "capacity", "p_exceed", "firm_capacity", "p_exceed_firm"]
_PRINTED += ["p_exceed_by_year"]
_PRINTED_PERIODS = (2, 5, 10, 20, 50, 100)


def picture(case: Case, forecast: Forecast, result: Assessment | None) -> Iterator[Section]:
    if result:
        figure = risk.demand_against_ratings([result]).update_layout(height=380)
        yield Section(t("Annual peak against capacity"), figure=figure, caption=[local(BAND_NOTE)])
        return
    history, first = case.history, case.settings.first_month
    table = forecast.levels((90, 50, 10))
    yield Section(
        t("Forecast"),
        figure=fan(history, first, {case.settings.method: table}),
        sheet=present(table[["year", "poe", "peak"]], history.unit, first_month=first),
        caption=[local(BAND_NOTE)],
    )
    wide = table.pivot(index="year", columns="poe", values="peak")[[90, 50, 10]]
    wide = wide.set_axis(["poe90", "poe50", "poe10"], axis=1).reset_index()
    colours = dict.fromkeys(wide.columns[1:], style.method_colour(case.settings.method))
    axis = load_axis(history.unit)
    yield Section(
        t("Year by year"),
        table=present(wide, history.unit, first_month=first),
        charts=[Chart.of("line", t("Forecast"), axis, wide, colours, dashed=["poe90", "poe10"])],
    )


def levels(case: Case, forecast: Forecast) -> Iterator[Section]:
    found, unit = return_levels(case, forecast), case.history.unit
    period = Message("Return period (years)")
    curve = found.curve[["return_period", "peak", "lower", "upper"]]
    curve = curve.rename(columns={"return_period": period})
    sizes = {
        "firm_capacity" if one.rating == "firm" else "capacity": one.size for one in found.crossings
    }
    sheet = curve.assign(**sizes)
    colours = {"peak": style.method_colour(case.settings.method)}
    colours |= {"capacity": _NORMAL, "firm_capacity": _FIRM}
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


def risks(
    study: Study, result: Assessment, forecast_of: Callable[[Case], Forecast]
) -> Iterator[Section]:
    case = result.case
    shown = partial(present, unit=case.history.unit, first_month=case.settings.first_month)
    figure = risk.probabilities([result]).update_layout(height=300)
    of_normal = Verdict.of(result).rating == "normal" or result.firm_only
    yield Section(t("Risk"), [local(result.need_year_verdict())] * of_normal, figure)
    table = risk_columns(year_table(result), firm_only=result.firm_only)
    yield Section(
        t("Year by year"),
        table=shown(table[[name for name in _PRINTED if name in table]]),
        sheet=shown(table),
        charts=_charts(case, table),
    )
    yield from substation_energy(result)
    cases = case.scenarios(study.scenario_spread)
    table = scenario_table({name: assess(one, forecast_of(one)) for name, one in cases.items()})
    low, _, high = (one.extra_growth for one in cases.values())
    text = t(
        "Growth differs from the base by {low:+.2g} and {high:+.2g} points a year, and doubtful "
        "changes all go one way.",
        low=low,
        high=high,
    )
    yield Section(t("Scenarios"), [text], table=shown(scenario_columns(table)), sheet=shown(table))


def _charts(case: Case, table: pd.DataFrame) -> list[Chart]:
    own = style.method_colour(case.settings.method)
    loads = {"poe50": own, "poe10": own, "capacity": _NORMAL, "firm_capacity": _FIRM}
    chances = {"p_exceed": own, "p_exceed_firm": _FIRM}
    title, axis = t("Annual peak against capacity"), load_axis(case.history.unit)
    return [
        Chart.of("line", title, axis, table, loads, dashed=["poe10"]),
        Chart.of("line", t("Risk"), t("Chance of passing the rating (%)"), table, chances),
    ]
