"""Choosing the methods to compare, how fully to test them, and which one to plan with."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from forecasting import METHODS
from forecasting.evaluation.comparison import default_methods
from forecasting.fleet.track_record import spread_of
from forecasting.planning import Case, Study
from peakplan.features.compare.summary import COMPARED
from peakplan.shell import fields, session, show, views, widgets
from peakplan.wording.language import t

_QUICK = 4  # substations; each takes two or three seconds of processor time


def chosen_methods(case: Case) -> list[str]:
    """The method in use is always among them."""
    history = case.history
    usual = default_methods(history)
    offered = {name: METHODS[name] for name in (usual if history.periods else METHODS)}
    with st.expander(t("Choose methods")):
        if history.periods:
            show.note(t("The other methods need monthly peaks."))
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
    return list(dict.fromkeys([*(offered if every else ticked), case.settings.method]))


def adopt_buttons(methods: Iterable[str]) -> None:
    in_use = session.study().settings.method
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="adopt"):
        st.markdown(t("Plan with:"), width="content")
        for name in methods:
            st.button(
                show.plain(METHODS[name].title),
                f"adopt-{name}",
                on_click=partial(fields.set_settings, method=name),
                type="primary" if name == in_use else "secondary",
                icon=":material/check:" if name == in_use else None,
            )


def tested_substations(study: Study) -> list[str]:
    """A large fleet is ranked on a few at first. Each larger sample holds the one before."""
    every, usual = spread_of(study), spread_of(study, COMPARED)
    if len(every) <= COMPARED // 2:
        return every
    quick = [usual[int((step + 0.5) * len(usual) / _QUICK)] for step in range(_QUICK)]
    samples = {"quick": quick, "usual": usual, "all": every}
    texts = {
        "quick": t("{count} substations, for a quick answer", count=len(samples["quick"])),
        "usual": t("{count} substations, as in reports", count=len(usual)),
        "all": t("All {count}, which takes longer", count=len(every)),
    }
    if len(every) == len(usual):
        del texts["usual"]
    bound = views.choice("tested-on", texts)
    return samples[widgets.choice(t("Test on"), bound, texts, st.radio, horizontal=True)]
