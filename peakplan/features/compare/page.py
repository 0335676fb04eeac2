"""Compare: each method's year of risk, beside how it did on years that it had not seen."""

from contextlib import suppress
from typing import Any

import streamlit as st

from forecasting import METHODS, InputError
from forecasting.distributions.swing import range_note
from forecasting.evaluation.comparison import default_methods
from forecasting.fleet.own_forecasts.comparison import ForecastComparison
from forecasting.fleet.track_record import hold_out
from forecasting.planning import Case
from peakplan.computing import results
from peakplan.features.compare import figures, summary
from peakplan.features.compare.summary import Comparison
from peakplan.features.model import controls as model_controls
from peakplan.features.own_forecasts import controls as own_forecasts
from peakplan.features.own_forecasts.figures import own_lines
from peakplan.figures import risk
from peakplan.figures.risk import FANS_NOTE
from peakplan.shell import navigation, session, show, verdict, views, widgets
from peakplan.shell.trials import with_progress
from peakplan.wording.language import t

MONTHLY_SCORES = ["mape", "mad", "mse", "mase", "skill"]


def chosen_methods() -> list[str]:
    history = session.case().history
    usual = default_methods(history)
    offered = {name: METHODS[name] for name in (usual if history.periods else METHODS)}
    if history.periods:
        show.note(t("The other methods need monthly peaks."))
    with st.expander(t("Choose methods")):
        every = st.toggle(t("Compare every method"), **widgets.view("every"))
        ticked = [
            name
            for name, method in offered.items()
            if st.checkbox(
                f"**{show.plain(method.title)}**: {show.plain(method.suits)}",
                name in usual,
                disabled=every,
                **widgets.view(f"method-{name}-{len(offered)}"),
            )
        ]
    return list(offered) if every else ticked or list(usual[:1])


def sample_size() -> int | None:
    count = len(session.study().histories)
    label = t("Test on all {count} substations, which takes longer", count=count)
    whole = count > summary.COMPARED and st.checkbox(label, **widgets.view("whole-fleet"))
    return None if whole else summary.COMPARED


def chart(
    case: Case, comparison: Comparison, contests: list[ForecastComparison], tabs: tuple[Any, ...]
) -> None:
    ratings = []
    with suppress(InputError):  # each method's own row gives the reason
        ratings = risk.rating_lines(results.assessment_of(case))
    apart, together = tabs
    plot = figures.methods_apart if apart.open else figures.methods_together
    if fans := comparison.fans():
        with apart if apart.open else together:
            figure = plot(
                case.history, case.settings.first_month, fans, ratings + own_lines(contests)
            )
            show.chart(figure, "methods", t("Forecast"))
            show.note(
                FANS_NOTE,
                range_note(case.poe_range),
                *[t("Diamonds are your own forecast.")] * bool(contests),
            )


def ranking(case: Case, comparison: Comparison, slot: Any, name: str) -> None:
    with slot.container():
        show.verdict(*comparison.sentences())
        show.data_alert(case)
        show.alerts(comparison.warnings())
        show.note(comparison.basis())
        show.table(comparison.shown(), name, case.history.unit, full=comparison.table)


def advanced(case: Case, own: Comparison) -> None:
    table = own.table
    scores = ["pinball", *MONTHLY_SCORES * (not case.history.periods), "folds", "in_sample_mape"]
    show.note(t("These scores are of this substation alone. The in-sample fit does not rank."))
    show.table(table[["method", *scores]], "scores", case.history.unit, full=table)
    titles = {name: METHODS[name].title for name in own.outlooks}
    detail = widgets.choose(t("Method"), titles, key=session.key("detail"))
    model_controls.option_controls(METHODS[detail])
    model_controls.use_button(detail)
    show.evidence(own.outlooks[detail].evidence, "evidence")


def draw() -> None:
    study, case = session.study(), session.case()
    verdict.remind(case)
    top = st.container()
    tabs = show.tabs("compare", t("Side by side"), t("On one chart"))
    yours = st.container()
    own_forecasts.sources()
    methods, most = chosen_methods(), sample_size()
    seen = views.switch("true-drivers").value
    with top, st.spinner(t("Working…")):
        outlooks = {name: results.outlook_of(case.using(name)) for name in methods}
        contests = own_forecasts.of_case(case)
    chart(case, Comparison((), outlooks, False), contests, tabs)
    with yours:
        own_forecasts.scored(contests)
        if own_forecasts.has_system():
            navigation.link("fleet", t("The system forecast is checked on the fleet's page →"))
    tests = [hold_out(study, case.history.substation, m, true_drivers=seen) for m in methods]
    bar, answer = top.empty(), top.empty()
    own = Comparison(list(with_progress(bar)(tests)), outlooks, bool(case.ratings))
    run = with_progress(bar, meanwhile=lambda: ranking(case, own, answer, "own-comparison"))
    fleet = summary.fleet_trials(study, methods, most, run, true_drivers=seen)
    ranking(case, Comparison(fleet, outlooks, own.rated) if fleet else own, answer, "comparison")
    if st.toggle(t("Advanced: every score, and one method in detail"), **widgets.view("scores")):
        advanced(case, own)
