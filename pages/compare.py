"""Compare: the methods side by side, judged on years they have not seen."""

from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import METHODS, InputError
from forecasting.evaluation.comparison import (
    AHEAD,
    FOLDS,
    comparison_verdict,
    default_methods,
    score_table,
)
from forecasting.planning import Case
from peakplan import results
from peakplan.figures import evaluation, risk
from peakplan.language import t
from peakplan.results import Entry
from peakplan.ui import model_controls, session, show, widgets
from peakplan.ui.frame import run_page

ANNUAL_SCORES = ["pinball", "above_poe10", "annual_error"]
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


def gather(case: Case, methods: list[str], slot: Any, draw: Any) -> dict[str, Entry]:
    """The chart is drawn with the GEVs while other processes work on the rest."""
    seen = bool(session.state().kept.get("true_drivers"))
    lessons = session.study().past_lessons(case.history.substation, FOLDS)

    def started(names: list[str]) -> dict[str, Future[Entry]]:
        return {name: results.entry_of(case.using(name), seen, lessons) for name in names}

    jobs = started([name for name in methods if name in results.GEV_METHODS])
    first = {name: job.result() for name, job in jobs.items()}
    jobs |= started([name for name in methods if name not in jobs])
    if not all(job.done() for job in jobs.values()):
        draw(first, "first")
    while waiting := wait(jobs.values(), 0).not_done:
        done = len(jobs) - len(waiting)
        text = t("Testing methods: {done} of {total} finished", done=done, total=len(jobs))
        slot.progress(done / len(jobs), text)
        wait(waiting, timeout=1)
    return {name: jobs[name].result() for name in methods}


def scores(case: Case, entries: dict[str, Entry]) -> None:
    table = score_table([entry.trial for entry in entries.values()])
    table["first_year_at_risk"] = pd.array(
        [e.first_year_at_risk for e in entries.values()], "Int64"
    )
    table["note"] = [entry.problem or entry.trial.notes for entry in entries.values()]
    table = table.sort_values(["pinball", "mape"])
    shown = ANNUAL_SCORES + ([] if case.history.periods else MONTHLY_SCORES)
    columns = ["method", *["first_year_at_risk"] * bool(case.ratings), *shown, "note"]
    show.table(table[columns], "comparison", case.history.unit, full=table)
    show.note(
        t(
            "Every method was refitted at the same origins ({folds}) and scored on up to {ahead} "
            "later years. A blank year of risk means none within the horizon.",
            folds=int(table["folds"].max()),
            ahead=AHEAD,
        )
    )
    with st.expander(t("In-sample fit, which does not rank")):
        show.table(table[["method", "in_sample_mape"]].sort_index(), "in-sample")


def compare() -> None:
    top, alert = st.empty(), st.container()
    apart, together = show.tabs("compare", t("Side by side"), t("On one chart"))
    picture, below = (apart if apart.open else together).empty(), st.container()
    methods = chosen_methods()
    with st.expander(t("One method in detail")):
        titles = {name: METHODS[name].title for name in methods}
        detail = widgets.choose(t("Method"), titles, key=session.key("detail"))
        model_controls.option_controls(METHODS[detail])
        model_controls.use_button(detail)
        details = st.container()
    case = session.case()
    with alert:
        show.data_alert(case)
    rating = None
    with suppress(InputError):  # each method's own row gives the reason
        rating = risk.rating_lines(results.assessment_of(case.using("gev-drift")))[0]

    def draw(entries: dict[str, Entry], step: str = "all") -> None:
        fans = {name: entry.levels for name, entry in entries.items() if entry.levels is not None}
        plot = evaluation.methods_apart if apart.open else evaluation.methods_together
        if fans:
            with picture:
                figure = plot(case.history, case.settings.first_month, fans, rating)
                show.chart(figure, f"methods-{step}", t("Forecast"))

    entries = gather(case, methods, top, draw)
    draw(entries)
    with top.container():
        show.verdict(*comparison_verdict([entry.trial for entry in entries.values()]))
    with below:
        show.note(
            t("Lines are the annual POE50, bands POE90 to POE10. The level line is the capacity.")
        )
        scores(case, entries)
    with details:
        show.cautions(entries[detail].trial.notes)
        show.evidence(entries[detail].evidence, "evidence")


run_page("compare", compare)
