"""Compare: each method against the capacity, then its scores, then the track record."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from forecasting import METHODS, InputError
from forecasting.distributions.swing import range_note
from forecasting.fleet.own_forecasts.comparison import ForecastComparison
from forecasting.fleet.track_record import hold_out
from forecasting.planning import Case
from forecasting.review.effects import data_warning
from peakplan.computing import results
from peakplan.features.compare import controls, figures, summary
from peakplan.features.compare.summary import Comparison, Outlooks
from peakplan.features.model import controls as model_controls
from peakplan.features.own_forecasts import controls as own_forecasts
from peakplan.features.own_forecasts.figures import own_lines
from peakplan.features.seasons import proposal as season_proposal
from peakplan.features.trust import tab as track_record
from peakplan.figures import risk
from peakplan.shell import navigation, session, show, verdict, views, widgets
from peakplan.shell.trials import with_progress
from peakplan.wording.language import t

MONTHLY_SCORES = ["mape", "mad", "mse", "mase", "skill"]


def data_alert(case: Case) -> None:
    """With several methods in view, even the default's figures need its name."""
    title = METHODS[case.settings.method].title
    named = tuple(
        replace(item, effect=replace(item.effect, method=item.effect.method or title))
        if item.effect
        else item
        for item in results.weighed_findings(case)
    )
    show.alerts(data_warning(named))


def picture(case: Case, outlooks: Outlooks, contests: list[ForecastComparison]) -> None:
    if not (drawn := summary.drawable(outlooks)):
        raise InputError(outlooks[case.settings.method].notes[0])
    show.verdict(summary.headline(case, drawn))
    verdict.remind(case)
    data_alert(case)
    ratings = []
    with suppress(InputError):  # no capacity was given, or the method's row gives the reason
        ratings = risk.rating_lines(results.assessment_of(case))
    together = views.switch("one-chart")
    plot = figures.methods_together if together.value else figures.methods_apart
    show.chart(plot(case, drawn, ratings + own_lines(contests)), "methods", t("Forecast"))
    controls.adopt_buttons(drawn)
    widgets.toggle(t("On one chart"), together)
    if case.poe_range != "all":
        show.note(range_note(case.poe_range))


def scores(case: Case, outlooks: Outlooks) -> None:
    study, methods, seen = session.study(), list(outlooks), views.switch("true-drivers").value
    answer = st.container()
    names = controls.tested_substations(study)
    run = with_progress(answer.empty())

    def alone() -> Comparison:
        tests = [hold_out(study, case.history.substation, m, true_drivers=seen) for m in methods]
        return Comparison(list(run(tests)), outlooks, bool(case.ratings))

    fleet = summary.fleet_trials(study, methods, names, run, true_drivers=seen)
    comparison = Comparison(fleet, outlooks, bool(case.ratings)) if fleet else alone()
    with answer:
        show.verdict(*comparison.sentences())
        show.note(comparison.basis())
        show.table(comparison.shown(), "comparison", case.history.unit, full=comparison.table)
    if st.toggle(t("Advanced: every score, and one method in detail"), **widgets.view("scores")):
        advanced(case, alone())


def advanced(case: Case, own: Comparison) -> None:
    table = own.table
    scores = ["pinball", *MONTHLY_SCORES * (not case.history.periods), "folds", "in_sample_mape"]
    show.note(t("These scores are of this substation alone. The in-sample fit does not rank."))
    show.table(table[["method", *scores]], "scores", case.history.unit, full=table)
    titles = {name: METHODS[name].title for name in own.outlooks}
    detail = widgets.choose(t("Method"), titles, key=session.key("detail"))
    model_controls.option_controls(METHODS[detail])
    show.evidence(own.outlooks[detail].evidence, "evidence")


def draw() -> None:
    season_proposal.ask_for_summer()
    case = session.case()
    top, evidence, yours = st.container(), st.container(), st.container()
    methods = controls.chosen_methods(case)
    own_forecasts.sources()
    with top:
        with st.spinner(t("Working…")):
            outlooks = results.outlooks_of(case, methods)
            contests = own_forecasts.of_case(case)
        picture(case, outlooks, contests)
    with yours:
        own_forecasts.scored(contests)
        if own_forecasts.has_system():
            navigation.link("fleet", t("The system forecast is checked on the fleet's page →"))
    # The backtests come last, so that nothing else waits for them.
    with evidence:
        scored, past = show.tabs("compare", t("Scores"), t("Track record"))
    with past if past.open else scored, show.guard():
        if past.open:
            track_record.draw(case)
        else:
            scores(case, outlooks)
