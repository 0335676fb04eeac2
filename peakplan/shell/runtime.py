"""The things that we need of Streamlit and that it does not make public."""

from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner_utils.script_run_context import (
    RunLocation,
    ThreadState,
    get_script_run_ctx,
)


def values() -> Any:
    """`st.session_state`, except that using it never ends the run.

    After the user's next click, any use of the public one does. A callback that ends so is not
    called again, and what was typed would be lost.
    """
    context = get_script_run_ctx(suppress_warning=True)
    return st.session_state if context is None else context.session_state._state


def heed_clicks() -> None:
    """Ends the drawing of a page if the user has clicked since. A callback is left to finish."""
    if get_script_run_ctx(suppress_warning=True) is not None and not in_callback():
        st.session_state.get("peakplan")


def in_callback() -> bool:
    """Streamlit keeps this for each thread, so an interrupted run cannot leave it wrong."""
    running = get_script_run_ctx(suppress_warning=True) is not None
    return running and ThreadState.get().run_location is RunLocation.CALLBACK
