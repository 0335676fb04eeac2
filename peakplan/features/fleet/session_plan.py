"""The session's fleet plan, worked out again only for the substations that have changed."""

from dataclasses import replace

import streamlit as st

from forecasting import Workers
from forecasting.planning import Budget, FleetPlan, plan_fleet
from peakplan.computing import results
from peakplan.shell import session
from peakplan.wording.language import t


def current_plan() -> FleetPlan:
    kept, study = session.state().kept, replace(session.study(), name="", notes="", budget=Budget())
    if "fleet" not in kept or kept["fleet"][0] != study:
        text = t("Assessing the substations…")
        bar = st.progress(0.0, text)
        workers = Workers(None if results.is_quick(study.settings) else 2)
        previous = kept["fleet"][1] if "fleet" in kept else None
        # The session's own study has its lessons already, which the copy would learn again.
        plan = plan_fleet(
            session.study(), workers, lambda share: bar.progress(share, text), previous=previous
        )
        kept["fleet"] = study, plan
        bar.empty()
    current: FleetPlan = kept["fleet"][1]
    return current
