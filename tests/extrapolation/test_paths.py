import numpy as np
import pytest
from scipy import stats
from sklearn.neural_network import MLPRegressor

from forecasting.arima.likelihood import Model, estimate
from forecasting.arima.orders import Orders
from forecasting.arima.simulation import simulate
from forecasting.extrapolation.network import Network
from forecasting.extrapolation.paths import resample_errors, scale_draws


def test_scale_draws_turn_normal_errors_into_students_t():
    rng = np.random.default_rng(0)
    draws = rng.standard_normal(20_000) * scale_draws(5, 20_000, rng)
    assert stats.kstest(draws, stats.t(5).cdf).pvalue > 0.01


def test_resampled_errors_are_centred_and_keep_their_correlation():
    errors = np.append(3 + np.sin(np.arange(96) * np.pi / 24), np.nan)
    drawn = resample_errors(errors, 30, 4000, np.random.default_rng(0))
    assert drawn.shape == (30, 4000)
    assert drawn.mean() == pytest.approx(0, abs=0.03)
    assert np.corrcoef(drawn[:2])[0, 1] == pytest.approx(np.cos(np.pi / 24), abs=0.005)


def test_random_walk_paths_carry_the_uncertainty_of_the_drift():
    # After n steps with estimated drift, the h-step variance is s²(h + h²/n), times
    # (n - 1)/(n - 3) for the uncertainty in s.
    rng = np.random.default_rng(0)
    walk = np.cumsum(rng.normal(0.2, 1, 41))
    paths = simulate(estimate(Model(walk, np.arange(141.0)[:, None], Orders(d=1))), rng)
    ahead = np.array([1, 10, 100])
    expected = np.diff(walk).var(ddof=1) * (ahead + ahead**2 / 40) * 39 / 37
    assert paths[ahead - 1].var(axis=1) == pytest.approx(expected, rel=0.08)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("activation", ["tanh", "logistic", "relu"])
def test_network_paths_are_scikit_learns_predictions_fed_back(activation):
    inputs = np.random.default_rng(0).standard_normal((30, 3))
    theirs = MLPRegressor(hidden_layer_sizes=(4,), activation=activation, random_state=0)
    theirs.fit(inputs, inputs[:, 0])
    weights, biases = [w.T for w in theirs.coefs_], [b[:, None] for b in theirs.intercepts_]
    ours = Network(weights, biases, activation, (-99, 99), np.empty(0))
    expected, errors = list(inputs[0]), np.array([0.5, -1, 0.2, 0])
    for error in errors:
        expected.append(theirs.predict([expected[-3:]])[0] + error)
    assert ours.run(inputs[0], errors[:, None])[:, 0] == pytest.approx(expected[3:], abs=1e-5)
