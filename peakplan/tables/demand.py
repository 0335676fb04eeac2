"""The demand table's headings and definitions, for its workbook, its page and the annual plan."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from forecasting.distributions.swing import POE_RANGES, range_note
from forecasting.fleet.demand_table import BY_YEAR, PROJECTS, DemandTable
from forecasting.messages import Message
from forecasting.risk.decision import ACTIONS
from peakplan.tables.exports import cell_text
from peakplan.tables.season_months import months_in_words
from peakplan.wording.language import in_report, local, month_name, season_name, t, year_text


class Heading(NamedTuple):
    label: Message
    meaning: Message | None = None


_STATES = ACTIONS | {
    "closed": Message("Closed"),
    "unrated": Message("No rating"),
    "failed": Message("Not assessed"),
}
HEADINGS = {
    "substation": Heading(Message("Substation")),
    "season": Heading(Message("Season")),
    "months": Heading(Message("Months")),
    "unit": Heading(Message("Unit"), Message("The unit of every load and rating in the row.")),
    "action": Heading(
        Message("Action"),
        Message(
            "What the plan does about the substation before the next review. A watched "
            "substation needs no order yet."
        ),
    ),
    "action_year": Heading(
        Message("Year of the action"),
        Message("When to order or to transfer load, or when a planned upgrade arrives."),
    ),
    "need_year": Heading(
        Message("Need year"),
        Message(
            "The first year in which the planning criterion fails, in any season, with the "
            "ratings shown. It is blank if the forecast has no such year."
        ),
    ),
    "project": Heading(
        Message("Proposed project"),
        Message("The programme's project within these years, and its first year in service."),
    ),
    "security": Heading(
        Message("Security class"),
        Message(
            "N has no spare transformer. N-1 loses no load when the largest one fails. N-1 "
            "switched may lose load until it is switched to neighbours."
        ),
    ),
    "power_factor": Heading(
        Message("Power factor"),
        Message("MW over MVA in the first forecast year. Past peaks are converted at this value."),
    ),
    "transfer_capacity": Heading(
        Message("Transfer capacity"),
        Message("The load that can be switched to neighbours in the first forecast year."),
    ),
    "overridden": Heading(
        Message("Forecast by"),
        Message("Whether the forecast is the model's, or the planner has stated it."),
    ),
    "peak": Heading(
        Message("Recorded peak"),
        Message("The season's highest demand, after any corrections to the data."),
    ),
    "poe50": Heading(
        Message("Forecast peak, POE50"),
        Message(
            "The season's peak that is exceeded one year in two. In a year that has begun, it is "
            "no less than the peak so far."
        ),
    ),
    "poe10": Heading(
        Message("Forecast peak, POE10"),
        Message("The season's peak that is exceeded one year in ten."),
    ),
    "capacity": Heading(
        Message("Normal rating"),
        Message("The season's lowest capacity with every transformer in service."),
    ),
    "firm_capacity": Heading(
        Message("Firm rating (N-1)"),
        Message("The season's lowest capacity with the largest transformer out."),
    ),
    "available": Heading(
        Message("Available capacity, all year"),
        Message(
            "The steady load that can be added for the whole of that year with the planning "
            "criterion still met, so the tighter season sets it. A negative value is a shortfall."
        ),
    ),
    "comment": Heading(Message("Planner's comment")),
    "caveats": Heading(
        Message("Caveats"),
        Message("Why a figure is missing, and what is in doubt in the data or the forecast."),
    ),
}
_PROJECT_NOTES = {
    "none": Message("Today's ratings are held, and no upgrade is counted."),
    "committed": Message("The ratings include dated upgrades, but not the proposed projects."),
    "proposed": Message(
        "The ratings include dated upgrades and the proposed projects. A proposed transfer, "
        "battery or demand response changes the forecast peak."
    ),
}


def split_column(column: str) -> tuple[str, int | None]:
    """("poe50", 2030) for poe50_2030. A column that is not by year has no year."""
    name, _, year = column.rpartition("_")
    return (name, int(year)) if name in ("peak", *BY_YEAR) else (column, None)


@in_report()
def worded(found: DemandTable) -> pd.DataFrame:
    """The table with its texts in the reader's language, under the library's column names."""
    table = found.table
    whose = {True: t("Planner"), False: t("Model")}
    forecast = table[f"poe50_{found.years[0]}"].notna()
    return table.assign(
        season=table["season"].map(season_name),
        months=table["months"].map(lambda months: months and months_in_words(months)),
        action=table["action"].map(lambda action: local(_STATES[action])),
        security=table["security"].replace({"N-1 switched": t("N-1 switched")}),
        overridden=table["overridden"].map(whose).where(forecast, ""),
        project=table["project"].map(lambda steps: cell_text(steps).rstrip(".")),
        caveats=table["caveats"].map(cell_text),
    )


def flat_heading(column: str, first_month: int) -> str:
    """For a table with one row of headings."""
    name, year = split_column(column)
    short: dict[str, Any] = {"poe50": "POE50", "poe10": "POE10", "available": t("Available")}
    label = short.get(name) or local(HEADINGS[name].label)
    return label if year is None else f"{label} {year_text(year, first_month)}"


def basis(found: DemandTable) -> list[str]:
    """What a reader must know before any number."""
    return [local(_PROJECT_NOTES[found.projects]), local(range_note(found.poe_range))]


@in_report()
def cautions(found: DemandTable) -> list[str]:
    return list(filter(None, map(local, found.warnings)))


def definitions(found: DemandTable) -> Iterator[tuple[str, str]]:
    projects, poe_range = basis(found)
    known = t("Known new loads and transfers are in the forecast.")
    yield t("Projects"), f"{local(PROJECTS[found.projects])}. {projects} {known}"
    yield t("Range of POE levels"), f"{local(POE_RANGES[found.poe_range])}. {poe_range}"
    year = t(
        "A year starts in {month}. A season's peak is the highest of its months in that year.",
        month=month_name(found.first_month, "wide"),
    )
    yield t("Year"), year
    yield from ((t("Cautions"), text) for text in cautions(found))
    seasons = found.table[["season", "months"]].drop_duplicates()
    for season, months in seasons[seasons["months"] != ""].itertuples(index=False):
        yield f"{t('Season')}: {season_name(season)}", months_in_words(months)
    for heading in HEADINGS.values():
        if heading.meaning:
            yield local(heading.label), local(heading.meaning)
