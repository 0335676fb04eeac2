"""What a report says of cyclic ratings. It is silent where none was asked for."""

from collections.abc import Iterator

from forecasting import InputError
from forecasting.planning import Study, cyclic_rating
from forecasting.risk.cyclic.adoption import is_adopted
from forecasting.risk.cyclic.station import SCOPE
from peakplan.features.cyclic import summary
from peakplan.features.cyclic.figures import temperatures
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, season_name, t


def substation_cyclic(study: Study, name: str) -> Iterator[Section]:
    if (thermal := study.of(name).thermal) is None:
        return
    try:
        rating = cyclic_rating(study, name)
    except InputError as error:
        yield Section(t("Cyclic rating"), [local(error.message)])
        return
    status = summary.IN_USE if is_adopted(study, name) else summary.NOT_IN_USE
    texts = [
        f"{local(rating.verdict())} {local(status)}",
        summary.describe_inputs(rating, thermal),
        " ".join(map(local, (*rating.warnings, SCOPE))),
    ]
    season = t("The chart is for this season: {name}.", name=season_name(rating.lowest.season.name))
    table = present(summary.shown_ratings(rating), "MVA")
    yield Section(t("Cyclic rating"), texts, temperatures(rating.lowest), table, caption=[season])


def cyclic_lines(study: Study, name: str) -> list[str]:
    """For a fleet's report."""
    if study.of(name).thermal is None:
        return []
    try:
        rating = cyclic_rating(study, name)
    except InputError as error:
        return [local(error.message)]
    status = summary.IN_USE if is_adopted(study, name) else summary.NOT_IN_USE
    return [f"{t('Cyclic rating')}: {local(rating.verdict())} {local(status)}"]


PARTS = Parts(
    of_substation=[
        Part(
            Chapter.ASSUMPTIONS,
            lambda subject: substation_cyclic(subject.study, subject.case.history.substation),
        )
    ],
)
