"""What a report says of a substation's alternatives."""

from collections.abc import Iterator
from functools import partial

from forecasting import InputError
from forecasting.money.options.appraisal import Appraisal
from peakplan.features.options import decision_paper, figures, summary
from peakplan.figures import style
from peakplan.report.parts import Chapter, Part, Parts, Substation
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present, with_unit
from peakplan.wording.language import local, t


def investment_case(subject: Substation) -> Iterator[Section]:
    if subject.result is None or not summary.has_options(subject.study, subject.result):
        return
    try:
        yield from _sections(subject.appraisal)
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
        Part(Chapter.DECISION, decision_paper.sections),
        Part(Chapter.OPTIONS, investment_case),
    ]
)
