from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.stats import chi2, genextreme

from forecasting import FitError, Growth, InputError, Settings, fit, parse_seasons
from forecasting.evaluation.selection import compare_trends, nested_tests
from forecasting.extremes.diagnostics import diagnose
from forecasting.methods.gev import fit_model
from forecasting.numerics.growth_curves import TRENDS
from forecasting.peaks.seasons import propose_seasons
from tests.series import altered, history_of, steady

GEV = Settings("gev", years=5)
ONE_SEASON = replace(GEV, seasons=parse_seasons("all=1-12"))
YEAR = np.repeat(np.arange(1, 11), 12)


def simulated(seed, shape=-0.1, slope=1.0):
    return history_of(genextreme.rvs(-shape, 20 + slope * YEAR, 2, random_state=seed))


@pytest.mark.parametrize("trend", TRENDS)
def test_changing_the_unit_changes_nothing_else(cfe, trend):
    def table(factor):
        growth = Growth(trend, 100 * factor, ((25, 70 * factor),))
        levels = fit(replace(cfe, peaks=cfe.peaks * factor), replace(GEV, growth=growth)).levels()
        return levels[["peak", "std_error"]].to_numpy() / factor

    assert table(1000) == pytest.approx(table(1), rel=1e-6)


@pytest.mark.parametrize(
    ("interval", "runs", "least"),
    [("delta", 300, 0.9), ("profile", 80, 0.88), ("bootstrap", 50, 0.84)],
)
def test_intervals_cover_at_about_their_rate(interval, runs, least):
    # `least` is 95% less three or more binomial standard errors for that many runs.
    truth = genextreme.ppf(0.9 ** (1 / 12), 0.1, 20 + 15, 2)
    settings = replace(ONE_SEASON, interval=interval)
    rows = [
        fit(simulated(seed), settings).levels((10,), years=(2024,)).iloc[0] for seed in range(runs)
    ]
    assert np.mean([row.lower < truth < row.upper for row in rows]) >= least
    spread = np.std([row.peak for row in rows])
    assert np.mean([row.upper - row.lower for row in rows]) == pytest.approx(
        3.92 * spread, rel=0.25
    )


def test_the_profile_interval_ends_where_scipys_likelihood_has_fallen_by_the_critical_amount():
    history = simulated(1)
    row = fit(history, replace(ONE_SEASON, interval="profile")).levels((10,), years=(2024,)).iloc[0]

    def misfit(free, level):
        slope, scale, c = free
        location = level - genextreme.ppf(0.9 ** (1 / 12), c, 0, scale) + slope * (YEAR - 15)
        return -genextreme.logpdf(history.peaks, c, location, scale).sum()

    best = fit_model(history, ONE_SEASON).negative_log_likelihood
    for end in (row.lower, row.upper):
        found = minimize(misfit, [1, 2.3, 0.05], (end,), "Nelder-Mead", options={"fatol": 1e-7})
        assert 2 * (found.fun - best) == pytest.approx(chi2.ppf(0.95, 1), abs=0.01)


def test_the_expected_overload_is_the_integral_of_the_chance_of_excess(cfe):
    forecast = fit(cfe, GEV)
    integral = quad(lambda limit: forecast.exceedance(limit)[0][-1], 42, 200, limit=200)[0]
    assert forecast.expected_overload(42)[-1] == pytest.approx(integral, rel=1e-3)


def test_gaps_keep_their_place_in_time():
    history = altered(simulated(2), slice(24, 84), np.nan)
    assert fit_model(history, ONE_SEASON).fits[0].estimates()["slope"] == pytest.approx(1, abs=0.2)


def test_an_unfinished_year_keeps_the_peak_it_already_had():
    history = altered(steady(), -8, 60.0).before(steady().end - 4)
    forecast = fit(history, Settings(years=3))
    assert list(forecast.years) == [2019, 2020, 2021, 2022]
    assert forecast.annual((90,))[0, 0] == 60
    each, by_then = forecast.exceedance(55)
    assert (each[0], by_then[-1]) == (1, 1)
    assert each[1] < 0.5


def test_a_planning_year_from_july_keeps_a_december_to_february_season_whole():
    years, grid = steady(3).by_year(7)
    assert list(years) == [2009, 2010, 2011, 2012]
    assert list(grid[1, 5:8]) == list(steady(3).peaks[11:14])
    assert list(steady(3).annual_peaks(7)[0]) == [2010, 2011]


def test_a_short_tail_and_a_long_horizon_are_warned_of():
    warnings = " ".join(fit(simulated(3, -0.75), replace(ONE_SEASON, years=30)).warnings)
    assert "standard errors no longer hold" in warnings
    assert "horizon of 30 years is longer" in warnings
    assert fit(simulated(3), ONE_SEASON).warnings == ()


@pytest.mark.parametrize("method", ["gev", "gev-drift"])
@pytest.mark.parametrize(
    ("history", "growth", "said"),
    [
        (steady(1), Growth(), "Too few months.*Add more history"),
        (history_of(np.full(60, 7.0)), Growth(), "constant.*Check"),
        (steady(), Growth("logistic", 10), r"ceiling of 10 is below.* in 20\d\d-\d\d. Raise"),
    ],
)
def test_unusable_data_is_refused_with_cause_and_remedy(method, history, growth, said):
    with pytest.raises(FitError, match=said):
        fit(history, Settings(method, growth=growth))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a=1-6,b=8-12", "Month 7 is in no season"),
        ("a=1-7,b=7-12", "Month 7 is in two"),
        ("a=0-12", "not a season"),
    ],
)
def test_a_bad_season_split_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        parse_seasons(text)


def test_the_suggested_split_finds_a_southern_summer():
    peaks = np.tile([30, 30, 20, 20, 20, 20, 20, 20, 20, 20, 20, 30], 5) * (1 + np.arange(60) / 500)
    (high, _), first_month = propose_seasons([history_of(peaks)])
    assert (high.months, first_month) == ((12, 1, 2), 7)


def test_information_criteria_follow_from_the_published_likelihoods(cfe):
    table = compare_trends(cfe, GEV).set_index("trend")
    twice = 2 * (115.1667 + 101.9418)
    assert table.aic["linear"] == pytest.approx(twice + 2 * 8, abs=1e-3)
    assert table.bic["linear"] == pytest.approx(twice + np.log(96) * 8, abs=1e-3)
    assert np.isnan(table.aic["logistic"])
    assert "ceiling" in table.note["logistic"]


def test_likelihood_ratio_tests_find_what_was_planted():
    assert list(nested_tests(simulated(4, 0.4, 0), ONE_SEASON).p_value < 0.05) == [True, False]
    tests = nested_tests(simulated(4, 0.0, 1), ONE_SEASON)
    assert list(tests.p_value < 0.05) == [False, True]
    assert tests.p_value[0] == pytest.approx(chi2.sf(tests.deviance[0], 1))


def test_residual_checks_pass_true_models_at_their_stated_rate():
    verdicts = [diagnose(fit_model(simulated(seed), GEV)).verdicts for seed in range(40)]
    assert 0.88 <= np.mean([verdict.passed for each in verdicts for verdict in each.values()]) < 1


def test_residual_checks_fail_the_faults_they_are_for():
    def failed(history):
        verdicts = diagnose(fit_model(history, ONE_SEASON)).verdicts
        return {name for name, verdict in verdicts.items() if not verdict.passed}

    two_humps = history_of(simulated(5).peaks + 14 * (np.arange(120) % 12 < 6))
    assert failed(two_humps) >= {"pp", "density", "autocorrelation"}
    assert "qq" in failed(altered(simulated(5), 60, 120))
