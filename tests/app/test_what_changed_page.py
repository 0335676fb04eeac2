"""What changed, as the page, the Fleet page and the fleet's report show it."""

import pytest

from forecasting import Settings, Workers
from forecasting.planning import LoadChange, Rating, Study, approve, plan_fleet
from peakplan.features.what_changed.report import sections
from peakplan.report.parts import Fleet
from peakplan.shell.session_state import Step
from tests.app.pages import control, opened, problems
from tests.series import steady


@pytest.fixture(scope="module")
def approved():
    study = Study((steady(), steady(seed=1, name="South")), settings=Settings(years=8))
    study = study.assuming("North", ratings=(Rating(200, 60),))
    return approve(study, "Last year", "The board", workers=Workers(1))


@pytest.fixture(scope="module")
def loaded(approved):
    return approved.assuming("North", changes=(LoadChange("Mine", 70, 2021),))


@pytest.mark.parametrize(
    ("language", "verdict", "reason"),
    [
        ("en", "1 substation has a different action.", "raised POE50 for 2021 by 70 MW"),
        ("es", "1 subestación cambia de acción.", "el POE50 de 2021 subió 70 MW"),
    ],
)
def test_the_page_leads_with_what_moved_since_the_approval(loaded, language, verdict, reason):
    app = opened("changes", loaded, language)
    assert not problems(app)
    assert app.subheader[0].value == verdict
    assert any(reason in text.value for text in app.markdown)


def test_the_page_asks_for_a_file_when_told_to_compare_with_one(loaded):
    app = opened("changes", loaded)
    control(app, "selectbox", "Compare with").set_value("file").run()
    assert app.subheader[0].value == "There is no earlier plan to compare with yet."


def test_fleet_lists_what_the_last_change_moved(approved, loaded):
    app = opened("fleet", loaded)
    assert not any("moved" in box.label for box in app.expander)
    app.session_state["peakplan"].past.append(Step(approved, "North", {}))
    assert "The last change moved 1 substation" in [box.label for box in app.run().expander]


def test_the_report_compares_with_the_last_approval(loaded):
    first, *others = sections(Fleet(loaded, plan_fleet(loaded, Workers(1)), None))
    assert "compared with Last year" in first.texts[0]
    assert list(first.table.values["Substation"]) == ["North"]
    (causes,) = (part.table.values for part in others if part.title == "Change of POE50 by cause")
    assert list(causes["Block loads"]) == [70, 0]
