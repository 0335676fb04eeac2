"""Pages run without a browser."""

from streamlit.testing.v1 import AppTest

from peakplan.locations import SITE
from peakplan.shell.navigation import path_of
from peakplan.shell.session_state import Session
from peakplan.wording.numerals import field_text

KNOWN_LOADS = {"tabs-plan-Alternatives": "Known loads and scenarios"}


def opened(name, study=None, language="en", tabs=None):
    """`tabs` are kept open, as `AppTest` goes back to the first tab at every run."""
    app = AppTest.from_file(str(SITE / "app.py"), default_timeout=120)
    run = app._run

    def run_on_tabs(*arguments, **options):
        for key, label in (tabs or {}).items():
            app.session_state[key] = label
        return run(*arguments, **options)

    app._run = run_on_tabs
    first = study.histories[0].substation if study else ""
    app.session_state["peakplan"] = Session(study, first, language=language)
    return app.switch_page(path_of(name)).run()


class NumberField:
    """A number field is a text box. This one is set and read as a number, or set as typed."""

    def __init__(self, box):
        self.box = box

    def __getattr__(self, name):
        return getattr(self.box, name)

    @property
    def value(self):
        return float(self.box.value.replace(",", ".")) if self.box.value else None

    def set_value(self, value):
        return self.box.set_value(value if isinstance(value, str) else field_text(value))


def control(app, kind, label):
    if kind == "number_input":
        return NumberField(control(app, "text_input", label))
    return next(widget for widget in getattr(app, kind) if widget.label == label)


def study_in(app):
    return app.session_state["peakplan"].study


def problems(app):
    return [element.value for element in (*app.error, *app.exception)]


def notes_in_view(block):
    if block.type == "popover":
        return []
    if block.type in ("info", "warning"):
        return [block.value]
    children = getattr(block, "children", {}).values()
    return [note for child in children for note in notes_in_view(child)]
