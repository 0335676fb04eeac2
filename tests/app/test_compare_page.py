"""Compare: the picture first, adopting a method, and backtests that share the workers."""

import json
from concurrent.futures import Future
from dataclasses import replace
from types import SimpleNamespace

import pytest

from forecasting import Settings
from forecasting.planning import Rating, Study
from peakplan.computing import background, results
from peakplan.features.compare import controls
from tests.app.pages import control, opened, problems, study_in
from tests.series import steady


@pytest.fixture
def study(monkeypatch):
    """With quick methods only, so that no worker starts."""
    monkeypatch.setattr(controls, "default_methods", lambda _: ("gev-drift", "gev"))
    return Study((steady(),)).assuming("North", ratings=(Rating(34),))


def test_the_picture_is_drawn_before_any_backtest(study, monkeypatch):
    def unavailable(*_):
        raise RuntimeError

    monkeypatch.setattr("peakplan.shell.trials.results", SimpleNamespace(run_trials=unavailable))
    app = opened("compare", study)
    (chart,) = app.get("plotly_chart")
    labels = [label["text"] for label in json.loads(chart.proto.spec)["layout"]["annotations"]]
    for label, method in zip(labels, ("gev-drift", "gev"), strict=False):
        year = results.assessment_of(study.case("North").using(method)).first_year_at_risk
        assert ("Not at risk" if year is None else f"At risk: {year}") in label
    assert not app.dataframe


def test_an_adopted_method_is_named_on_other_pages_with_a_way_back(study):
    app = opened("compare", study)
    assert not any("Planning with" in text.value for text in app.markdown)
    control(app, "button", "GEV, fixed curve").click().run()
    assert study_in(app).settings.method == "gev"
    app = opened("data", study_in(app))
    assert any("Planning with: GEV, fixed curve" in text.value for text in app.markdown)
    control(app, "button", "Back to the default").click().run()
    assert study_in(app).settings == Settings()


def test_the_track_record_is_on_compare_and_at_its_own_address(study):
    app = opened("compare", study)
    app.session_state["tabs-compare-Scores"] = "Track record"
    assert problems(app.run()) == []
    assert app.subheader[-1].value == opened("trust", study).subheader[0].value


@pytest.mark.parametrize(("others", "most"), [(set(), background._WORKERS + 1), ({"another"}, 1)])
def test_a_batch_takes_every_worker_only_while_nobody_else_waits(others, most, monkeypatch):
    running, counts = [], []

    def start(function, item):
        running.append((job := Future(), function(item)))
        return job

    def finish_the_oldest(_done):
        counts.append(len(running))
        job, result = running.pop(0)
        job.set_result(result)
        return False

    monkeypatch.setattr(background, "remembered", start)
    monkeypatch.setattr(background, "_waiting", others)
    found = background.map_remembered(abs, range(-6, 0), finish_the_oldest)
    assert found == {item: -item for item in range(-6, 0)}
    assert max(counts) == most


@pytest.mark.usefixtures("study")
def test_a_fleet_is_ranked_on_a_few_substations_first_and_on_all_on_request():
    histories = tuple(
        replace(steady(5), substation=f"S{at}", peaks=steady(5).peaks * (1 + at)) for at in range(7)
    )
    app = opened("compare", Study(histories))
    assert any("the past of 4 substations" in note.value for note in app.caption)
    control(app, "radio", "Test on").set_value("all").run()
    assert any("the past of 7 substations" in note.value for note in app.caption)
