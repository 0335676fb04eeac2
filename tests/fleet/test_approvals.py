"""Approving a plan and scoring it, on synthetic peaks. Errors are derived in each test."""

import zlib
from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest

from forecasting import InputError, Settings, month_number
from forecasting.peaks.history import Periods
from forecasting.planning import (
    Rating,
    Study,
    Verdict,
    approve,
    approved_study,
    assess,
    dump_study,
    explain_weather,
    load_study,
    merge_histories,
    score_plan,
    with_weather,
)
from forecasting.study.override import Override
from peakplan import __version__
from tests.risk.test_study_weather import fleet, weather
from tests.series import steady

WHOLE = (steady(name="North"), steady(seed=1, name="South"), steady(seed=2, name="Unrated"))
MAY_2017 = month_number(2017, 5)


@cache
def approved(first_month=1):
    """On data to April 2017. The planner says that South will peak at 40 MW."""
    settings = Settings(years=5, first_month=first_month)
    study = Study(tuple(history.before(MAY_2017) for history in WHOLE), "Study", settings)
    study = study.assuming("North", ratings=(Rating(40, 18), Rating(44, 19, season="winter")))
    stated = Override("A mill is coming.", ((2018, 40),), ((2019, 0),))
    study = study.assuming("South", ratings=(Rating(60),), override=stated)
    return approve(study, " 2017 plan ", "The board", "=1+1 <b>", date=date(2017, 6, 1))


def with_data_before(month, study=None):
    return merge_histories(study or approved(), [history.before(month) for history in WHOLE]).study


def test_it_stores_the_plan_and_travels_in_the_file():
    study = load_study(dump_study(approved()))
    (approval,) = study.approvals
    assert study == approved()
    assert approval.version == __version__
    assert approved_study(approval) == replace(study, approvals=())
    result, site = assess(study.case("North")), approval.results.by_name["North"]
    assert site.verdict == Verdict.of(result).sentences()
    assert (site.action, site.need_year) == ("order", result.first_year_at_risk)
    assert site.annual.poe50 == tuple(result.forecast.annual((50,))[:, 0])
    seasonal = result.forecast.levels((10,), "season").query("season == 'winter'").peak
    assert site.seasons[1].poe10 == pytest.approx(list(seasonal), rel=1e-5)
    assert [season.firm[0] for season in site.seasons] == [18, 19]
    assert approval.results.by_name["Unrated"].status == "no-rating"
    assert "North" in {project.substation for project in approval.results.projects}


def test_a_later_approval_does_not_hold_the_earlier():
    first, second = approve(approved(), "Again", "The board").approvals
    assert second.packed_inputs == first.packed_inputs


@pytest.mark.parametrize(
    ("name", "approver", "day", "said"),
    [
        ("2017 PLAN", "The board", None, "already approved"),
        (" ", "The board", None, "Give the plan a name"),
        ("New", "", None, "Say who"),
        ("New", "The board", date(2999, 1, 1), "in the future"),
    ],
)
def test_an_incomplete_approval_is_refused(name, approver, day, said):
    with pytest.raises(InputError, match=said):
        approve(approved(), name, approver, date=day)


def test_a_study_with_no_ratings_has_no_plan():
    with pytest.raises(InputError, match="Give the ratings"):
        approve(Study(WHOLE[:1]), "Plan", "The board")


def test_damaged_results_are_told_of():
    (approval,) = approved().approvals
    reaching = zlib.decompress(approval.packed_results).replace(b"{year}", b"{year.__class__}")
    for packed in (approval.packed_results[:-9], zlib.compress(b"[{}]"), zlib.compress(reaching)):
        with pytest.raises(InputError, match="'2017 plan' is damaged"):
            _ = replace(approval, packed_results=packed).results


@pytest.mark.parametrize(
    ("first_month", "periods"), [(1, ["2018", "2019"]), (10, ["2017/18", "2018/19"])]
)
def test_only_years_that_the_plan_did_not_know_are_scored(first_month, periods):
    score = score_plan(with_data_before(month_number(2020, 1), approved(first_month)))
    north = score.table.query("substation == 'North'")
    assert list(north.period) == periods
    peaks = WHOLE[0].annual_peaks(first_month)[1][-2:]
    poe50 = np.array(score.approval.results.by_name["North"].annual.poe50[1:3])
    assert list(north.plan_error) == pytest.approx(list(100 * (peaks - poe50) / poe50))
    assert list(score.left_out) == ["Unrated"]


def test_a_year_later_the_twelve_months_since_are_scored():
    assert "no whole year" in score_plan(with_data_before(MAY_2017 + 11)).sentences()[0]
    north = score_plan(with_data_before(MAY_2017 + 12)).table.iloc[0]
    assert north.period == "2017-05 – 2018-04"
    assert north.actual == WHOLE[0].before(MAY_2017 + 12).peaks[-12:].max()
    forecast = approved().case("North").forecast()
    ahead = forecast.horizon.months - MAY_2017
    limit = np.where((ahead >= 0) & (ahead < 12), north.poe10, np.inf)
    assert forecast.exceedance(limit)[1][-1] == pytest.approx(0.1, abs=0.002)


def test_the_planner_and_the_model_are_both_scored():
    score = score_plan(with_data_before(month_number(2020, 1)))
    south = score.table.query("substation == 'South'")
    model = approved().assuming("South", override=None).case("South").forecast()
    assert list(south.poe50) == pytest.approx([40, 40], rel=1e-3)
    assert list(south.model_poe50) == pytest.approx(model.annual((50,))[1:3, 0], rel=1e-5)
    assert score.sentences()[-1] == "The planner was nearer to 0 of 2 peaks."
    assert score.table.query("substation == 'North'").model_error.isna().all()


def test_a_new_name_or_unit_does_not_change_the_score():
    study = with_data_before(month_number(2020, 1))
    north, south, _ = study.histories
    changed = (
        replace(north, substation="Norte"),
        replace(south, peaks=1000 * south.peaks, unit="kW"),
    )
    table = score_plan(Study(changed, approvals=study.approvals)).table
    assert list(table.substation.unique()) == ["Norte", "South"]
    assert list(table.plan_error) == pytest.approx(list(score_plan(study).table.plan_error))


def test_a_hot_year_is_scored_in_typical_weather_too():
    """The synthetic temperatures make 2016 hot. They are added after the approval."""
    whole = fleet().assuming("North", ratings=(Rating(500),))
    cut = tuple(history.before(month_number(2016, 1)) for history in whole.histories)
    plan = approve(replace(whole, histories=cut), "Plan", "The board").approvals
    study = with_weather(replace(whole, approvals=plan), weather())
    hot = score_plan(study).table.iloc[0]
    typical = explain_weather(study.case("North")).years().set_index("year").corrected_peak
    assert hot.corrected_peak == pytest.approx(typical[2016])
    assert hot.corrected_error < hot.plan_error
    assert score_plan(replace(whole, approvals=plan)).table.corrected_peak.isna().all()


def test_annual_peaks_in_mva_with_the_swing_alone():
    peaks = np.repeat(WHOLE[0].annual_peaks()[1], 12)
    annual = replace(WHOLE[0], peaks=peaks, unit="MVA", periods=Periods())
    study = Study((annual.before(month_number(2018, 1)),), poe_range="swing")
    study = approve(study.assuming("North", ratings=(Rating(30),)), "Plan", "The board")
    swing = study.case("North").forecast().annual((10,), poe_range="swing")[:2, 0]
    table = score_plan(replace(study, histories=(annual,), poe_range="all")).table
    assert list(table.poe10) == pytest.approx(swing, rel=1e-5)
    assert list(table.actual) == list(peaks[[-13, -1]])
