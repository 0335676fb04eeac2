"""Expected values are worked by hand or summed hour by hour from synthetic readings."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import Forecast, InputError, PeakHistory, Settings, Upload
from forecasting.distributions import MonthlyPaths
from forecasting.horizon import Horizon
from forecasting.money.energy.demand import HourlyDemand, Relief
from forecasting.money.energy.peaks import WEIGHTS, thinned, thinned_by_month
from forecasting.peaks.history import Periods
from forecasting.planning import (
    Case,
    Economics,
    Rating,
    Study,
    assess,
    dump_study,
    energy_table,
    load_study,
    read_ratings,
    with_load_shapes,
    with_ratings,
)
from forecasting.shortterm.hourly.shapes import load_shapes
from tests.series import steady

OUT = 0.01 * 2.6 / 12
TIMES = pd.date_range("2021-01-01", "2022-12-31 23:00", freq="h")
DAILY = 1 + 0.3 * np.sin(2 * np.pi * TIMES.hour.to_numpy() / 24)
YEARLY = 1 - 0.2 * np.cos(2 * np.pi * (TIMES.month.to_numpy() - 1) / 12)
WEATHER = np.tile(np.random.default_rng(1).lognormal(0, 0.05, 365).repeat(24), 2)
LOAD = pd.DataFrame({"load": 20 * DAILY * YEARLY * WEATHER}, TIMES)
YEAR = LOAD["load"].to_numpy()[:8760]
PEAKS = LOAD["load"].resample("MS").max().to_numpy()


def certain(peaks, *ratings, unit="MW", **more):
    """Assessed on a forecast that repeats the last twelve peaks for two years."""
    history, settings = PeakHistory("A", 12 * 2021, np.array(peaks, float), unit), Settings(years=2)
    horizon = Horizon.after(history, 2)
    steps = np.resize(history.peaks[-12:], horizon.steps)[:, None]
    forecast = Forecast(history, settings, MonthlyPaths.from_steps(horizon, steps))
    return assess(Case(history, settings, ratings, **more), forecast)


def flat(load, *ratings, **more):
    economics = Economics(load_factor=1, lost_load_value=1000)
    return energy_table(certain([load] * 24, *ratings, economics=economics, **more))


def varying(*ratings):
    return certain(PEAKS, *ratings, load_shapes=load_shapes(LOAD))


def test_a_steady_30_on_two_20s_loses_380_mwh():
    row = flat(30, Rating(transformers=(20, 20))).iloc[0]
    assert row.energy_above_firm == pytest.approx(87_600)
    by_hand = 8760 * (2 * OUT * (1 - OUT) * 10 + OUT**2 * 30)
    assert row.unserved_energy == pytest.approx(by_hand) == pytest.approx(380, abs=0.1)
    assert row.unserved_cost == pytest.approx(1000 * by_hand)
    assert row.energy_basis == "estimate"


@pytest.mark.parametrize(
    ("rating", "lost"),  # MW lost with no unit out, with either one, and with both
    [
        (Rating(transformers=(15, 25)), (0, 5, 15, 30)),
        (Rating(transformers=(20, 20), transfer_capacity=4), (0, 6, 6, 26)),
        (Rating(25, transformers=(20, 20), transfer_capacity=50), (5, 5, 5, 5)),
        (Rating(40, 24, transformers=(20, 20)), (0, 6, 6, 30)),
        (Rating(40, 22), (0, 8, 8, 30)),
        (Rating(firm=22), (0, 8, 8, 30)),
        (Rating(28), (2, 2, 2, 2)),
        (Rating(transformers=(40,), transfer_capacity=5), (0, 25, 0, 25)),
    ],
)
def test_each_outage_leaves_what_the_ratings_say(rating, lost):
    chances = (1 - OUT) ** 2, OUT * (1 - OUT), OUT * (1 - OUT), OUT**2
    assert flat(30, rating).unserved_energy[0] == pytest.approx(8760 * np.dot(chances, lost))


def test_a_later_tie_is_not_there_today():
    today = Rating(transformers=(20, 20))
    table = flat(30, today, replace(today, year=2024, transfer_capacity=10))
    assert table.unserved_energy.tolist() == pytest.approx([380, 8760 * OUT**2 * 20], rel=1e-3)


@pytest.mark.parametrize(("unit", "scale", "mwh"), [("kW", 1000, 1), ("MVA", 1, 0.95), ("", 1, 1)])
def test_energy_is_in_mwh(unit, scale, mwh):
    table = flat(30 * scale, Rating(transformers=(20 * scale,) * 2), unit=unit)
    assert table.energy_above_firm[0] == pytest.approx(87_600 * mwh)


def test_a_varying_load_agrees_with_outages_simulated_hour_by_hour():
    sizes, years, repair, random = (10, 12, 16), 1500, 730, np.random.default_rng(0)
    hours, rate = 8760 * years, 1.2
    available = np.zeros(hours, dtype=np.int8)
    for size in sizes:
        count = int(2 * rate * years)
        spells = [random.exponential(8760 / rate - repair, count), np.full(count, repair)]
        lengths = np.column_stack(spells).ravel().astype(int)
        available += np.repeat(np.tile(np.int8([size, 0]), count), lengths)[:hours]
    limits = np.minimum(available + np.int8(2), np.int8(sum(sizes))).reshape(years, -1)
    simulated = np.mean([np.maximum(YEAR - limit, 0).sum() for limit in limits])
    rating = Rating(transformers=sizes, outage_rate=60, repair_months=2, transfer_capacity=2)
    row = energy_table(varying(rating)).iloc[0]
    assert row.unserved_energy == pytest.approx(simulated, rel=0.05)
    assert row.energy_above_firm == pytest.approx(np.maximum(YEAR - 22, 0).sum(), rel=0.02)
    assert row.energy_basis == "readings"


def test_a_seasonal_rating_meets_its_own_months():
    result = varying(Rating(firm=30, season="summer"), Rating(firm=20, season="winter"))
    limits = np.where(np.isin(TIMES.month[:8760], range(4, 10)), 30, 20)
    truth = np.maximum(YEAR - limits, 0).sum()
    assert energy_table(result).energy_above_firm[0] == pytest.approx(truth, rel=0.03)


def test_a_battery_is_held_to_its_power_and_its_energy():
    result = varying(Rating(40))
    demand = HourlyDemand.of(result.case, result.forecast)
    excess = np.maximum(YEAR - 27, 0).reshape(-1, 24)
    for power, hours in (3, 1), (3, 4), (1, 24), (0, 0):
        taken = np.minimum(np.minimum(excess, power).sum(axis=1), power * hours).sum()
        left = demand.above(np.array(27.0), Relief(np.full(2, power), np.full(2, hours)))[1]
        assert left[0] == pytest.approx(excess.sum() - taken, rel=0.06)


def test_the_load_factor_sets_the_years_energy():
    result = certain(PEAKS, Rating(40, 0, load_factor=0.5))
    energy = energy_table(result).energy_above_firm[0]
    assert energy == pytest.approx(0.5 * 8760 * PEAKS.max(), rel=0.005)


def test_an_unfinished_year_counts_its_recorded_months():
    result = certain([30] * 26, Rating(firm=20, load_factor=1))
    assert energy_table(result).energy_above_firm[0] == pytest.approx(87_600)


def test_annual_peaks_do_not_put_the_peak_in_every_month():
    history = PeakHistory("A", 12 * 2010, np.repeat(30 + np.arange(10) % 3, 12), "MW")
    study = Study((replace(history, periods=Periods()),)).assuming("A", ratings=(Rating(40, 0),))
    result = assess(study.case("A"))
    factor = energy_table(result).energy_above_firm[0] / 8760 / result.levels[0, 0]
    assert 0.35 < factor < 0.65


def test_the_default_methods_quick_samples_agree_with_its_paths():
    forecast = Case(steady()).forecast()
    quick, paths = thinned_by_month(forecast), thinned(forecast, np.arange(12))
    for limit in 0, forecast.annual((50,))[..., None]:
        excess = [(np.maximum(one - limit, 0) @ WEIGHTS).sum(axis=1) for one in (quick, paths)]
        assert excess[0] == pytest.approx(excess[1], rel=0.05)


@pytest.mark.parametrize(
    ("hours", "spoil"),
    [
        (slice(4500, 4502), lambda load: load + 30),
        (slice(4440, 4608), lambda load: 0 * load),
        (slice(4440, 4608), lambda load: 0 * load + 30),
        (slice(4440, 4608), lambda load: 1.6 * load),
    ],
    ids=["spike", "dead", "stuck", "switched"],
)
def test_faults_do_not_distort_a_shape(hours, spoil):
    spoilt = LOAD.copy()
    spoilt.iloc[hours, 0] = spoil(spoilt.iloc[hours, 0])
    assert load_shapes(spoilt).curves == pytest.approx(load_shapes(LOAD).curves, abs=0.04)


def test_the_sharp_peak_of_a_hot_evening_is_no_spike():
    hot = LOAD.copy()
    hot.iloc[4490:4499, 0] *= [1.1, 1.3, 1.6, 1.9, 2.2, 1.8, 1.5, 1.3, 1.1]
    assert load_shapes(hot).peaks.max() == pytest.approx(hot["load"].max())


def test_reverse_flow_is_no_load_and_daily_readings_give_no_shape():
    assert load_shapes(LOAD - 18).curves.min() == 0
    assert load_shapes(LOAD[::24]) is None


def test_shapes_are_saved_and_newer_readings_extend_them():
    study = Study((PeakHistory("A", 12 * 2021, PEAKS, "MW"),)).assuming("A", ratings=(Rating(9),))
    half = with_load_shapes(study, {"A": LOAD[:"2021-06"]})
    assert energy_table(assess(half.case("A"))).energy_basis[0] == "estimate"
    whole = with_load_shapes(load_study(dump_study(half)), {"A": LOAD["2021-07":]})
    assert whole.of("A").load_shapes == load_shapes(LOAD)


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("outage_rate", "0.5", "outage_rate", 0.5),
        ("Outage rate %", "1.5%", "outage_rate", 1.5),
        ("Failure rate (per year)", "0.02", "outage_rate", 2),
        ("Tasa de fallas (%/año)", "2", "outage_rate", 2),
        ("repair_months", "3", "repair_months", 3),
        ("MTTR (hours)", "1460", "repair_months", 2),
        ("Tiempo de reparación (días)", "73", "repair_months", 2.4),
        ("MTTR", "73 days", "repair_months", 2.4),
        ("MTTR", "8", "repair_months", None),
        ("lost_load_value", "30000", "lost_load_value", 30_000),
        ("VCR $/kWh", "$41.5", "lost_load_value", 41_500),
        ("VoLL (k$/MWh)", "12", "lost_load_value", 12_000),
        ("Costo de energía no suministrada (USD/MWh)", "2600", "lost_load_value", 2600),
        ("transfer_capacity", "5", "transfer_capacity", 5),
        ("Load transfer capability (kVA)", "4000", "transfer_capacity", 4),
        ("Capacidad de transferencia MVA", "5", "transfer_capacity", 5),
        ("load_factor", "0.6", "load_factor", 0.6),
        ("Factor de carga (%)", "55", "load_factor", 0.55),
    ],
)
def test_a_ratings_file_carries_the_inputs(heading, cell, field, value):
    text = f"substation,capacity (MVA),{heading}\nA,40,{cell}\n"
    ratings = read_ratings(Upload("ratings.csv", text.encode()))
    study = Study((PeakHistory("A", 12 * 2021, PEAKS, "MVA"),))
    for before in (), (Rating(30, unit="MVA"),):
        (rating,) = with_ratings(study.assuming("A", ratings=before), ratings).of("A").ratings
        assert rating == Rating(40, unit="MVA", **{field: value})


@pytest.mark.parametrize(
    "bad", [{"outage_rate": -1}, {"load_factor": 55}, {"transfer_capacity": np.nan}]
)
def test_impossible_inputs_are_refused(bad):
    with pytest.raises(InputError):
        Rating(40, **bad)
