"""The session's comparisons, each kept until one of its two plans changes."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from forecasting import Workers
from forecasting.planning import PlanChanges
from peakplan.computing import results
from peakplan.shell import session
from peakplan.wording.language import t


def compared(slot: str, compare: Callable[..., PlanChanges], old: Any) -> PlanChanges:
    """`compare` takes `old`, the session's study, workers and progress."""
    kept, study = session.state().kept, session.study()
    if slot not in kept or kept[slot][0] != (old, study):
        text = t("Comparing the plans…")
        bar = st.progress(0.0, text)
        workers = Workers(None if results.is_quick(study.settings) else 2)
        try:
            changes = compare(old, study, workers, lambda share: bar.progress(share, text))
        finally:
            bar.empty()
        kept[slot] = (old, study), changes
    found: PlanChanges = kept[slot][1]
    return found
