"""Cyclic ratings, against an independent program and the standard's formulas worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import InputError
from forecasting.peaks.climate import Climate
from forecasting.planning import (
    PeakDays,
    Rating,
    Study,
    Thermal,
    adopting_cyclic_rating,
    cyclic_rating,
    dump_study,
    load_study,
)
from forecasting.risk.cyclic.adoption import adoption_warnings, is_adopted
from forecasting.risk.cyclic.site import recorded_ambients, recorded_yearly_ambient
from forecasting.risk.schedule import rating_schedule
from forecasting.thermal.heating import COOLINGS, periodic_day
from forecasting.thermal.loading import cyclic_limits, highest_loading
from tests.series import START, steady

CURVE = np.repeat([0.5, 0.7, 0.8, 1, 0.6], [6, 6, 5, 3, 4])
FLAT = np.ones(24)
SEASONAL = Thermal(ambients=(("summer", 32), ("winter", 10)))


def study_of(*ratings, thermal=SEASONAL, unit="MW"):
    study = Study((replace(steady(), unit=unit),))
    return study.assuming("North", ratings=ratings, thermal=thermal)


# From transformer-thermal-model 0.6.0: a PowerTransformer with losses of 6000 and 1000 W and no
# ambient surcharge, at 1.3 x CURVE and 25 °C, by the minute. These are 06:00, 17:30, 20:00 and
# 20:30 of the fourth day, and its days_aged for both papers. OD's constants were passed to it.
ALLIANDER = {
    "ONAN": ([72.612, 127.381, 140.164, 110.333], [60.143, 93.74, 107.633, 97.848], 11.05, 1.757),
    "ONAF": ([72.411, 130.548, 141.646, 106.044], [59.82, 96.01, 109.847, 96.136], 13.57, 2.040),
    "OD": ([62.194, 133.158, 148.479, 105.662], [49.941, 84.391, 99.469, 87.587], 22.79, 2.840),
}


@pytest.mark.parametrize("cooling", ALLIANDER)
def test_a_day_matches_allianders_model(cooling):
    hot_spot, top_oil, ordinary, upgraded = ALLIANDER[cooling]
    unit = COOLINGS[cooling]
    if cooling != "OD":  # its own fallback rises
        unit = replace(unit, top_oil_rise=60, hot_spot_rise=22.1)
    day, at = periodic_day(1.3 * CURVE, 25, unit), [359, 1049, 1199, 1229]
    assert day.hot_spot[at] == pytest.approx(hot_spot, abs=0.001)
    assert day.top_oil[at] == pytest.approx(top_oil, abs=0.001)
    assert day.ageing == pytest.approx(ordinary, rel=0.001)
    day = periodic_day(1.3 * CURVE, 25, unit, upgraded_paper=True)
    assert day.ageing == pytest.approx(upgraded, rel=0.001)


def test_a_steady_load_follows_the_formula():
    # OF at 1.2: 20 + 56 x 9.64 / 7 = 97.12, and 22 x 1.2^1.3 = 27.884 more.
    day = periodic_day(1.2 * FLAT, 20, COOLINGS["OF"])
    assert day.top_oil == pytest.approx(97.12)
    assert day.hot_spot == pytest.approx(125.004, abs=0.001)
    assert day.ageing == pytest.approx(2 ** (27.004 / 6), rel=0.001)


# With a flat load, OD's top oil is ambient + 7 + 42 K², and its hot spot ambient + 7 + 71 K².
@pytest.mark.parametrize(
    ("ambient", "size", "emergency", "upgraded", "peak", "binding"),
    [
        (20, 20, False, False, 1, "ageing"),  # 98 °C
        (20, 20, False, True, (83 / 71) ** 0.5, "ageing"),  # 110 °C
        (20, 20, True, False, (113 / 71) ** 0.5, "hot_spot"),
        (-40, 20, True, False, 1.5, "current"),
        (0, 150, True, False, 1.3, "current"),
    ],
)
def test_the_first_limit_sets_the_rating(ambient, size, emergency, upgraded, peak, binding):
    limits = cyclic_limits(size, emergency=emergency)
    found = highest_loading(FLAT, ambient, COOLINGS["OD"], limits, upgraded_paper=upgraded)
    assert peak - 0.001 < found.peak <= peak
    assert found.binding == binding


def test_top_oil_can_bind():
    # 20 + 7 + 42 K² = 115 at K = 1.4475, where a 5 K gradient leaves the hot spot at 125 °C.
    unit = replace(COOLINGS["OD"], hot_spot_rise=5)
    found = highest_loading(FLAT, 20, unit, cyclic_limits(20, emergency=True))
    assert (found.peak, found.binding) == (1.447, "top_oil")


@pytest.mark.parametrize(
    ("sizes", "normal", "firm"),
    [
        ((20,), 30, 0),
        ((10, 20, 40), 105, 45),
        ((60, 120), 234, 90),  # the large unit holds both to 1.3, but only while it is in
    ],
)
def test_unequal_units_in_air_so_cold_that_current_binds(sizes, normal, firm):
    rating = cyclic_rating(study_of(thermal=Thermal(sizes, ambients=(("", -50),))), "North")
    assert (rating.lowest.capacity, rating.lowest.firm) == (normal, firm)


def test_firm_is_never_above_normal():
    rated = cyclic_rating(study_of(thermal=Thermal((10,) * 12)), "North").lowest
    assert 110 * rated.emergency.peak > rated.capacity == rated.firm


@pytest.mark.parametrize(("unit", "scale"), [("MW", 0.9), ("kW", 900), ("MVA", 1)])
def test_adopting_sets_each_season_keeps_upgrades_and_does_not_compound(unit, scale):
    old = Rating(10, 5, "MVA", 0.9)
    today = Rating(None, None, "MVA", 0.9, year=2015, transformers=(20, 20))
    upgrade = replace(today, year=2030, transformers=(40, 40))
    study = study_of(old, today, upgrade, unit=unit)
    rating = cyclic_rating(study, "North")
    summer, winter = rating.seasons
    assert summer.capacity < winter.capacity
    assert not is_adopted(study, "North")
    assert "2030" in adoption_warnings(study, rating)[0]

    adopted = adopting_cyclic_rating(study, "North")
    ratings, forecast = (
        adopted.case("North").ratings,
        study.case("North").using("last-year").forecast(),
    )
    normal, firm = (
        rating_schedule(ratings, forecast).limits(kind) / scale for kind in ("normal", "firm")
    )
    assert normal[0, [0, 6]] == pytest.approx([40 * winter.normal.peak, 40 * summer.normal.peak])
    assert firm[0, 6] == pytest.approx(20 * summer.emergency.peak)
    assert normal[-1] == pytest.approx(80)
    assert {old, upgrade} < set(ratings)
    reopened = load_study(dump_study(adopted))
    assert reopened.of("North").ratings == (old, today, upgrade)
    assert reopened.case("North").ratings == ratings
    assert adopting_cyclic_rating(reopened, "North", adopted=False) == study
    assert adopting_cyclic_rating(reopened, "North").of("North") == adopted.of("North")


def test_sizes_in_megawatts_and_seasonal_power_factors_survive_adoption():
    study = study_of(Rating(transformers=(19, 19)))
    assert cyclic_rating(study, "North").plant.nameplates == (20, 20)
    seasonal = Rating(30, None, "MVA", 0.8, "summer"), Rating(45, None, "MVA", 0.99, "winter")
    study = study_of(*seasonal, thermal=Thermal((20, 20)))
    assert "below the nameplates" in adoption_warnings(study, cyclic_rating(study, "North"))[0]
    adopted = adopting_cyclic_rating(study, "North").case("North").ratings
    assert [rating.power_factor for rating in adopted] == [0.8, 0.99]


def test_what_prices_an_outage_survives_adoption():
    today = Rating(transformers=(19, 19), outage_rate=2, transfer_capacity=9.5)
    for rating in adopting_cyclic_rating(study_of(today), "North").case("North").ratings:
        assert rating.outage_rate == 2
        assert rating.convert(rating.transfer_capacity, "MW") == pytest.approx(9.5)


def test_the_studys_temperatures_give_each_seasons_hottest_month():
    highs = np.r_[np.arange(12.0), np.arange(12.0) + 2, np.nan]
    history = replace(steady(), climate=Climate(START, np.column_stack([highs, highs - 9])))
    assert recorded_ambients(Study((history,)), "North") == (("summer", 9), ("winter", 12))
    # 1 to 12 °C: the mean of 2^(θ/6) is a geometric series, (4 - 1) / (1 - 2^(-1/6)) / 12 = 2.2915.
    assert recorded_yearly_ambient(Study((history,)), "North") == 7.2


@pytest.mark.parametrize(
    ("fields", "remedy"),
    [
        ({}, "Give them in MVA"),
        ({"nameplates": (20_000,)}, "Divide"),
        ({"nameplates": (np.nan,)}, "above 0"),
        ({"cooling": "dry"}, "ONAN"),
        ({"ambients": (("", 95),)}, "in °C"),
        ({"yearly_ambient": 68}, "in °C"),
        ({"nameplates": (20,), "yearly_ambient": 35}, "Lower it"),
        ({"hot_spot_rise": 78}, "Give 2 to 50"),
        (
            {"nameplates": (20,), "ambients": (("", 60),), "top_oil_rise": 80, "loss_ratio": 1},
            "no load",
        ),
    ],
)
def test_bad_input_names_the_remedy(fields, remedy):
    with pytest.raises(InputError, match=remedy):
        cyclic_rating(study_of(Rating(40), thermal=Thermal(**fields)), "North")


def flat_day(**fields):
    study = study_of(thermal=Thermal((20,), **fields))
    return cyclic_rating(study.assuming("North", peak_days=PeakDays.typical(FLAT)), "North")


@pytest.mark.parametrize("cooling", COOLINGS)
def test_in_the_standards_air_a_steady_load_is_rated_at_nameplate(cooling):
    # IEC 60076-2's 78 K over the yearly 20 °C is the 98 °C of normal ageing. July's air is 30 °C.
    rated = flat_day(cooling=cooling).lowest
    assert (rated.capacity, rated.normal.binding) == (20, "ageing")
    assert rated.normal.day.hot_spot.max() == pytest.approx(108)


def test_ageing_is_judged_at_the_yearly_ambient_and_the_limits_at_the_hottest_month():
    # OD's hot spot is ambient + 7 + 71 K²: 98 °C at the yearly 20, but 120 °C in air of 50.
    ambients = ("summer", 50), ("winter", 35)
    summer, winter = flat_day(cooling="OD", ambients=ambients, yearly_ambient=20).seasons
    assert (winter.normal.peak, winter.normal.binding) == (1, "ageing")
    assert summer.normal.peak == pytest.approx((63 / 71) ** 0.5, abs=0.001)
    assert summer.normal.binding == "hot_spot"


def test_typed_rises_and_ambients_give_what_they_always_gave():
    # 60 + 22.1 K over 15.9 °C is 98 °C.
    rating = flat_day(top_oil_rise=60, hot_spot_rise=22.1, ambients=(("", 15.9),))
    assert rating.lowest.capacity == 20
    assert any("No yearly ambient" in warning for warning in rating.warnings)


def test_an_adopted_rating_keeps_the_nameplate_and_follows_its_inputs():
    study = adopting_cyclic_rating(study_of(Rating(transformers=(33, 33))), "North")
    assert {(r.transformers, r.unit) for r in study.case("North").ratings} == {((33, 33), "MW")}
    cold = replace(study.of("North").thermal, ambients=(("", -50),))
    (rating,) = study.assuming("North", thermal=cold).case("North").ratings
    assert (rating.normal, rating.firm) == pytest.approx((1.5 * 66, 1.5 * 33))


def test_an_adopted_rating_says_when_its_transformers_have_gone_or_changed():
    study = adopting_cyclic_rating(study_of(Rating(transformers=(33, 33))), "North")
    case = study.assuming("North", ratings=(Rating(40),)).case("North")
    assert case.ratings == (Rating(40),)
    assert "cannot be worked out" in case.cautions[0]
    changed = study.assuming("North", thermal=Thermal((20, 20), adopted=True))
    assert "Correct the nameplates" in changed.case("North").cautions[0]


def test_an_unrated_substation_gets_its_nameplates_to_go_back_to():
    study = adopting_cyclic_rating(study_of(thermal=Thermal((20, 20))), "North")
    (rating,) = adopting_cyclic_rating(study, "North", adopted=False).case("North").ratings
    assert (rating.size("normal"), rating.unit) == (40, "MVA")
