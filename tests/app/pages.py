"""Pages run without a browser."""

from streamlit.testing.v1 import AppTest

from peakplan.locations import SITE
from peakplan.shell.navigation import path_of
from peakplan.shell.session_state import Session


def opened(name, study=None, language="en"):
    app = AppTest.from_file(str(SITE / "app.py"), default_timeout=120)
    first = study.histories[0].substation if study else ""
    app.session_state["peakplan"] = Session(study, first, language=language)
    return app.switch_page(path_of(name)).run()


def control(app, kind, label):
    return next(widget for widget in getattr(app, kind) if widget.label == label)


def study_in(app):
    return app.session_state["peakplan"].study


def problems(app):
    return [element.value for element in (*app.error, *app.exception)]
