"""What a supply point's report says of the sum of its substations."""

from collections.abc import Iterator

from forecasting.planning import sum_of_substations
from peakplan.features.supply_points.summary import describe_network
from peakplan.report.parts import Chapter, Fleet, Part, Parts, Substation
from peakplan.report.section import Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t


def _check(subject: Substation) -> Iterator[Section]:
    study, case = subject.study, subject.case
    if not case.basis:
        return
    name = case.history.substation
    check = sum_of_substations(study, name, forecast_of=subject.forecast_of)
    fed = t("It feeds {names}.", names=", ".join(study.network.children(name)))
    shown = check.table.drop(columns=["substation", "unit"])
    yield Section(
        t("Check against the sum of its substations"),
        [fed, *map(local, (*case.basis_notes, *check.sentences, *check.doubts))],
        table=present(shown, case.history.unit, first_month=case.settings.first_month),
    )


def _network(subject: Fleet) -> Iterator[Section]:
    if (study := subject.study).supply_points:
        factor = t("The coincidence factor is {factor:g}.", factor=study.network.coincidence)
        yield Section(t("Network"), [describe_network(study), factor])


PARTS = Parts(
    of_substation=[Part(Chapter.RISK, _check, place=9)],
    of_fleet=[Part(Chapter.ASSUMPTIONS, _network, place=9)],
)
