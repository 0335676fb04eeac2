"""The proposal of a planning year, a substation's own seasons, and other settings of a fleet."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from forecasting import PeakHistory, Season, Settings, month_number
from forecasting.peaks.seasons import DEFAULT_SEASONS
from forecasting.planning import Rating, Study, dump_study
from peakplan.cli import main
from peakplan.examples import cfe_example
from peakplan.report.content import build_report
from tests.app.pages import control, notes_in_view, opened, problems, study_in

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1.peakplan"


def peaking_in(month, name):
    """Synthetic: a cosine over the year, which is within 15% of its top for three months."""
    wave = np.cos(2 * np.pi * (np.arange(96) - month + 1) / 12)
    noise = np.random.default_rng(month).normal(0, 0.2, 96)
    return PeakHistory(name, month_number(2015, 1), 20 + 5 * wave + noise, "MW")


def southern(**settings):
    histories = peaking_in(1, "North"), peaking_in(1, "South")
    return Study(histories, settings=Settings(years=5, **settings))


def offers(app):
    return [button for button in app.button if button.label == "Accept"]


@pytest.mark.parametrize("name", ["overview", "data", "capacity"])
def test_a_year_that_cuts_the_peak_is_mended_with_one_click(name):
    app = opened(name, southern())
    assert any("Start the planning year in" in note.value for note in app.info)
    assert study_in(app) == southern()
    offers(app)[0].click().run()
    settings = study_in(app).settings
    assert settings.first_month in (7, 8)  # either side of the cosine's lowest month
    assert {12, 1, 2} <= set(settings.seasons[0].months)
    assert (problems(app), offers(app)) == ([], [])


def test_nothing_is_proposed_where_the_defaults_suit():
    assert offers(opened("overview", cfe_example())) == []


def test_seasons_that_the_user_chose_survive_the_proposal():
    seasons = Season("wet", (11, 12, 1, 2, 3)), Season("dry", (4, 5, 6, 7, 8, 9, 10))
    app = opened("overview", southern(seasons=seasons))
    offers(app)[0].click().run()
    assert study_in(app).settings.seasons == seasons
    assert study_in(app).settings.first_month != 1


def test_a_summer_rating_on_the_wrong_months_is_warned_of_on_the_page_and_in_the_report():
    ratings = Rating(26, season="summer"), Rating(34, season="winter")
    study = southern(first_month=7).assuming("North", ratings=ratings)
    warning = notes_in_view(opened("capacity", study).main)[0]
    assert "wrong way round" in warning
    assert "--" not in warning
    for name in ("North", None):
        assert any("wrong way round" in text for text in build_report(study, name).warnings)


@pytest.mark.parametrize("page", ["forecast", "plan", "programme", "connections"])
def test_a_page_whose_answer_rests_on_the_hot_months_asks_for_them(page):
    ratings = Rating(26, season="summer"), Rating(34, season="winter")
    study = southern(first_month=7).assuming("North", ratings=ratings)
    assert "wrong way round" in notes_in_view(opened(page, study).main)[0]


def test_a_substations_own_seasons_leave_the_others_alone():
    study = Study((peaking_in(1, "Snow"), peaking_in(7, "Sun")), settings=Settings(years=5))
    app = opened("forecast", study)
    control(app, "toggle", "This substation has its own seasons").set_value(True).run()
    control(app, "button", "Use the suggestion").click().run()
    assert problems(app) == []
    assert 1 in study_in(app).case("Snow").settings.seasons[0].months
    assert study_in(app).case("Sun").settings.seasons == DEFAULT_SEASONS
    control(app, "toggle", "This substation has its own seasons").set_value(False).run()
    assert study_in(app).case("Snow").settings == study.settings


def test_learning_can_be_turned_off_for_a_fleet_and_the_report_says_so():
    app = opened("forecast", southern())
    control(app, "toggle", "Learn from the fleet").set_value(False).run()
    assert study_in(app).settings == replace(southern().settings, alone=True)
    tables = [
        part.table.values for part in build_report(study_in(app), "North").sections if part.table
    ]
    assert any(["Learn from the fleet", "No"] in table.to_numpy().tolist() for table in tables)
    assert "Learn from the fleet" not in [x.label for x in opened("forecast", cfe_example()).toggle]


@pytest.mark.parametrize("earlier", [True, False])
def test_the_dashboard_tells_once_of_an_earlier_model(earlier):
    def told():
        return any("earlier model" in element.value for element in app.info)

    content = FORMAT_1.read_bytes() if earlier else dump_study(cfe_example())
    app = opened("study")
    app.file_uploader[0].upload("old.peakplan", content).run()
    assert study_in(app) is not None
    assert told() == earlier
    for page in ("app.py", "pages/study.py"):
        app.switch_page(page).run()
        assert not told()


def test_a_command_tells_once_of_an_earlier_model(capsys):
    main(["forecast", str(FORMAT_1), "--years", "1"])
    assert capsys.readouterr().err.count("earlier model") == 1
