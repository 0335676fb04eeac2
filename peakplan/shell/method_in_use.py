"""A study that has adopted another method says so on every page, and offers the way back."""

from functools import partial

import streamlit as st

from forecasting import METHODS
from forecasting.settings import DEFAULT_METHOD
from peakplan.shell import fields, session, show
from peakplan.wording.language import t


def draw() -> None:
    if not session.has_peaks() or (method := session.study().settings.method) == DEFAULT_METHOD:
        return
    row = st.container(
        horizontal=True, vertical_alignment="center", width="content", gap="xsmall", key="method"
    )
    named = t("Planning with: {method}", method=METHODS[method].title)
    row.markdown(f"**{show.plain(named)}**", width="content")
    row.button(
        t("Back to the default"),
        "default-method",
        on_click=partial(fields.set_settings, method=DEFAULT_METHOD),
        type="tertiary",
    )
