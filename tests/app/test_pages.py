from dataclasses import replace

import numpy as np
import pytest

from forecasting import Growth, Settings
from forecasting.methods import Method
from forecasting.planning import Rating, Study, assess
from peakplan.computing import results
from peakplan.examples import cfe_example
from peakplan.feature_list import PAGES
from peakplan.shell import signin
from tests.app.every_field import every_field
from tests.app.pages import control, notes_in_view, opened, problems, study_in
from tests.series import history_of, steady

RESULTS = ["overview", "forecast", "capacity", "trust", "plan"]


@pytest.mark.parametrize("name", [name for name in PAGES if name != "help"])
def test_a_page_opened_without_data_offers_an_example(name):
    app = opened(name)
    assert problems(app) == []
    assert any(button.label.startswith("Open the") for button in app.button)


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("name", PAGES)
def test_looking_at_a_page_changes_nothing_in_the_study(name, language):
    study = every_field()
    app = opened(name, study, language)
    assert problems(app) == []
    assert study_in(app) is study
    assert len(notes_in_view(app.main)) <= 1


@pytest.mark.parametrize("name", [*RESULTS, "compare"])
def test_every_result_warns_of_urgent_findings(name):
    history = steady()
    dead = history_of(np.r_[history.peaks[:-4], [0.02] * 4])
    study = Study((dead,)).assuming("North", ratings=(Rating(40),))
    assert any("suspect reading" in note.value for note in opened(name, study).warning)


def test_findings_that_change_little_give_no_warning():
    assert not opened("overview", Study(cfe_example().histories)).warning


@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.parametrize(
    ("peaks", "said"), [(steady(1).peaks, "Too few"), (np.full(60, 5.0), "constant")]
)
def test_data_that_cannot_be_fitted_is_explained(name, peaks, said):
    study = Study((history_of(peaks),)).assuming("North", ratings=(Rating(30),))
    (problem,) = problems(opened(name, study))
    assert said in problem


def test_a_month_in_two_seasons_is_explained_and_the_earlier_split_stays():
    app = opened("forecast", cfe_example())
    app.multiselect[0].select(1).run()
    assert "Month 1 is in two seasons" in problems(app)[0]
    assert study_in(app).settings == Settings()
    app.multiselect[1].unselect(1).run()
    assert problems(app) == []
    assert 1 in study_in(app).settings.seasons[0].months


def test_a_ceiling_from_area_and_density_and_one_below_the_data():
    app = opened("forecast", cfe_example())
    control(app, "selectbox", "Trend").select("logistic").run()
    assert "Give the ceiling" in problems(app)[0]
    control(app, "number_input", "Area (ha)").set_value(2000).run()
    control(app, "number_input", "Load density (MW/ha)").set_value(0.05).run()
    control(app, "button", "Use 100 MW").click().run()
    assert study_in(app).growth_of("CFE") == Growth("logistic", 100)
    control(app, "number_input", "Ceiling (MW)").set_value(20).run()
    assert "below the peak" in problems(app)[0]


@pytest.mark.parametrize("basis", ["annual", "season", "month"])
@pytest.mark.parametrize("tab", ["Fan chart", "Return levels", "Standard errors"])
def test_both_gevs_overlaid_on_each_basis_with_an_unfinished_year(basis, tab):
    history = steady().before(steady().end - 2)
    app = opened("forecast", Study((history,), settings=Settings(years=6)))
    control(app, "checkbox", "Overlay the other GEV").check()
    control(app, "selectbox", "Basis").select(basis)
    app.session_state["tabs-forecast-Return levels"] = tab
    app.run()
    assert problems(app) == []
    assert "GEV, fixed curve" in app.get("plotly_chart")[0].proto.spec


def test_suggestions_are_accepted_at_once_and_each_can_be_undone():
    app = opened("data", cfe_example())

    def press(tab, label):
        for _ in range(2):  # this test double forgets the open tab at each run
            app.session_state["tabs-data-By season"] = tab
            app.run() if _ == 0 else control(app, "button", label).click().run()

    press("Findings", "Accept all suggestions")
    assert study_in(app).case("CFE").history.count == 96 - 9
    press("Edits", "Remove")
    assert study_in(app).case("CFE").history.count == 96 - 1
    assert study_in(app).histories == cfe_example().histories


def test_the_unit_can_be_stated_for_a_file_that_names_none():
    app = opened("data", Study((replace(steady(), unit=""),)))
    control(app, "selectbox", "Unit of the peaks").select("kVA").run()
    assert study_in(app).histories == (replace(steady(), unit="kVA"),)


def test_an_unexpected_error_is_logged_in_full_and_shown_without_internals(monkeypatch, caplog):
    def fail(_):
        raise RuntimeError("secret internals")

    monkeypatch.setattr(results, "assessment_of", fail)
    (problem,) = problems(opened("overview", cfe_example()))
    assert "secret" not in problem
    assert "secret internals" in caplog.text
    assert problem.split()[-1].strip(".") in caplog.text


@pytest.mark.parametrize("name", PAGES)
def test_no_page_draws_anything_for_someone_who_is_not_admitted(name, monkeypatch):
    monkeypatch.setattr(signin, "admitted", lambda: False)
    app = opened(name, cfe_example())
    assert {element.type for element in (*app.main, *app.sidebar)} <= {"main", "sidebar", "html"}


def test_compare_sets_each_year_of_risk_beside_its_accuracy_and_fits_nothing_twice(monkeypatch):
    fits, fit = [], Method.fit

    def counted(method, history, settings, lessons, **options):
        fits.append((method.name, history.end))
        return fit(method, history, settings, lessons, **options)

    monkeypatch.setattr(Method, "fit", counted)
    history = history_of(steady(7).peaks * 1.07 ** (np.arange(84) / 12))
    study = Study((history,)).assuming("North", ratings=(Rating(70),))
    app = opened("compare", study).run()
    assert sorted(fits) == sorted(set(fits)) != []  # of those that run in this process
    years = app.dataframe[0].value.set_index("Method")["First year at risk"]
    assert (
        int(years["GEV, fixed curve"])
        == assess(study.case("North").using("gev")).first_year_at_risk
    )
    titles = app.get("plotly_chart")[0].proto.spec
    assert all(f"At risk: {year}" in titles for year in years if str(year).isdigit())
