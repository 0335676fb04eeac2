"""The quick routes to an ARMA process's covariances and likelihood, against the general ones."""

import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma_acovf

from forecasting.arima import arma
from forecasting.arima.likelihood import Model, Solution, restricted_log_likelihoods
from forecasting.arima.orders import Orders
from forecasting.preparation.baseline import trend_and_month_design

ORDERS = [
    Orders(),
    Orders(p=1),
    Orders(q=2, Q=1),
    Orders(2, 0, 1, 0, 1, 1),
    Orders(5, 0, 5, 2, 0, 2),
    Orders(P=1),
]


def lag_polynomial(monthly, seasonal):
    yearly = np.kron([1, *seasonal], np.eye(12)[0])[:-11]
    return np.convolve([1, *monthly], yearly)


@pytest.mark.parametrize("orders", ORDERS, ids=str)
@pytest.mark.parametrize("size", [5, 60])
def test_covariances_are_those_of_statsmodels(orders, size):
    partials = np.random.default_rng(1).uniform(-0.8, 0.8, sum(orders.terms))
    coefficients = arma.from_partials(partials, orders)
    ar, ma, seasonal_ar, seasonal_ma = np.split(coefficients, np.cumsum(orders.terms)[:-1])
    expected = arma_acovf(lag_polynomial(-ar, -seasonal_ar), lag_polynomial(ma, seasonal_ma), size)
    root = arma.covariance_root(coefficients, orders, size)
    assert (root @ root.T)[0] == pytest.approx(expected, rel=1e-9, abs=1e-12)
    assert np.diag(root @ root.T) == pytest.approx(expected[0], rel=1e-9)


def test_a_process_is_stationary_when_its_roots_are_inside_the_unit_circle():
    draws = np.random.default_rng(2).uniform(-1.2, 1.2, (200, 3))
    expected = [bool((np.abs(np.roots([1, *-ar])) < 1).all()) for ar in draws]
    assert [arma.is_stationary(ar, Orders(p=3)) for ar in draws] == expected
    assert set(expected) == {True, False}


def test_a_unit_root_has_no_covariance():
    with pytest.raises(np.linalg.LinAlgError):
        arma.covariance_root(np.array([1.0]), Orders(p=1), 12)


@pytest.mark.parametrize("orders", [Orders(p=1), Orders(p=1, D=1)], ids=str)
def test_prais_winsten_gives_the_likelihood_of_the_full_covariance_matrix(orders):
    values = np.random.default_rng(3).normal(size=60)
    values[[7, 30]] = np.nan
    design = trend_and_month_design(np.arange(72))
    model = Model(values, design[:, 1:2] if orders.D else design, orders)
    candidates = np.array([[-0.6], [0.0], [0.95]])
    expected = [Solution(model, row).restricted_log_likelihood for row in candidates]
    assert restricted_log_likelihoods(model, candidates) == pytest.approx(expected, rel=1e-11)
