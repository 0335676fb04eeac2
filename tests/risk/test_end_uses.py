"""Expected values are worked by hand, or by trying every hour of every path."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import Forecast, Growth, GrowthRate, InputError, Settings
from forecasting.distributions.paths import MonthlyPaths
from forecasting.intake.readings import with_readings
from forecasting.peaks.history import Periods, Season
from forecasting.planning import (
    EndUse,
    FleetEndUses,
    LoadChange,
    PeakDays,
    Rating,
    Study,
    dump_study,
    end_use_effect,
    load_study,
    with_end_uses,
)
from forecasting.risk.end_uses.overlay import highest_hour
from forecasting.risk.forecast import forecast_case
from forecasting.risk.peak_days import measured_peak_days, peak_days_of, with_peak_days
from forecasting.study.climates import solar_profiles
from forecasting.study.peak_days import TYPICAL_DAYS
from tests.series import history_of, steady

# The data end with 2019, so 2030 is the last of 11 years, and half of each growth has come in it.
CARS = EndUse("cars", 0, 4000, 2030)
PUMPS = EndUse("heat_pumps", 0, 4000, 2030)
SOLAR = EndUse("solar", 0, 40_000, 2030)
FLAT = history_of(np.full(120, 10.0))
SUMMERY = history_of(np.tile([9.0] * 5 + [9.5, 10, 9.5] + [9.0] * 4, 10))


def study_of(*uses, history=FLAT, day="evening", hemisphere="north", fleet=(), **own):
    shared = FleetEndUses(fleet, hemisphere, PeakDays.typical(TYPICAL_DAYS[day]))
    study = Study((history,), settings=Settings(years=11), end_uses=shared)
    return study.assuming("North", end_uses=uses, **own)


def repeating(case):
    """A future that repeats the last year for certain."""
    peaks = np.tile(case.history.peaks[-12:, None], (11, 1, 2)).astype(np.float32)
    fitted = Forecast(case.history, case.underlying_settings, MonthlyPaths(peaks))
    return forecast_case(case, fitted)


def in_2030(study):
    return end_use_effect(study.case("North"), repeating).table().iloc[-1]


def test_the_count_is_the_logistic_curve_through_today_and_half_way():
    # 8 years from 10% to 90% triple the odds every 2: (3 - 1) / (3 - 1 + 9 - 1), then 26 / 34.
    counts = EndUse("cars", 100, 1100, 2030, years=8).count(np.array([0, 2, 4, 6, 200]), 4)
    assert counts == pytest.approx([100, 300, 600, 100 + 26_000 / 34, 1100])


@pytest.mark.parametrize(
    ("uses", "day", "peak", "hour"),
    [
        ((CARS,), "evening", 10 + 1.4 * 0.94, 18),
        ((replace(CARS, eventual=20_000),), "evening", 9.8 + 7, 19),
        ((PUMPS,), "evening", 10 + 3.4 * 0.89, 18),
        ((replace(PUMPS, eventual=40_000),), "evening", 7.2 + 34, 7),
        ((SOLAR,), "evening", 10, 18),
        ((SOLAR,), "afternoon", 9.9, 16),
        ((replace(SOLAR, eventual=400_000),), "afternoon", 9.9, 16),
    ],
)
def test_the_peak_is_the_highest_hour(uses, day, peak, hour):
    row = in_2030(study_of(*uses, day=day))
    assert (row.poe50, row.peak_hour) == (pytest.approx(peak), hour)


@pytest.mark.parametrize(
    ("hemisphere", "peak", "month"), [("north", 9 + 3.026, 1), ("south", 10 + 3.026, 7)]
)
def test_heat_pumps_move_the_peak_to_the_hemispheres_winter(hemisphere, peak, month):
    row = in_2030(study_of(PUMPS, history=SUMMERY, hemisphere=hemisphere))
    assert (row.poe50, row.peak_month_without, row.peak_month) == (pytest.approx(peak), 7, month)


def test_winter_stays_winter_in_a_year_that_starts_in_july():
    history = history_of(SUMMERY.peaks[:-6])
    study = replace(study_of(PUMPS, history=history), settings=Settings(years=11, first_month=7))
    row = in_2030(study.assuming("North", end_uses=(replace(PUMPS, halfway_year=2029),)))
    assert (row.year, row.poe50, row.peak_month) == (2029, pytest.approx(12.026), 11)


def test_what_the_trend_holds_is_not_added_again():
    cars = EndUse("cars", 1000, 5000, 2030)  # 3,000 by then, less 1,000 and 10.5 years of 100
    assert in_2030(study_of(cars)).end_use_load == pytest.approx(950 * 0.7e-3 * 0.94, rel=1e-5)
    assert in_2030(study_of(replace(cars, in_trend=500))).end_use_load == 0
    stated = study_of(cars, growth=Growth(rate=GrowthRate(0, -1, 1)))
    assert in_2030(stated).end_use_load == pytest.approx(1.316)


@pytest.mark.parametrize(
    ("unit", "scale", "added"), [("kW", 1000, 1316), ("MVA", 1 / 0.8, 1.316 / 0.8)]
)
def test_the_fleets_counts_are_for_each_megawatt_in_any_unit(unit, scale, added):
    history = replace(FLAT, peaks=FLAT.peaks * scale, unit=unit)
    ratings = (Rating(20, unit="MVA", power_factor=0.8),)
    row = in_2030(study_of(history=history, fleet=(CARS.times(0.1),), ratings=ratings))
    assert (row.cars, row.end_use_load) == pytest.approx((2000, added), rel=1e-5)


def test_a_substation_replaces_one_kind_or_switches_all_off():
    fleet = CARS, PUMPS
    row = in_2030(study_of(CARS, fleet=fleet))
    assert (row.cars, row.heat_pumps) == pytest.approx((2000, 20_000))
    assert in_2030(study_of(replace(CARS, eventual=0), fleet=fleet)).cars == 0
    assert study_of(CARS, fleet=fleet, end_uses_off=True).case("North").end_uses is None


def test_the_high_scenario_has_more_cars_and_less_solar():
    low, _, high = study_of(CARS, SOLAR).case("North").scenarios().values()
    assert [use.eventual for use in low.end_uses.own] == [3000, 50_000]
    assert [use.eventual for use in high.end_uses.own] == [5000, 30_000]


def test_annual_peaks_take_the_worst_season_and_seasons_go_by_their_names():
    annual = end_use_effect(
        study_of(PUMPS, history=replace(FLAT, periods=Periods())).case("North"), repeating
    )
    assert annual.table().poe50.iloc[-1] == pytest.approx(13.026)
    assert any("Annual peaks do not say" in text for text in annual.forecast.warnings)
    seasons = Season("summer", (4, 5, 6, 7, 8, 9)), Season("winter", (10, 11, 12, 1, 2, 3))
    study = study_of(PUMPS, history=replace(FLAT, periods=Periods(seasons)), hemisphere="south")
    levels = repeating(study.case("North")).levels((50,), "season", [2030])
    assert list(levels.peak) == pytest.approx([10 + 3.4 * 0.12, 13.026])


@pytest.mark.parametrize(
    ("study", "said"),
    [
        (study_of(CARS, history=replace(FLAT, unit="")), "have no unit"),
        (study_of(CARS, history=replace(FLAT, unit="GWh")), "energy in GWh"),
        (study_of(PUMPS, hemisphere=""), "which months are winter"),
        (study_of(replace(CARS, halfway_year=2019)), "from 2020 to"),
        (study_of(CARS, history=replace(FLAT, start=12)), "from year 11 to"),
    ],
)
def test_what_would_be_a_guess_is_refused(study, said):
    with pytest.raises(InputError, match=said):
        repeating(study.case("North"))


def test_leaving_out_hours_changes_no_maximum():
    random = np.random.default_rng(0)
    for _ in range(200):
        peaks, shares, added = random.uniform(0, 40, 50), random.random(24), random.normal(0, 5, 24)
        every = (peaks[:, None] * shares + added).max(axis=1)
        assert highest_hour(peaks, shares, added) == pytest.approx(every)


@pytest.mark.parametrize("method", ["gev-drift", "gev", "trend-linear"])
def test_every_path_and_risk_agree_with_trying_every_hour(method):
    changes = (LoadChange("mill", 3, 2024, probability=0.5),)
    study = study_of(CARS, PUMPS, SOLAR, history=steady(), day="afternoon", changes=changes)
    case = study.case("North").using(method)
    effect, forecast = end_use_effect(case), case.forecast()
    shares, added = effect.additions.shares, effect.additions.loads[-1]
    months = (forecast.horizon.open & month for month in np.eye(12, dtype=bool))
    paths = np.array([effect.without.distribution.highest(month)[-1] for month in months])
    brute = (paths[:, None] * shares[..., None] + added[..., None]).max(axis=(0, 1))
    np.testing.assert_allclose(
        forecast.distribution.highest(forecast.horizon.open)[-1], brute, 1e-5
    )
    poe10 = forecast.annual((10,))[-1, 0]
    assert poe10 == pytest.approx(np.quantile(brute, 0.9), rel=0.005)
    assert forecast.exceedance(poe10)[0][-1] == pytest.approx(0.1, abs=0.01)


def test_the_sentences_give_the_load_the_hour_and_the_year_of_risk():
    # 7 MW at 19:00 on 9.8 passes 16.5 only in the half-way year.
    # With r = ln 81 / 15, the cars of 2029 draw 14 / (1 + expm1(11 r) / expm1(10 r)) = 5.93 MW.
    study = study_of(replace(CARS, eventual=20_000), ratings=(Rating(16.5),))
    assert end_use_effect(study.case("North"), repeating).sentences() == (
        "End uses add 5.73 MW to the typical peak of 2029.",
        "The peak moves from 18:00 to 19:00.",
        "The first year at risk is 2030 with them, and after 2030 without.",
    )


def readings(end="2019-12-31 23:00"):
    """5 MW, but for 10 MW on the 15th at the hour of the month's number."""
    times = pd.date_range("2019-01-01", end, freq="h")
    frame = pd.DataFrame(
        {"load": 5.0 + 5 * ((times.day == 15) & (times.hour == times.month))}, times
    )
    frame["load"] += 2.0 * (frame["load"] == 5) * (times.hour == 20)
    return frame


def test_readings_give_each_months_peak_day_whether_or_not_they_are_kept():
    detail = {"North": readings()}
    for study in (with_readings(study_of(), detail)[0], with_peak_days(study_of(), detail)):
        days = peak_days_of(load_study(dump_study(study)), "North")
        assert not days.estimate
        assert list(days.shares.argmax(axis=1)) == list(range(1, 13))
        assert list(days.of_month(3)[[2, 3, 20]]) == [0.5, 1, 0.7]


def test_a_part_year_of_readings_is_an_estimate_and_daily_ones_give_none():
    days = measured_peak_days(readings("2019-03-31 23:00"))
    assert (days.estimate, days.of_month(12).argmax(), days.of_month(4).argmax()) == (True, 1, 3)
    assert measured_peak_days(readings().resample("D").max()) is None


def test_a_file_sets_the_fleet_and_one_substation():
    content = b"Substation;Kind;Today;Eventual;Halfway year\n"
    content += b";Heat pumps;0;4000;2030\nNorth;cars;0;4000;2030"
    study = with_end_uses(study_of(replace(CARS, eventual=1), SOLAR), content)
    assert (study.end_uses.uses, study.of("North").end_uses) == ((PUMPS,), (SOLAR, CARS))


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (",boats,0,1,2030", "row 2: 'boats' is not known"),
        ("Nort,cars,0,1,2030", "no substation named"),
        (",cars,0,1,500,2030", "more cells than headings"),
        (",cars,5,1,2030", "be less than today's"),
        (",cars,0,nan,2030", "numbers of zero or more"),
        (",cars,0,many,2030", "cannot be read as eventual"),
        (",cars,0,1", "Fill in halfway_year"),
        ("", "has no rows"),
    ],
)
def test_a_faulty_file_is_refused_with_its_row(row, said):
    with pytest.raises(InputError, match=said):
        with_end_uses(study_of(), f"substation,kind,today,eventual,halfway_year\n{row}".encode())


def placed(study, **place):
    return replace(study, end_uses=replace(study.end_uses, **place))


@pytest.mark.parametrize("climate", ["mixed", "hot", "tropical"])
def test_heat_pumps_cool_where_it_is_hot(climate):
    # 2,000 units of 1.7 kW. In July the afternoon's load peaks at 15:00, when they are at 98%.
    study = study_of(PUMPS, history=SUMMERY, day="afternoon")
    row = in_2030(placed(study, climate=climate))
    assert (row.poe50, row.peak_month, row.peak_hour) == (pytest.approx(10 + 3.4 * 0.98), 7, 15)
    assert in_2030(study).peak_month != 7


def test_typed_profiles_hold_in_any_climate():
    flat = {"winter": (0.5,) * 24, "summer": (0.25,) * 24}
    study = study_of(replace(PUMPS, **flat), replace(SOLAR, **flat))
    assert in_2030(placed(study, climate="tropical", latitude=5)).equals(in_2030(study))


def test_solar_follows_the_latitude():
    # On the equator at 12:30 in winter, cos z = cos 20° cos 7.5° = 0.9317: 960 W/m² by Haurwitz.
    winter, summer = solar_profiles(0)
    assert winter[12] == pytest.approx(0.75 * 0.960, abs=0.001)
    assert np.count_nonzero(winter) == np.count_nonzero(summer) == 12
    assert not any(solar_profiles(75)[0])  # the polar night
    # With Bogotá's sun, 20 MW of panels move an afternoon's peak to dusk. Britain's do not.
    study = study_of(SOLAR, day="afternoon")
    assert (in_2030(placed(study, latitude=4.7)).peak_hour, in_2030(study).peak_hour) == (18, 16)


def test_a_latitude_gives_the_hemisphere_and_may_not_contradict_it():
    assert FleetEndUses(latitude=-33.9).hemisphere == "south"
    with pytest.raises(InputError, match="negative"):
        FleetEndUses(hemisphere="south", latitude=33.9)
    with pytest.raises(InputError, match="-90 to 90"):
        FleetEndUses(latitude=151)
