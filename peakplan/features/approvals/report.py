"""An approved plan's report, from its stored results alone, and the section on its score."""

from collections.abc import Iterator

import pandas as pd

from forecasting import InputError
from forecasting.distributions.swing import range_note
from forecasting.fleet.approvals.score import PlanScore
from forecasting.messages import Message
from forecasting.planning import Approval
from forecasting.study.approvals import ApprovedResults, ApprovedSite
from peakplan.features.approvals import figures, summary
from peakplan.figures import style
from peakplan.report.section import MOST_ROWS, Chart, Report, Section, Sections
from peakplan.report.standing import of_approval
from peakplan.tables.presenting import Presented, present
from peakplan.wording.language import in_report, local, t

_MOST_DRAWN = 12
_PRESSING = ("order", "transfer")
_LINES = {"poe50": style.BLUE, "poe10": style.SKY, "model_poe50": style.GREY}
_LINES |= {
    "capacity": style.RATING_COLOURS["normal"],
    "firm_capacity": style.RATING_COLOURS["firm"],
}


@in_report()
def approval_report(approval: Approval, name: str | None = None) -> Report:
    """Of the whole plan, or of the substation that had this name in it."""
    results = approval.results
    if name is None and len(results.sites) == 1:
        name = results.sites[0].substation
    if name is not None and name not in results.by_name:
        raise InputError(
            Message("There is no substation named '{name}'. Check the spelling.", name=name)
        )
    site = None if name is None else results.by_name[name]

    def verdict() -> Iterator[Section]:
        if approval.note:
            yield Section(t("Note of approval"), [approval.note])
        yield from _of_site(results, site) if site else _actions(results)

    chapters = {t("Verdict"): verdict, t("Programme"): lambda: _programme(results, name)}
    if site is None:
        chapters[t("The most urgent")] = lambda: _pressing(results)
        chapters[t("Forecast")] = lambda: _forecasts(results)
    return Report(
        " · ".join(filter(None, [approval.name, name])),
        [local(text) for text in (site or results).verdict],
        (site or results).warnings,
        Sections(chapters),
        first_month=site.first_month if site and site.annual else summary.first_month_of(results),
        standing=of_approval(approval),
    )


def _presented(table: pd.DataFrame, first_month: int, *hidden: str) -> Presented:
    return present(*summary.shown(table, *hidden), first_month=first_month)


def _actions(results: ApprovedResults) -> Iterator[Section]:
    table = summary.sites_table(results)
    first_month = summary.first_month_of(results)
    verdicts = table.assign(verdict=[site.verdict for site in results.sites])
    yield Section(
        t("Actions"), table=_presented(table, first_month), sheet=_presented(verdicts, first_month)
    )


def _programme(results: ApprovedResults, name: str | None) -> Iterator[Section]:
    projects = summary.projects_table(results)
    texts = [local(text) for text in results.programme]
    if name is not None and len(results.sites) > 1:
        projects = projects[projects["substation"] == name]
        texts = [t("The approved programme has no project here.")] * projects.empty
        if any(project.placeholder for project in results.projects if project.substation == name):
            texts.append(t("The costs are placeholders, and are not real prices."))
    table = _presented(projects, summary.first_month_of(results)) if len(projects) else None
    yield Section(t("Programme"), texts, table=table)


def _pressing(results: ApprovedResults) -> Iterator[Section]:
    for site in [site for site in results.sites if site.action in _PRESSING][:_MOST_DRAWN]:
        yield Section(
            site.substation,
            [" ".join(map(local, site.verdict))],
            figures.approved_forecast(site, results.poe_range),
        )


def _forecasts(results: ApprovedResults) -> Iterator[Section]:
    table = _presented(
        summary.years_table(results.sites, seasons=True), summary.first_month_of(results)
    )
    note = local(range_note(results.poe_range))
    yield Section(t("Forecast"), [note], table=table, printed=False)


def _of_site(results: ApprovedResults, site: ApprovedSite) -> Iterator[Section]:
    if site.annual is None:
        return
    table, unit = summary.shown(summary.years_table([site]), "substation")
    yield Section(
        t("Forecast"),
        [local(range_note(results.poe_range))],
        figures.approved_forecast(site, results.poe_range),
        present(table, unit, first_month=site.first_month),
        charts=[Chart.of("line", site.substation, unit, table, _LINES)],
    )
    if site.seasons:
        seasons = summary.years_table([site], seasons=True)
        sheet = _presented(seasons, site.first_month, "substation")
        yield Section(t("Seasonal peak"), table=sheet, printed=False)


def score_section(score: PlanScore) -> Section:
    """For the chapter on what has changed since an approval."""
    title, texts = t("How the approved plan did"), [" ".join(map(local, score.sentences()))]
    if score.table.empty:
        return Section(title, texts)
    return Section(
        title,
        [*texts, *map(local, summary.unscored(score.left_out))],
        figures.errors_by_substation(score.table),
        _presented(score.table, 1, "year", "poe90", "model_corrected_error"),
        sheet=_presented(score.table, 1, "year"),
        most_rows=MOST_ROWS,
    )
