"""What a report says of how past forecasts turned out."""

from collections.abc import Iterator

import pandas as pd

from forecasting.evaluation.reliability import reliability
from forecasting.planning import Case, Study
from peakplan.features.trust.figures import past_against_actual, reliability_chart
from peakplan.features.trust.summary import (
    PAST_NOTE,
    fleet_past,
    fleet_trust,
    judged,
    own_past,
    own_trust,
    past_cases,
)
from peakplan.figures import style
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t


def past_forecasts(study: Study, case: Case) -> Iterator[Section]:
    name, first = case.history.substation, case.settings.first_month
    fleet = fleet_past(study)
    if fleet is not None:
        yield _promise(fleet_trust(fleet, study.criterion), None, fleet, study)
    own = own_past(study, name)
    if fleet is None:
        yield _promise(judged(own, study.criterion), own, None, study)
    figure = past_against_actual(case.history, first, own, case.settings.method)
    yield Section(
        t("This substation's past"),
        [own_trust(own, name, study.criterion)] * (fleet is not None),
        figure.update_layout(height=300),
        sheet=present(past_cases(own), case.history.unit, first_month=first),
    )


def fleet_past_forecasts(study: Study) -> Iterator[Section]:
    if (fleet := fleet_past(study)) is not None:
        yield _promise(fleet_trust(fleet, study.criterion), None, fleet, study)


def _promise(
    sentences: list[str], own: pd.DataFrame | None, fleet: pd.DataFrame | None, study: Study
) -> Section:
    table, title = reliability(own if fleet is None else fleet), t("Past forecasts")
    colours = {"observed": style.BLUE, "chance_low": style.GREY, "chance_high": style.GREY}
    axis, dashed = t("Observed exceedance (%)"), ["chance_low", "chance_high"]
    figure = reliability_chart(own, fleet, study.settings.method)
    return Section(
        title,
        [" ".join(sentences)],
        figure.update_layout(height=300),
        caption=[local(PAST_NOTE)],
        sheet=present(table),
        charts=[Chart.of("line", title, axis, table, colours, "poe", dashed)],
    )


PARTS = Parts(
    of_substation=[Part(Chapter.PAST, lambda subject: past_forecasts(subject.study, subject.case))],
    of_fleet=[Part(Chapter.PAST, lambda subject: fleet_past_forecasts(subject.study))],
)
