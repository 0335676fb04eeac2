"""Expected values are derived in each test, unless it names a tool or a baseline."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import make_smoothing_spline

from benchmarks.hourly import wednesday_scores
from forecasting import FitError, InputError, read_peaks
from forecasting.shortterm.hourly import factors, spread
from forecasting.shortterm.hourly.checks import residual_checks
from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.curves import Curve, spline_curve
from forecasting.shortterm.hourly.day_types import is_type
from forecasting.shortterm.hourly.outlook import coming_month, forecaster, outlooks
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.hourly.scores import score
from forecasting.shortterm.hourly.spline import fit_spline

HOURS = np.arange(24)
JANUARY = np.datetime64("2024-01")


def frame(loads, start="2020-01-01", end="2023-12-31 23:59", freq="h", unit="MW"):
    times = pd.date_range(start, end, freq=freq)
    readings = pd.DataFrame({"load": loads(times)}, times, dtype=float)
    readings.attrs["unit"] = unit
    return readings


def made(loads, name="North", **more):
    return hourly_load(name, frame(loads, **more))


def ramp(times):
    """A straight line over the day, which any smoothing spline leaves as it is."""
    return 10.0 + times.hour.to_numpy()


def noisy(times):
    return ramp(times) + np.random.default_rng(1).normal(size=len(times))


def forecast(load, day_type="tue-fri", **choices):
    return outlooks(load, Choices(**choices), [day_type])[0]


@pytest.fixture
def four_days():
    return 20 + 5 * np.sin(HOURS / 4) + np.sin(1.7 * np.arange(96) ** 2).reshape(4, 24)


def test_spline_agrees_with_r(four_days):
    """smooth.spline(x, y, all.knots = TRUE, cv = FALSE); our penalties are 6% apart."""
    spline = fit_spline(four_days)
    assert spline.freedom == pytest.approx(7.25676, abs=0.05)
    expected = [20.04528, 24.94197, 20.46241, 15.39548]
    assert spline.curve[[0, 6, 12, 20]] == pytest.approx(expected, abs=0.005)
    assert spline.residual_variance == pytest.approx(0.519681, rel=0.002)


def test_spline_with_gaps_agrees_with_scipy(four_days):
    four_days[0, 3:9] = four_days[2, 5] = np.nan
    spline, counts = fit_spline(four_days), np.isfinite(four_days).sum(axis=0)

    def smooth(means):
        return make_smoothing_spline(HOURS, means, counts, spline.penalty)(HOURS)

    assert spline.curve == pytest.approx(smooth(np.nanmean(four_days, axis=0)))
    weights = np.array([smooth(impulse) for impulse in np.eye(24)]).T
    assert spline.leverage == pytest.approx(weights**2 @ (1 / counts))


def test_both_variances_recover_white_noise_but_gsjs_misses_a_days_level():
    random = np.random.default_rng(0)
    days = 50 + random.normal(0, 2, (2000, 24))
    spline = fit_spline(days)
    assert (spline.residual_variance, spline.gsjs_variance) == pytest.approx((4, 4), rel=0.03)
    spline = fit_spline(days + random.normal(0, 3, (2000, 1)))
    # Of 24 second differences, two straddle midnight, and each gains 2 * 9 / 6.
    assert (spline.residual_variance, spline.gsjs_variance) == pytest.approx((13, 4.25), rel=0.05)


def test_bands_cover_95_percent_when_their_assumptions_hold():
    load = made(lambda times: noisy(times) - ramp(times) + 30)
    scores = forecast(load, method="last-year").scores.set_index("band").coverage
    assert list(scores[["errors", "day-residual", "day-gsjs"]]) == pytest.approx(
        [0.95] * 3, abs=0.015
    )
    months = np.arange("2021-01", "2024-01", dtype="datetime64[M]")
    curves = [spline_curve(load, m, "tue-fri", Choices("last-year")) for m in months]
    lower, upper = np.stack([curve.bands["mean-residual"] for curve in curves], axis=1)
    assert ((lower < 30) & (upper > 30)).mean() == pytest.approx(0.95, abs=0.04)


def test_each_method_takes_its_own_days():
    load = made(lambda t: ramp(t) * (1 + t.month / 10) * np.where(t.weekday == 5, 0.5, 1))
    line = 10 + HOURS
    assert forecast(load, method="last-month").curve.loads == pytest.approx(2.2 * line)
    grown = forecast(load, "sat", method="last-year", growth=4.415)
    assert grown.curve.loads == pytest.approx(1.04415 * 1.1 * 0.5 * line)
    assert (grown.table().year[0], grown.table().month[0], grown.peak_hour) == (2024, 1, 23)


def test_pooled_method_carries_steady_growth_forward():
    load = made(lambda t: ramp(t) * 1.1 ** ((t - t[0]).days / 365.25))
    level = 1.1 ** (4 + 15 / 365.25)  # in the middle of January 2024
    assert forecast(load).curve.loads == pytest.approx(level * (10 + HOURS), rel=0.002)


@pytest.mark.parametrize("method", ["pooled", "last-month", "last-year", "arima"])
def test_a_held_out_month_sees_nothing_of_itself_or_later(method):
    load, month = made(noisy, start="2022-01-01"), np.datetime64("2023-06")
    tripled = replace(load, loads=load.loads * np.where(load.months >= month, 3, 1)[:, None])
    plain, other = (
        forecaster(each, Choices(method)).held_out([month], "sat")[0] for each in (load, tripled)
    )
    assert plain.loads == pytest.approx(10 + HOURS, abs=1.5)
    assert np.array_equal(plain.loads, other.loads)
    assert all(np.array_equal(plain.bands[name], other.bands[name]) for name in plain.bands)


def test_arima_keeps_gaps_and_recovers_the_noise():
    readings = frame(noisy, start="2023-01-01")
    readings.loc["2023-11-01":"2023-11-20"] = np.nan
    curve = forecaster(hourly_load("A", readings), Choices("arima")).forecast(JANUARY, "tue-fri")
    assert curve.loads == pytest.approx(10 + HOURS, abs=0.5)
    assert np.diff(curve.bands["arima"], axis=0).mean() == pytest.approx(2 * 1.96, rel=0.05)


def test_scores():
    ends = np.array([[9.0], [11.0]]) * np.ones(24)
    curve = Curve(np.full(24, 10.0), {"day": ends, "mean": ends})
    days = np.array([[8.0], [10.0], [12.5], [np.nan]]) * np.ones(24)
    scores = score({0: curve}, [days])
    assert list(scores.mape) == pytest.approx([(25 + 0 + 20) / 3] * 2)
    assert list(scores.coverage) == pytest.approx([1 / 3, 1])


def test_default_beats_the_baseline_on_real_loads(shared):
    """5.3% is the best baseline in loads/README.md."""
    (readings,) = read_peaks(shared / "loads" / "hourly_gefcom2014e.csv").detail.values()
    load = hourly_load("GEFCom", readings)
    best = wednesday_scores(load, Choices().method).set_index("band").loc[Choices().band]
    assert (best.months, load.notes) == (12, ())
    assert best.mape < 5.3
    assert best.coverage == pytest.approx(0.95, abs=0.03)


def test_holidays_count_as_sundays():
    days = np.arange("2024-07-01", "2024-07-08", dtype="datetime64[D]")  # from a Monday
    assert list(np.flatnonzero(is_type(days, "sun", "us"))) == [3, 6]
    assert list(np.flatnonzero(is_type(days, "tue-fri", "US"))) == [1, 2, 4]
    with pytest.raises(InputError, match="No holidays are known"):
        is_type(days, "sun", "Atlantis")


def test_finer_readings_are_averaged_and_energy_becomes_power():
    quarters = {"start": "2023-12-01", "freq": "15min"}
    assert made(lambda t: 10 + t.minute, **quarters).loads == pytest.approx(32.5)
    mixed = pd.concat(
        [
            frame(lambda t: 8, "2023-11-01", "2023-11-30 23:00", unit="kWh"),
            frame(lambda t: 2, unit="kWh", **quarters),
        ]
    )
    load = hourly_load("A", mixed)
    assert (load.unit, load.loads.min(), load.loads.max()) == ("kW", 8, 8)


def test_zeros_and_spikes_become_gaps_with_a_note():
    readings = frame(ramp)
    readings.iloc[[-30, -50], 0] = 0, 900
    outlook = forecast(hourly_load("A", readings), method="last-month")
    assert outlook.curve.loads == pytest.approx(10 + HOURS)
    assert outlook.notes == ("2 zeros or spikes were left out as gaps.",)


def test_short_or_unusual_data_is_refused_or_flagged():
    with pytest.raises(FitError, match="no hourly loads"):
        made(ramp, freq="D")
    with pytest.raises(FitError, match="Too few days"):
        forecast(made(ramp, start="2023-12-25"), "sat")
    short = forecast(made(noisy, start="2023-12-01"))
    assert (short.band, short.own_score, len(short.notes)) == ("day-residual", None, 2)
    moved = made(lambda t: ramp(t) * np.where(t >= "2023-11-01", 1.4, 1))
    assert "+40%" in forecast(moved).notes[0]
    exporting = forecast(made(lambda t: ramp(t) - 15.5))
    assert exporting.curve.loads == pytest.approx(HOURS - 5.5)
    assert "near zero" in exporting.notes[0]
    for bad in ({"growth": np.nan}, {"method": "guess"}, {"band": "wide"}):
        with pytest.raises(InputError):
            Choices(**bad)


@pytest.mark.parametrize("end", ["2023-12-20", "2023-12-31 23:00", "2024-01-01", "2024-01-12"])
def test_the_coming_month(end):
    assert coming_month(made(ramp, start="2023-11-01", end=end)) == JANUARY


def test_residual_checks_tell_white_noise_from_the_rest():
    random = np.random.default_rng(3)
    white = random.normal(size=(60, 24))
    assert set(residual_checks(fit_spline(white)).verdict) == {"Not rejected"}
    rough = (white + random.exponential(2, (60, 1))) * (1 + HOURS)
    assert list(residual_checks(fit_spline(rough)).verdict) == ["Rejected"] * 3


def test_load_factor_and_diversity():
    evening = made(lambda t: np.where(t.hour >= 18, 10, 4), "Evening")
    morning = made(lambda t: np.where(t.hour < 12, 6000, 3000), "Morning", unit="kW")
    assert factors.summary(evening).load_factor[0] == pytest.approx((6 * 10 + 18 * 4) / 240)
    group = factors.diversity([evening, morning])
    assert (group.peak, group.time.hour, group.hours) == (13, 18, 8760)
    assert group.factor == pytest.approx(16 / 13)
    assert list(group.table.contribution_factor) == [1, 0.5]
    for other in (made(ramp, unit="MVA"), made(ramp, start="2010-01-01", end="2010-02-01")):
        with pytest.raises(InputError, match="same"):
            factors.diversity([evening, other])


def test_box_plots():
    load = made(lambda t: ramp(t) + t.weekday.to_numpy())
    assert list(spread.by_hour(load).highest) == list(16 + HOURS)
    assert list(spread.by_weekday(load)["median"]) == list(21.5 + np.arange(7))
