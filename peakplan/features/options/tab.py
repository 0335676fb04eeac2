"""The Alternatives tab: the recommendation, its charts and tables, and then what it rests on."""

from typing import Any

import streamlit as st

from forecasting.money.options.wording import PLACEHOLDERS, dated
from forecasting.planning import Appraisal, Assessment, appraise, suggest_alternatives
from forecasting.risk.verdict import Verdict
from peakplan.computing import results
from peakplan.features.options import controls, figures, summary
from peakplan.shell import session, show, widgets
from peakplan.wording.language import t


def inputs() -> tuple[Any, Any, Any]:
    """Returns the places of the answer, of the button for suggestions, and of the detail."""
    answer = st.container()
    show.heading(t("Alternatives to compare"))
    button = st.container()
    controls.alternative_table()
    controls.prices()
    with st.expander(t("Catalogue of transformers")):
        controls.catalogue_table()
    return answer, button, st.container()


def answer(result: Assessment, slot: Any, button: Any, detail: Any) -> tuple[str, ...]:
    """Fills the tab. Returns the recommendation, if there is one to head the page with."""
    study, name = session.study(), session.state().name
    with button:
        controls.suggestion_button(suggest_alternatives(result, study.catalogue))
    if not summary.is_appraised(study, result):
        return ()
    with slot, show.guard():
        with st.spinner(t("Working…")):
            appraisal = appraise(study, name, results.forecast_of)
            sentences, notes = appraisal.sentences(), appraisal.notes()
        urgent = [*appraisal.set_aside, *[PLACEHOLDERS] * (PLACEHOLDERS in notes)]
        if not (study.of(name).alternatives or result.case.ties):  # the catalogue's decide
            told = Verdict.of(result).sentences()
            st.markdown(" ".join(show.plain(text) for text in sentences if text not in told))
            return ()
        compared = bool(appraisal.options)
        if not compared:
            st.markdown(show.plain(sentences[0]))
        show.alerts(urgent)
        if compared:
            _compared(appraisal)
        with detail:
            if compared and (appraisal.site.priced or appraisal.recommended):
                _detail(appraisal)
            show.note(*(note for note in notes if note not in urgent))
        return sentences if compared else ()
    return ()


def _compared(appraisal: Appraisal) -> None:
    options = appraisal.options
    chart = st.container()
    names = {at: dated(option) for at, option in enumerate(options)}
    best = options.index(appraisal.recommended) if appraisal.recommended else 0
    # A new recommendation starts a new control, so that the chart opens on it.
    key = f"charted-{hash((best, *names.values()))}"
    charted = options[widgets.choose(t("On the chart"), names, best, key=key)]
    with chart:
        show.chart(figures.steps(appraisal, charted), "steps", t("Annual peak against capacity"))
    show.note(summary.STEPS_NOTE)
    show.chart(figures.values(appraisal), "values", summary.measure(appraisal)[1])
    show.table(summary.shown_options(appraisal), "alternatives", full=appraisal.table())
    show.note(summary.basis(appraisal))


def _detail(appraisal: Appraisal) -> None:
    with st.spinner(t("Working…")):
        show.heading(appraisal.sensitivity_sentence())
    show.table(summary.shown_sensitivity(appraisal), "sensitivity")
    if appraisal.site.priced:
        with st.expander(t("Year by year")):
            show.table(appraisal.by_year().drop(columns="substation"), "alternatives-by-year")
