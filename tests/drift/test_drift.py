from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import genextreme
from statsmodels.tsa.statespace.mlemodel import MLEModel

from forecasting import Growth, GrowthRate, Settings, fit, parse_seasons
from forecasting.distributions.base import upper_quantiles
from forecasting.drift.diagnostics import diagnose_drift
from forecasting.drift.hypotheses import COURSE, OWN
from forecasting.drift.model import fit_drift
from forecasting.drift.priors import PRIORS
from tests.series import altered, history_of, steady


def levels(history, poe=(90, 50, 10), **settings):
    return fit(history, Settings(**settings)).annual(poe)


@pytest.mark.parametrize("order", ["random", "sorted", "ties", "in step with the thinning"])
def test_path_quantiles_are_exact_whatever_the_order(order):
    samples = np.random.default_rng(0).normal(size=(20, 31 * 300))
    if order == "sorted":
        samples.sort()
    elif order == "ties":
        samples = samples.round()
    elif order != "random":
        samples[:, ::31] += 5
    chances = np.array([1 - 1e-9, 0.99, 0.5, 0.1, 0.001, 1e-9])
    expected = np.quantile(samples, 1 - chances, axis=1, method="hazen").T
    assert upper_quantiles(samples, chances) == pytest.approx(expected)


def test_with_ordinary_years_only_the_filter_matches_statsmodels():
    rare = ["calm_jumps", "restless_jumps", "connecting_jumps", "outlier_share", "rebuilt_share"]
    priors = replace(PRIORS, **dict.fromkeys(rare, 0))
    model = fit_drift(altered(steady(), slice(36, 48), np.nan), Settings(), priors=priors)
    posterior, phi = model.posterior, priors.own_damping
    point = np.argmax(posterior.weight[:, 0] * (COURSE == OWN))
    shift, year = posterior.shift[point] ** 2, posterior.year_effect[point] ** 2
    first, *later = model.parts.yearly - priors.own_growth * np.arange(10)
    theirs = MLEModel(np.array([np.nan, *later]), k_states=2)
    theirs["design"], theirs["obs_cov"] = [[1, 0]], [[year]]
    theirs["transition"], theirs["selection"] = [[1, phi], [0, phi]], [[1, 1], [0, 1]]
    theirs["state_cov"] = np.diag([shift, priors.own_noise**2])
    theirs.initialize_known([first, 0], np.diag([year, priors.own_spread**2]))
    result = theirs.ssm.filter()
    level, growth, *covariance = (part[point, 0] for part in posterior.state)
    assert (level - 9 * priors.own_growth, growth) == pytest.approx(result.filtered_state[:, -1])
    assert covariance == pytest.approx(result.filtered_state_cov[:, :, -1][np.triu_indices(2)])


def test_neither_name_nor_size_matters():
    other = history_of(steady().peaks * 1000, "Other")
    assert levels(other) == pytest.approx(1000 * levels(steady()), rel=1e-5)


def test_a_shorter_horizon_gives_the_same_early_years():
    assert levels(steady(), years=5) == pytest.approx(levels(steady(), years=30)[:5])


def test_probabilities_hold_to_the_whole_percent_shown_whatever_the_seed(cfe):
    chances = np.array([fit(cfe, Settings(seed=seed)).exceedance(47.5) for seed in range(8)])
    assert chances.std(axis=0, ddof=1).max() < 0.005
    assert np.abs(chances - chances.mean(axis=0))[:, chances.mean(axis=0) < 0.15].max() < 0.005


def test_one_years_excess_makes_the_next_more_likely(cfe):
    each, by_then = fit(cfe).exceedance(47.5)
    assert (by_then >= np.maximum.accumulate(each)).all()
    assert by_then[-1] < 1 - np.prod(1 - each) - 0.1


def test_levels_and_probabilities_agree(cfe):
    forecast = fit(cfe)
    assert forecast.exceedance(forecast.annual((10,)))[0] == pytest.approx(0.1, abs=1e-3)


def test_the_annual_peak_is_above_the_seasons_and_a_season_above_its_months(cfe):
    forecast = fit(cfe)
    year, season, month = (forecast.levels((10,), basis) for basis in ("annual", "season", "month"))
    assert (season.peak > month.peak).all()
    assert (year.peak.to_numpy() >= season.groupby("year").peak.max().to_numpy()).all()
    assert ((year.lower < year.peak) & (year.peak < year.upper)).all()


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.15])
def test_each_season_has_its_own_fitted_tail(shape):
    scales = np.where(np.isin(np.arange(720) % 12, range(3, 9)), 0.05, 0.01)
    histories = [
        history_of(20 * np.exp(genextreme.rvs(-shape, 0, scales, random_state=seed)))
        for seed in range(10)
    ]
    hot, mild = zip(*(fit_drift(history, Settings()).tails for history in histories), strict=True)
    assert np.mean([tail.scale for tail in hot]) == pytest.approx(0.05, rel=0.1)
    assert np.mean([tail.shape for tail in hot]) == pytest.approx(shape, abs=0.1)
    assert np.mean([tail.scale for tail in mild]) < 0.025
    assert len(fit_drift(histories[0], Settings(seasons=parse_seasons("all=1-12"))).tails) == 1


def test_a_stated_rate_and_its_range_set_the_paths():
    rate = GrowthRate(4, 0, 7)
    low, middle, high = levels(steady(), years=30, growth=Growth(rate=rate)).T
    assert (middle[-1] / middle[0]) ** (1 / 29) == pytest.approx(1.04, abs=0.001)
    # The rate's spread and the other noise are independent, so their squares about add.
    certain = levels(steady(), years=30, growth=Growth(rate=GrowthRate(4, 4, 4)))[-1]
    for end, stated, noise in ((low, 1.00, certain[0]), (high, 1.07, certain[2])):
        expected = np.hypot(30 * np.log(stated / 1.04), np.log(noise / certain[1]))
        assert abs(np.log(end[-1] / middle[-1])) / 30 == pytest.approx(expected / 30, abs=0.003)


def test_the_users_curve_is_the_central_path(cfe):
    def middle(*growth):
        return levels(cfe, (50,), growth=Growth(*growth))[:, 0]

    assert middle("none") == pytest.approx(middle("none")[0], rel=0.02)
    line = middle("linear")
    assert line == pytest.approx(np.linspace(line[0], line[-1], 20), rel=0.015)
    assert middle("willis", None, ((20, 50), (28, 60)))[[11, 19]] == pytest.approx(
        [50, 60], rel=0.02
    )
    assert 90 < middle("logistic", 100)[-1] < 100


@pytest.mark.parametrize("trend", ["auto", "logistic", "exponential"])
def test_a_ceiling_holds_all_but_the_weather(cfe, trend):
    capped = fit(cfe, Settings(years=30, growth=Growth(trend, 50))).levels((50, 10)).tail(2)
    assert capped.peak.iloc[0] < 50 * 1.01
    assert capped.upper.iloc[1] < 50 * 1.2
    assert levels(cfe, (10,), years=30)[-1, 0] > 100


def test_three_years_give_wider_bands_and_say_so():
    long = steady(12)
    short = history_of(long.peaks[-36:])

    def width(history):
        low, _, high = levels(history, years=5)[-1]
        return high / low - 1

    assert width(short) > 1.2 * width(long)
    assert any("under five years" in warning for warning in fit(short).warnings)


def test_gaps_and_a_part_year_barely_move_the_forecast():
    history = steady(12)
    holes = altered(history, [5, 6, 7, *range(48, 60), 100], np.nan).before(history.end - 3)
    assert levels(holes, years=5)[-1] == pytest.approx(levels(history, years=5)[-1], rel=0.03)


def test_one_spike_or_outage_does_not_carry_the_middle_away():
    usual = levels(steady(), (50,), years=5)
    for value in (0.5, 0.0, 60.0):
        assert levels(altered(steady(), 66, value), (50,), years=5) == pytest.approx(
            usual, rel=0.04
        )


def test_the_residual_checks_pass_the_models_own_kind_of_peaks_and_catch_switching():
    peaks = 20 * np.exp(genextreme.rvs(0.1, 0, 0.04, 144, random_state=3))
    sound = diagnose_drift(fit_drift(history_of(peaks), Settings())).verdicts
    assert all(verdict.passed for verdict in sound.values())
    peaks[[30, 77, 101]] *= 1.6
    assert not diagnose_drift(fit_drift(history_of(peaks), Settings())).verdicts["qq"].passed
