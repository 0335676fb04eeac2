"""Expected values are integrals worked out in the test, or counts over every hour of a year."""

import numpy as np
import pandas as pd
import pytest

from forecasting import Forecast, InputError, PeakHistory, Settings, month_number
from forecasting.distributions import MonthlyPaths
from forecasting.horizon import Horizon
from forecasting.money.energy.annual_curve import energy_at_risk
from forecasting.planning import Case, Rating, assess
from forecasting.shortterm.hourly.duration import duration_hours, load_duration
from forecasting.shortterm.hourly.synthetic import synthetic_readings

STRAIGHT = 1 - duration_hours(401) / 8760 / 2  # from the peak down to half of it
YEAR = synthetic_readings(1)["Synthetic homes"]


def assessed(july, january, *ratings, recorded=(20,) * 48):
    history = PeakHistory("A", month_number(2016, 1), np.array(recorded, dtype=float), "MW")
    settings, horizon = Settings(years=1), Horizon.after(history, 1)
    peaks = np.ones((horizon.steps, np.size(july)))
    peaks[-6], peaks[-12] = july, january
    forecast = Forecast(history, settings, MonthlyPaths.from_steps(horizon, peaks))
    return assess(Case(history, settings, ratings), forecast)


def triangle(peak, limit):
    hours = 2 * 8760 * (1 - limit / peak)
    return np.array([hours, hours * (peak - limit) / 2])


def first_year(risk, curve=STRAIGHT):
    return np.array(energy_at_risk(risk, curve))[:, 0]


def test_it_averages_over_the_annual_peak():
    """With the peak P uniform on 30 to 50, integrate both sides of the triangle from 40 to 50."""
    risk = assessed(30 + (np.arange(20_000) + 0.5) / 1000, 1, Rating(40)).normal
    hours = 2 * 8760 * (10 - 40 * np.log(1.25)) / 20
    energy = 8760 * (450 - 800 + 1600 * np.log(1.25)) / 20
    assert first_year(risk) == pytest.approx([hours, energy], rel=1e-5)
    assert list(first_year(assessed([30, 40], 1, Rating(40)).normal)) == [0, 0]


def test_each_path_takes_the_rating_that_it_loads_most():
    ratings = Rating(40, season="summer"), Rating(50, season="winter")
    risk = assessed([44, 42, 39, 44], [52, 60, 49, 55], *ratings).normal
    # The last path loads both alike, and counts once, under the earlier in the year.
    expected = (triangle(44, 40) + triangle(60, 50) + triangle(55, 50)) / 4
    assert first_year(risk) == pytest.approx(expected)


def test_months_without_a_rating_carry_no_risk():
    risk = assessed([44], [90], Rating(40, season="summer")).normal
    assert first_year(risk) == pytest.approx(triangle(44, 40))


def test_a_firm_rating_of_zero_puts_the_whole_year_at_risk():
    risk = assessed([40], [30], Rating(transformers=(50,))).firm
    assert first_year(risk) == pytest.approx([8760, 8760 * 40 * 0.75])


def test_a_peak_already_recorded_counts_in_its_year():
    risk = assessed([30], [30], Rating(40), recorded=(20,) * 48 + (48,)).normal
    hours, energy = energy_at_risk(risk, STRAIGHT)
    assert [hours[0], energy[0], hours[1]] == pytest.approx([*triangle(48, 40), 0])


@pytest.mark.parametrize("share", [0.95, 0.9, 0.7])
def test_the_stored_curve_stands_for_every_hour(share):
    loads = 100 * YEAR.load.to_numpy() / YEAR.load.max()
    over = loads[loads > 100 * share] - 100 * share
    hours, energy = first_year(assessed([100], 1, Rating(100 * share)).normal, load_duration(YEAR))
    assert hours == pytest.approx(len(over), abs=1, rel=0.005)
    assert energy == pytest.approx(over.sum(), rel=0.01)


def test_the_curve_is_of_the_latest_full_year():
    earlier = pd.DataFrame({"load": 20.0}, YEAR.index - pd.Timedelta(days=365))
    stray = pd.DataFrame({"load": 20.0}, YEAR.index[:48] + pd.Timedelta(days=600))
    assert load_duration(pd.concat([earlier, YEAR, stray])) == load_duration(YEAR)


def test_finer_readings_count_for_their_own_time():
    hourly = pd.DataFrame({"load": 5.0}, pd.date_range("2023", periods=292 * 24, freq="h"))
    fine = pd.DataFrame({"load": 10.0}, pd.date_range("2023-10-20", periods=73 * 96, freq="15min"))
    curve = np.array(load_duration(pd.concat([hourly, fine])))
    assert list(curve) == list(np.where(duration_hours(401) < 8760 / 5, 1, 0.5))


def test_a_spike_does_not_flatten_the_curve():
    spiked = YEAR.copy()
    spiked.iloc[5, 0] = 500
    assert load_duration(spiked) == pytest.approx(load_duration(YEAR), abs=1e-3)


@pytest.mark.parametrize(
    "readings",
    [YEAR.resample("D").max(), YEAR[:7000], YEAR.drop(YEAR.index[4000:5000]), YEAR[:1], -YEAR],
)
def test_there_is_no_curve_without_a_year_of_hourly_load(readings):
    assert load_duration(readings) == ()


@pytest.mark.parametrize("curve", [(), (1, 0.5, 0.6), (30, 20), (1, np.nan)])
def test_a_faulty_curve_is_refused(curve):
    with pytest.raises(InputError, match="load-duration"):
        energy_at_risk(assessed([44], 1, Rating(40)).normal, curve)
