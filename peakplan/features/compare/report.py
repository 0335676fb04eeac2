"""What a report says of the other methods."""

from collections.abc import Iterator
from contextlib import suppress

import pandas as pd

from forecasting import InputError
from forecasting.distributions.swing import range_note
from forecasting.evaluation.comparison import default_methods
from forecasting.fleet.track_record import hold_out
from forecasting.inputs.options import listing
from forecasting.planning import Case, Study, contests, system_check
from peakplan.computing import results
from peakplan.features.compare.figures import methods_apart
from peakplan.features.compare.summary import Comparison, drawable, fleet_trials
from peakplan.features.own_forecasts.figures import against_system, own_lines
from peakplan.features.own_forecasts.summary import OWN_NOTE, own_columns
from peakplan.figures import risk, style
from peakplan.figures.risk import FANS_NOTE
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t


def _methods(study: Study, case: Case | None = None) -> list[str]:
    usual = default_methods(case.history if case else study.histories[0])
    return list(dict.fromkeys([*usual, study.settings.method]))


def methods(study: Study, case: Case) -> Iterator[Section]:
    names, first = _methods(study, case), case.settings.first_month
    outlooks = results.outlooks_of(case, names)
    trials = fleet_trials(study, names) or results.run_trials(
        [hold_out(study, case.history.substation, name) for name in names]
    )
    comparison = Comparison(trials, outlooks, bool(case.ratings))
    yield _ranking(comparison, first)
    ratings, found = [], []
    with suppress(InputError):  # no capacity was given, or the study's own method failed
        found = contests(study, case.history.substation, results.forecast_of(case))
        ratings = risk.rating_lines(results.assessment_of(case))
    if drawn := drawable(outlooks):
        figure = methods_apart(case, drawn, ratings + own_lines(found))
        caption = [local(FANS_NOTE), local(range_note(case.poe_range)), *_notes(comparison)]
        yield Section(t("Each method's forecast"), figure=figure, caption=caption)
    if found:
        table = own_columns(pd.concat([contest.table for contest in found], ignore_index=True))
        yield Section(
            t("Your own forecast"),
            [" ".join(map(local, contest.sentences())) for contest in found],
            table=present(table, case.history.unit, first_month=first),
            caption=[t("Diamonds are your own forecast."), local(OWN_NOTE)],
        )


def fleet_methods(study: Study, compare: bool) -> Iterator[Section]:
    if compare and (trials := fleet_trials(study, _methods(study))):
        yield _ranking(Comparison(trials, {}, rated=False), 1)
    if check := system_check(study, forecast_of=results.unreviewed_forecast_of):
        table, unit = own_columns(check.table), check.table["unit"][0]
        yield Section(
            t("System forecast"),
            [" ".join(map(local, check.sentences()))],
            against_system(check),
            sheet=present(table, unit, first_month=check.first_month),
        )


def _ranking(comparison: Comparison, first_month: int) -> Section:
    table, title = comparison.shown().drop(columns="note"), t("Methods side by side")
    chart = Chart.of("bar", title, t("Overall miss (%)"), table, {"pinball": style.BLUE}, "method")
    return Section(
        title,
        [" ".join(map(local, comparison.sentences()))],
        table=present(table, first_month=first_month),
        caption=[comparison.basis()],
        charts=[chart],
    )


def _notes(comparison: Comparison) -> list[str]:
    about: dict[str, list[str]] = {}
    for method, notes in comparison.table[["method", "note"]].itertuples(index=False):
        for note in notes:
            about.setdefault(local(note), []).append(style.method_title(method))
    # What holds for every method is among the report's cautions already.
    own = {text: names for text, names in about.items() if len(names) < len(comparison.trials)}
    return [f"{local(listing(names, 6))}: {text}" for text, names in own.items()]


PARTS = Parts(
    of_substation=[Part(Chapter.METHODS, lambda subject: methods(subject.study, subject.case))],
    of_fleet=[
        Part(Chapter.METHODS, lambda subject: fleet_methods(subject.study, subject.compare_methods))
    ],
)
