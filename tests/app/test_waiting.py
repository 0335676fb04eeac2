"""A page that waits for a busy worker still answers a click."""

from streamlit.testing.v1 import AppTest


def page_that_waits():
    from concurrent.futures import Future
    from threading import Timer

    import streamlit as st
    from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

    from peakplan.computing import background
    from peakplan.shell.frame import run_page

    def draw():
        if "job" in st.session_state:
            st.session_state["answered meanwhile"] = not st.session_state["job"].done()
            return
        job = st.session_state["job"] = Future()
        end = Timer(10, job.set_result, [None])  # so that a deaf page fails, and does not hang
        end.daemon = True
        end.start()
        get_script_run_ctx().script_requests.request_rerun(RerunData())  # as a click does
        background.result_of(job)

    run_page("study", draw, needs_study=False)


def test_a_click_ends_the_wait_for_a_worker(monkeypatch):
    monkeypatch.setattr("streamlit.page_link", lambda *_, **__: None)  # this app has no other page
    monkeypatch.setattr("peakplan.shell.frame._sidebar", lambda _: None)
    app = AppTest.from_function(page_that_waits, default_timeout=120).run()
    assert app.session_state["answered meanwhile"]
