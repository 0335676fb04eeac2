"""Pages lead with ten years and with the rating that decides, and keep one note in view."""

import re
from dataclasses import replace

import numpy as np
import pytest

from forecasting.methods.method import OfLaterYears, SteepTrend
from forecasting.planning import Rating, Verdict, assess, plan_fleet, suggest_alternatives
from forecasting.review.effects import Effect, RiskSummary
from peakplan import examples
from peakplan.cli.batch import tell_notes
from peakplan.figures import risk
from peakplan.tables.presenting import fleet_table, present, risk_columns
from tests.app.pages import notes_in_view, opened

CFE = examples.cfe_example()


def assessed(*ratings):
    return assess((CFE.assuming("CFE", ratings=ratings) if ratings else CFE).case("CFE"))


def test_a_chart_is_fitted_to_ten_years_and_a_button_shows_the_rest():
    result = assessed()  # years 1 to 8 are recorded, so the tenth of the forecast is year 18
    layout = risk.demand_against_ratings([result]).layout
    (shade,) = (shape for shape in layout.shapes if shape.name == "scenario")
    assert (shade.x0, shade.x1, layout.xaxis.range[1]) == (18.5, 28.5, 19.5)
    poe10 = result.forecast.annual((10,), [18, 22, 28])[:, 0]
    assert poe10[0] < layout.yaxis.range[1] < poe10[1]
    (whole,) = layout.updatemenus[0].buttons[0].args
    assert whole["xaxis.range"][1] == 28.5
    assert whole["yaxis.range"][1] > poe10[2]


def test_a_chart_reaches_a_later_year_of_risk():
    result = assessed(Rating(150))
    assert 20 < result.first_year_at_risk < risk.probabilities([result]).layout.xaxis.range[1]


def test_one_wrong_reading_does_not_flatten_the_chart():
    result = assessed()
    peaks = result.case.history.peaks.copy()
    peaks[5] = 9000
    case = replace(result.case, history=replace(result.case.history, peaks=peaks))
    layout = risk.demand_against_ratings([assess(case)]).layout
    assert layout.yaxis.range[1] < 1000
    assert any(label.text.startswith("Off the scale: 9") for label in layout.annotations)


def test_the_season_and_rating_that_decide_are_shown():
    ratings = Rating(200, 100, season="summer"), Rating(60, 28, season="winter")
    result = assessed(*ratings)
    verdict = Verdict.of(result)
    assert (verdict.rating, verdict.season) == ("firm", "winter")
    assert "firm capacity of 28 MW (winter)" in " ".join(verdict.sentences())
    assert "firm capacity" in result.need_year_verdict()
    lines = {trace.name: trace for trace in risk.demand_against_ratings([result]).data}
    assert lines["Recorded peaks (winter)"].y[-1] == verdict.latest_peak == 24.72  # October's
    assert set(lines["Firm capacity (winter), which decides"].y) == {28}
    assert set(lines["Capacity (winter)"].y) == {60}
    chances = risk.need_year(result).data[0].y
    assert np.cumsum(chances)[:10] == pytest.approx(100 * result.firm.by_year[:10])
    table = risk_columns(result.table(), firm_only=False, deciding=verdict.rating)
    assert list(table)[:3] == ["year", "firm_capacity", "p_exceed_firm"]
    ranking = plan_fleet(CFE.assuming("CFE", ratings=ratings)).ranking
    assert present(*fleet_table(ranking)).texts()["Decided by"].tolist() == ["Firm (winter)"]


def test_unknown_transformers_get_a_capacity_and_no_invented_units():
    result = assessed()
    poe10 = result.forecast.annual((10,), [12])[0, 0]
    assert f"a capacity of {poe10:.1f} MW in year 12" in result.addition().describe()
    names = [stage.name for stage in suggest_alternatives(result, CFE.catalogue)]
    assert len(set(names)) == len(names) > 0
    assert not re.search("Replace|second|third|fourth", " ".join(names))


def test_a_huge_effect_is_said_in_words():
    effect = Effect(RiskSummary(2030, 1.0, 2025), RiskSummary(2030, 168.1, 2025))
    assert effect.describe() == "Resolving it would more than double the POE10 of 2030."


def test_a_ceiling_that_is_set_is_not_advised():
    case = CFE.case("CFE")
    growth = replace(case.settings.growth, ceiling=900)
    warnings = replace(case, settings=replace(case.settings, growth=growth)).forecast().warnings
    (steep,) = (warning for warning in warnings if isinstance(warning, SteepTrend))
    assert "Set a ceiling" not in steep


def test_a_command_says_a_caution_of_the_later_years_once(capsys):
    tell_notes((name, OfLaterYears("{n} times.", n=n)) for n, name in enumerate("ABC", 2))
    assert capsys.readouterr().err == "note: A, B, C: At A, for example: 2 times.\n"


@pytest.mark.parametrize("page", ["substation", "forecast", "capacity", "plan", "programme"])
def test_a_page_has_one_note_in_view_and_no_headline_of_the_last_year(page):
    app = opened(page, CFE)
    assert not app.exception
    assert len(notes_in_view(app.main)) <= 1
    assert not [headline.value for headline in app.subheader if "year 28" in headline.value]


def test_the_other_notes_are_folded_and_not_lost():
    app = opened("substation", CFE)
    (shown,) = notes_in_view(app.main)
    assert "Spike" in shown
    assert any("Treat the later years as a scenario" in note.value for note in app.info)
