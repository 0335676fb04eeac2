"""What a report says of a substation's alternatives."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from forecasting import InputError
from forecasting.planning import Assessment, Study, appraise
from forecasting.planning.investment.appraisal import Appraisal, ForecastOf
from peakplan import investment as words
from peakplan.figures import investment as figures
from peakplan.language import local, t
from peakplan.report.weather import Part
from peakplan.tables import present


def advice(study: Study, result: Assessment, forecast_of: ForecastOf) -> tuple[str, ...]:
    """The recommendation, where alternatives are priced. Else the next stage, if one is needed."""
    name = result.case.history.substation
    if study.of(name).alternatives:
        with suppress(InputError):  # which the section of alternatives gives
            appraisal = appraise(study, name, forecast_of)
            if appraisal.site.priced:
                return appraisal.sentences()
    addition = result.addition(study.catalogue)
    return (addition.describe(),) if addition else ()


def investment_case(study: Study, name: str, forecast_of: ForecastOf) -> list[Part]:
    """The fields of each section. There is none until the substation has alternatives."""
    if not study.of(name).alternatives:
        return []
    try:
        return list(_parts(appraise(study, name, forecast_of)))
    except InputError as error:
        return [(t("Alternatives"), [local(error.message)], None, None)]


def _parts(appraisal: Appraisal) -> Iterator[Part]:
    site, best = appraisal.site, appraisal.recommended
    shown = partial(present, first_month=site.case.settings.first_month)
    texts = [" ".join(map(local, appraisal.sentences())), *map(local, appraisal.notes())]
    if not appraisal.options:
        yield t("Alternatives"), texts, None, None
        return
    yield t("Alternatives"), texts, None, shown(words.shown_options(appraisal))
    if best:
        yield (
            t("The recommended plan"),
            [local(words.STEPS_NOTE)],
            figures.steps(appraisal, best),
            None,
        )
    if site.priced:
        yield t("Net present value"), [words.basis(appraisal)], figures.values(appraisal), None
        table = shown(words.shown_sensitivity(appraisal))
        yield t("Sensitivity"), [local(appraisal.sensitivity_sentence())], None, table
    stages = [words.describe_stage(plan[-1], site.case.history.unit) for plan in appraisal.plans]
    yield t("What was compared"), stages, None, None
