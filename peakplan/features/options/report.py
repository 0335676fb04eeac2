"""What a report says of a substation's alternatives."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from forecasting import InputError
from forecasting.money.options.appraisal import Appraisal, ForecastOf
from forecasting.planning import Assessment, Study, appraise
from peakplan.features.options import figures, summary
from peakplan.figures import style
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present, with_unit
from peakplan.wording.descriptions import describe_next_stage
from peakplan.wording.language import local, t


def advice(study: Study, result: Assessment, forecast_of: ForecastOf) -> tuple[str, ...]:
    """The recommendation. With no appraisal, it is the next stage, if one is needed."""
    if summary.is_appraised(study, result):
        with suppress(InputError):  # which the section of alternatives gives
            return appraise(study, result.case.history.substation, forecast_of).sentences()
    return describe_next_stage(study, result)


def investment_case(study: Study, result: Assessment, forecast_of: ForecastOf) -> Iterator[Section]:
    name = result.case.history.substation
    if not study.of(name).alternatives:
        texts = [t("No alternatives have been entered and costed for this substation.")]
        yield Section(t("Options"), [*texts, *map(local, advice(study, result, forecast_of))])
        return
    try:
        yield from _sections(appraise(study, name, forecast_of))
    except InputError as error:
        yield Section(t("Alternatives"), [local(error.message)])


def _sections(appraisal: Appraisal) -> Iterator[Section]:
    site, best = appraisal.site, appraisal.recommended
    shown = partial(present, first_month=site.case.settings.first_month)
    texts = [" ".join(map(local, appraisal.sentences())), *map(local, appraisal.notes())]
    if not appraisal.options:
        yield Section(t("Alternatives"), texts)
        return
    options, (column, worth) = summary.shown_options(appraisal), summary.measure(appraisal)
    axis = with_unit(worth, site.economics.currency)
    chart = Chart.of("bar", worth, axis, options, {column: style.BLUE}, "alternative")
    yield Section(t("Alternatives"), texts, table=shown(options), charts=[chart])
    if best:
        figure = figures.steps(appraisal, best)
        yield Section(t("The recommended plan"), figure=figure, caption=[local(summary.STEPS_NOTE)])
    if site.priced or best:
        yield Section(worth, [summary.basis(appraisal)], figures.values(appraisal))
        table = shown(summary.shown_sensitivity(appraisal))
        yield Section(t("Sensitivity"), [local(appraisal.sensitivity_sentence())], table=table)
    units = site.case.history.unit, site.economics.currency
    stages = [summary.describe_stage(plan[-1], *units) for plan in appraisal.plans]
    yield Section(t("What was compared"), stages)


PARTS = Parts(
    of_substation=[
        Part(
            Chapter.OPTIONS,
            lambda subject: (
                investment_case(subject.study, subject.result, subject.forecast_of)
                if subject.result
                else ()
            ),
        )
    ],
    advice=advice,
)
