import numpy as np
import pytest
from scipy.stats import genextreme

from forecasting.extremes import gev
from forecasting.extremes.fitting import fit_many, likelihood_of
from forecasting.extremes.maxima import Months, quantile
from forecasting.numerics.growth_curves import TRENDS, growth_curve

SHAPES = [-0.6, -0.2, -1e-9, 0.0, 1e-9, 0.2, 0.7]
T = np.repeat(np.arange(1.0, 11), 6)
CURVES = [name for name in TRENDS if name != "auto"]


def curve_named(name):
    return growth_curve(name, 100.0, ((25.0, 80.0),))


def test_a_positive_shape_is_a_heavy_tail():
    # 100 + 10 / 0.2 * ((-ln 0.99) ** -0.2 - 1)
    assert gev.level(0.01, 100, 10, 0.2) == pytest.approx(175.47, abs=0.005)


@pytest.mark.parametrize("shape", SHAPES)
def test_quantile_and_cdf_invert_each_other_and_match_scipy(shape):
    chances = np.random.default_rng(1).uniform(1e-6, 1 - 1e-6, 200)
    levels = gev.level(chances, 30, 2, shape)
    assert 1 - gev.cdf(levels, 30, 2, shape) == pytest.approx(chances, abs=1e-10)
    assert levels == pytest.approx(genextreme.isf(chances, -shape, 30, 2))


def test_the_cdf_is_0_or_1_outside_the_support():
    assert gev.cdf(100, 0, 1, -0.5) == 1
    assert gev.cdf(-100, 0, 1, 0.5) == 0


def test_the_annual_quantile_solves_the_product_of_monthly_cdfs():
    location, scale, shape = np.array([[30, 25.0], [2, 4], [-0.2, 0.1]])
    chances = np.array([0.9, 0.5, 0.01])
    levels = quantile(chances, Months(location, scale, shape, np.array([[4, 8]] * 3)))
    within = (genextreme.cdf(levels[:, None], -shape, location, scale) ** [4, 8]).prod(axis=1)
    assert 1 - within == pytest.approx(chances)


@pytest.mark.parametrize("trend", CURVES)
@pytest.mark.parametrize("shape", [-0.1, 0.0, 0.1])
def test_derivatives_match_finite_differences(trend, shape):
    values = 20 + 2 * T + np.random.default_rng(2).gumbel(size=(1, len(T)))
    values[0, 7] = np.nan
    problem, _ = likelihood_of(values, T, curve_named(trend))
    theta = fit_many(values, T, curve_named(trend)).theta + 0.0
    theta[0, -2:] = theta[0, -2] + 0.7, shape
    _, gradient, hessian = problem.evaluate(theta)
    for index, step in enumerate(1e-6 * np.eye(theta.shape[1])):
        up, down = problem.evaluate(theta + step), problem.evaluate(theta - step)
        assert gradient[0, index] == pytest.approx((up[0] - down[0])[0] / 2e-6, rel=1e-4, abs=1e-4)
        assert hessian[0, index] == pytest.approx((up[1] - down[1])[0] / 2e-6, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.25])
def test_known_parameters_are_recovered_and_intervals_cover(shape):
    t = np.repeat(np.arange(1.0, 21), 12)
    values = genextreme.rvs(-shape, 10 + 1.5 * t, 2, size=(600, len(t)), random_state=3)
    fits = fit_many(values, t, growth_curve("linear"))
    size = fits.size
    truth = np.column_stack([10 / size, 1.5 / size, np.log(2 / size), shape + 0 * size])
    scores = (fits.theta - truth) / np.sqrt(np.diagonal(fits.covariance, axis1=1, axis2=2))
    assert fits.converged.all()
    assert np.abs(scores.mean(axis=0)).max() < 0.35
    assert (np.abs(scores) < 1.96).mean(axis=0) == pytest.approx(0.95, abs=0.035)


def test_the_optimum_is_scipys_likelihood_and_no_worse_than_the_truth():
    values = genextreme.rvs(0.1, 10 + T, 2, size=(200, len(T)), random_state=4)
    fits = fit_many(values, T, growth_curve("linear"))
    theta, size = fits.theta, fits.size[:, None]
    location, scale = size * (theta[:, :1] + theta[:, 1:2] * T), size * np.exp(theta[:, 2:3])
    theirs = -genextreme.logpdf(values, -theta[:, 3:], location, scale).sum(axis=1)
    assert fits.negative_log_likelihood == pytest.approx(theirs)
    assert (theirs <= -genextreme.logpdf(values, 0.1, 10 + T, 2).sum(axis=1)).all()


def test_a_series_fits_the_same_alone_and_in_a_batch():
    values = genextreme.rvs(0.1, 10 + T, 2, size=(5, len(T)), random_state=5)
    together = fit_many(values, T, growth_curve("linear")).theta
    assert fit_many(values[3:4], T, growth_curve("linear")).theta[0] == pytest.approx(together[3])


# Each curve written out from its definition in docs/fixed-curve-model.md.
FORMS = {
    "exponential": (lambda t: 12 * np.exp(0.08 * t), {"initial": 12, "rate": 0.08}),
    "modified-exponential": (lambda t: 100 - 88 * np.exp(-0.05 * t), {"initial": 12, "rate": 0.05}),
    "logistic": (lambda t: 100 / (1 + 9 * np.exp(-0.2 * t)), {"b0": 9, "rate": 0.2}),
    "gompertz": (lambda t: 100 * np.exp(-2.5 * np.exp(-0.1 * t)), {"b0": 2.5, "rate": 0.1}),
    "brown": (lambda t: 100 * (1 - np.exp(-(((t + 4) / 16) ** 2))), {"t0": -4, "tau": 16}),
}


@pytest.mark.parametrize("trend", FORMS)
def test_each_curves_named_parameters_are_recovered(trend):
    form, truth = FORMS[trend]
    values = form(T) + 0.02 * np.random.default_rng(6).gumbel(size=(1, len(T)))
    fits = fit_many(values, T, curve_named(trend))
    named = curve_named(trend).named(fits.theta[0, :-2], fits.size[0])
    assert named == pytest.approx(truth, rel=0.005)


def test_williss_cubic_passes_through_its_points_and_then_levels_off():
    curve = growth_curve("willis", points=((20.0, 60.0), (25.0, 66.0)))
    beta, size = curve.least_squares(T, 20 + 2 * T)
    assert curve.at(np.array([20.0, 25, 40]), beta, size) == pytest.approx([60, 66, 66])
