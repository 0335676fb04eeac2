"""What a report says of the recorded peaks: what was corrected, and what is still in doubt."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd

from forecasting import Forecast, InputError, PeakHistory
from forecasting.inputs.quality.checks import KINDS
from forecasting.messages import Message
from forecasting.planning import Case, FleetPlan, Study
from forecasting.review.effects import WeighedFinding
from forecasting.review.fleet_review import review_fleet
from peakplan.figures import style
from peakplan.figures.history import by_season, load_axis
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present, with_unit
from peakplan.wording import descriptions as describe
from peakplan.wording.language import local, month_name, season_name, t

MOST_REVIEWED = 12  # substations, each of which takes a few fits


def corrected(study: Study, case: Case, forecast: Forecast) -> Iterator[Section]:
    history, first = case.history, case.settings.first_month
    original = study.original(history.substation)
    weighed = sorted(case.weighed(forecast), key=lambda weighed_finding: weighed_finding.rank)
    doubts = [weighed_finding for weighed_finding in weighed if weighed_finding.finding.serious]
    years = _annual_peaks(original, history, first)
    _, read, used = years.columns
    moved = years[~np.isclose(years[read], years[used], equal_nan=True)]
    text = t(
        "{data}. Corrections made: {edits}. Findings still open: {findings}.",
        data=describe.describe_data(history),
        edits=len(case.edits),
        findings=len(doubts),
    )
    figure = by_season(
        history, original, case.settings, [weighed_finding.finding for weighed_finding in doubts]
    )
    title, colours = t("History as corrected"), {read: style.GREY, used: style.BLUE}
    yield Section(
        title,
        [text],
        figure.update_layout(height=300),
        sheet=present(years, history.unit, (read, used), first),
        charts=[Chart.of("line", title, load_axis(history.unit), years, colours, dashed=[read])],
    )
    edits = [describe.describe_edit(edit, history) for edit in case.edits]
    yield Section(
        t("Data edits"),
        edits or [t("The data were used as they were read.")],
        table=present(moved, history.unit, (read, used), first) if len(moved) else None,
    )
    if doubts:
        yield Section(t("Findings"), list(map(_describe, doubts)))


def _annual_peaks(original: PeakHistory, history: PeakHistory, first_month: int) -> pd.DataFrame:
    columns = {Message("Annual peak as read"): original, Message("As corrected"): history}
    peaks = {
        name: pd.Series(*column.annual_peaks(first_month)[::-1]) for name, column in columns.items()
    }
    table = pd.DataFrame(peaks, dtype=float)
    if len(table):  # a year that is not whole is a gap in the chart
        table = table.reindex(range(int(table.index.min()), int(table.index.max()) + 1))
    return table.rename_axis("year").reset_index()


def _describe(weighed_finding: WeighedFinding) -> str:
    finding = weighed_finding.finding
    return (
        f"{local(KINDS[finding.kind])}, {local(finding.when)}: "
        f"{local(finding.detail)} {local(weighed_finding.describe())}"
    )


def peaks(case: Case) -> Section:
    history, first = case.history, case.settings.first_month
    years, grid = history.by_year(first)
    names = [month_name((first + step - 1) % 12 + 1) for step in range(12)]
    if periods := history.periods:
        years, grid = history.by_period()
        names = [f"{t('Peak')}, {season_name(season.name)}" for season in periods.seasons] or [
            t("Peak")
        ]
    table = pd.DataFrame(grid, columns=names)
    table.insert(0, "year", years)
    title = with_unit(describe.peaks_title(history), history.unit)
    return Section(title, table=present(table, load_columns=names, first_month=first))


def of_fleet(study: Study, plan: FleetPlan) -> Iterator[Section]:
    edits = []
    for name, history in study.originals.items():
        with suppress(InputError):  # the plan lists it as failed, with the reason
            own = study.adjustments.edits_of(name)
            edits += [(name, describe.describe_edit(edit, history)) for edit in own]
    doubtful = plan.ranking[plan.ranking["serious_findings"].fillna(0) > 0]
    text = t(
        "{data}. Substations corrected: {edited}. Assessed with findings still open: {doubtful}.",
        data=describe.describe_histories(study.histories),
        edited=len({name for name, _ in edits}),
        doubtful=len(doubtful),
    )
    yield Section(t("History as corrected"), [text])
    if edits:
        table = present(pd.DataFrame(edits, columns=["substation", "detail"]))
        yield Section(t("Data edits"), table=table, most_rows=30)
    if len(doubtful):
        yield _fleet_findings(study, doubtful)


def _fleet_findings(study: Study, doubtful: pd.DataFrame) -> Section:
    """The urgent first, and those in the order of the ranking."""
    ordered = doubtful.sort_values("urgent_findings", key=lambda count: count == 0, kind="stable")
    review = review_fleet(study, only=ordered["substation"][:MOST_REVIEWED])
    rows = [
        (name, _describe(weighed_finding))
        for name, weighed_finding in review.ranked()
        if weighed_finding.finding.serious
    ]
    cut = t(
        "These are the findings of {count} of the {total} substations that have any. The urgent "
        "ones come first. Each substation's own report has all of its findings.",
        count=MOST_REVIEWED,
        total=len(doubtful),
    )
    table = present(pd.DataFrame(rows, columns=["substation", "detail"]))
    return Section(
        t("Findings"), [cut] * (len(doubtful) > MOST_REVIEWED), table=table, most_rows=20
    )


PARTS = Parts(
    of_substation=[
        Part(
            Chapter.HISTORY,
            lambda subject: corrected(subject.study, subject.case, subject.forecast),
        ),
        Part(Chapter.ASSUMPTIONS, lambda subject: [peaks(subject.case)], place=1),
    ],
    of_fleet=[Part(Chapter.HISTORY, lambda subject: of_fleet(subject.study, subject.plan))],
)
