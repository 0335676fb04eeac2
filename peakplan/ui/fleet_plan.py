"""The session's fleet plan, worked out again only when the study has changed."""

from dataclasses import replace

import streamlit as st

from forecasting import Workers
from forecasting.planning import FleetPlan, plan_fleet
from peakplan import results
from peakplan.language import t
from peakplan.ui import session


def current_plan() -> FleetPlan:
    kept, study = session.state().kept, replace(session.study(), name="", notes="")
    if "fleet" not in kept or kept["fleet"][0] != study:
        text = t("Assessing the substations…")
        bar = st.progress(0.0, text)
        workers = Workers(None if results.is_quick(study.settings) else 2)
        kept["fleet"] = study, plan_fleet(study, workers, lambda share: bar.progress(share, text))
        bar.empty()
    plan: FleetPlan = kept["fleet"][1]
    return plan
