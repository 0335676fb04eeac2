"""The benchmarks, trends, averages, decomposition and smoothing, against derived values."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import curve_fit
from statsmodels.tsa.holtwinters import ExponentialSmoothing, Holt

from forecasting.extrapolation.smoothers import brown, holt_winters_forecast
from forecasting.messages import FitError, InputError
from forecasting.methods import fit
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Growth, Settings

TIME = np.arange(120)
NOISE = np.random.default_rng(5).normal(0, 0.3, 72)
SEASON = 6 * np.sin(TIME * np.pi / 6)
LINE = 40 + 0.25 * TIME
PEAKS = (LINE + SEASON)[:72] + NOISE


def forecast(method, peaks=PEAKS, growth=None, start=12, **options):
    typed = tuple((f"{method}.{name}", str(value)) for name, value in options.items())
    settings = Settings(method, years=4, growth=growth or Growth(), options=typed)
    return fit(PeakHistory("A", start, peaks), settings)


def median(*arguments, **options):
    return forecast(*arguments, **options).monthly()[:, 0]


def without(*months):
    return np.where(np.isin(TIME[:72], months), np.nan, PEAKS)


def test_last_year_repeats_the_latest_known_value_of_each_month():
    expected = np.tile(PEAKS[[60, 61, 50, *range(63, 72)]], 4)
    assert median("last-year", without(62)) == pytest.approx(expected, rel=1e-5)


def test_the_annual_line_has_statsmodels_prediction_intervals_and_skips_a_part_year():
    years = np.array([0, 1, 3, 4, 5])
    ols = sm.OLS(PEAKS.reshape(6, 12).max(axis=1)[years], sm.add_constant(years)).fit()
    expected = ols.get_prediction(sm.add_constant(np.arange(6, 10))).conf_int(obs=True, alpha=0.2)
    result = forecast("annual-line", without(27))
    # Sampling error of a t quantile (3 degrees) with 4,000 paths is 1.4% of the width.
    assert np.abs((result.annual([90, 10]) - expected) / np.diff(expected)).max() < 0.055
    assert any("left out" in warning for warning in result.warnings)


def test_the_annual_line_needs_three_whole_years():
    with pytest.raises(FitError, match="there are 2"):
        forecast("annual-line", PEAKS[:35])


def test_trends_match_numpy_and_keep_gaps_in_place():
    peaks, t = without(*range(20, 30)), TIME + 1.0
    known = np.flatnonzero(np.isfinite(peaks))
    cubic = np.polyval(np.polyfit(t[known], peaks[known], 3), t[72:])
    power = np.exp(np.polyval(np.polyfit(np.log(t[known]), np.log(peaks[known]), 1), np.log(t)))
    assert median("trend-polynomial", peaks, degree=3) == pytest.approx(cubic, rel=1e-5)
    assert median("trend-power", peaks) == pytest.approx(power[72:], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "share"),
    [
        ("logistic", lambda x: 1 / (1 + np.exp(-x))),
        ("gompertz", lambda x: np.exp(-np.exp(-x))),
        ("modified-exponential", lambda x: 1 - np.exp(-x)),
        ("brown", lambda x: 1 - np.exp(-(x**2))),
    ],
)
def test_saturating_curves_match_scipy(name, share):
    def curve(t, a, b):
        return 80 * share(a + b * t)

    expected = curve(TIME[72:], *curve_fit(curve, TIME[:72], PEAKS, [0.5, 0.01])[0])
    by_option = median("trend-saturating", growth=Growth(ceiling=80), curve=name)
    by_trend = median("trend-saturating", growth=Growth(name, 80))
    assert by_option == pytest.approx(expected, rel=1e-4)
    assert np.array_equal(by_option, by_trend)


def test_willis_passes_through_its_horizon_point_at_mid_year():
    months = median("trend-saturating", growth=Growth("willis", horizon_points=((9, 70.0),)))
    assert months[30:] == pytest.approx(70, rel=1e-5)
    assert months[29] != pytest.approx(70, rel=1e-5)


@pytest.mark.parametrize(("ceiling", "reason"), [(None, "Give the ceiling"), (50, "is below")])
def test_a_saturating_trend_needs_a_ceiling_above_the_peaks(ceiling, reason):
    with pytest.raises(InputError, match=reason):
        forecast("trend-saturating", growth=Growth(ceiling=ceiling))


def test_averages_follow_their_definitions():
    assert median("average-simple", without(4)) == pytest.approx(np.nanmean(without(4)), rel=1e-5)
    weighted = PEAKS[-3:] @ [0.2, 0.3, 0.5]
    assert median("average-weighted", weights="2, 3, 5") == pytest.approx(weighted, rel=1e-5)
    once = pd.Series(PEAKS).rolling(12).mean()
    m1, m2 = once.iloc[-1], once.rolling(12).mean().iloc[-1]
    double = 2 * m1 - m2 + 2 / 11 * (m1 - m2) * np.arange(1, 49)  # Ariza Ramírez, 3.9 to 3.11
    assert median("average-double") == pytest.approx(double, rel=1e-5)


@pytest.mark.parametrize("text", ["", "0,0", "1,-2", "a", "nan", "1e999"])
def test_bad_weights_are_refused(text):
    with pytest.raises(InputError, match="not a list of weights"):
        forecast("average-weighted", weights=text)


def test_a_window_longer_than_the_history_is_refused():
    with pytest.raises(FitError, match="needs 80"):
        forecast("average-double", months=40)


def test_brown_is_holt_with_tied_constants():
    alpha, (slope, first) = 0.2, np.polyfit(TIME[:36], PEAKS[:36], 1)
    start = {"initial_level": first - slope, "initial_trend": slope}
    model = Holt(PEAKS, initialization_method="known", **start)
    holt = model.fit(alpha * (2 - alpha), alpha / (2 - alpha), optimized=False)
    assert np.array(brown(PEAKS, alpha)) == pytest.approx(np.array([holt.level, holt.trend]))


@pytest.mark.parametrize(
    ("method", "options", "truth"),
    [
        ("decomposition", {"form": "additive"}, LINE + SEASON),
        ("decomposition", {}, LINE * (1 + SEASON / 40)),
        ("holt-winters-additive", {}, LINE + SEASON),
        ("holt-winters-multiplicative", {}, LINE * (1 + SEASON / 40)),
        ("holt-winters-damped", {}, 60 - 20 * 0.97**TIME + SEASON),
        ("holt", {}, LINE),
        ("smoothing-brown", {}, LINE),
    ],
)
def test_a_method_recovers_the_series_it_is_meant_for(method, options, truth):
    peaks = np.where(np.isin(TIME[:72], [9, 40, 41]), np.nan, truth[:72] + NOISE)
    result = forecast(method, peaks, start=17, **options)
    assert result.monthly()[:48, 0] == pytest.approx(truth[72:], abs=0.9)  # 3 times the noise
    assert any("3 of 72" in warning for warning in result.warnings)


def test_seasonal_indices_are_named_by_calendar_month():
    terms = forecast("decomposition", start=17, form="additive").evidence[0].table
    assert terms["Term"][terms["Estimate"].idxmax()] == "Index of month 9"  # June plus three


@pytest.mark.parametrize("seasonal", ["add", "mul"])
def test_holt_winters_forecasts_use_the_latest_season(seasonal):
    def smoothed(peaks):
        start = {"initial_level": 40, "initial_trend": 0.25, "initial_seasonal": np.ones(12)}
        form = {"trend": "add", "damped_trend": True, "seasonal": seasonal, "seasonal_periods": 12}
        model = ExponentialSmoothing(peaks, initialization_method="known", **form, **start)
        return model.fit(0.3, 0.05, smoothing_seasonal=0.5, damping_trend=0.95, optimized=False)

    # Months that come exactly as forecast change no state, so their one-step fits are the forecast.
    ahead = holt_winters_forecast(smoothed(PEAKS), 30)
    assert smoothed(np.append(PEAKS, ahead)).fittedvalues[72:] == pytest.approx(ahead)
