from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import signal, stats

from forecasting import PeakHistory
from forecasting.drivers.choices import Choices
from forecasting.drivers.cointegration import error_correction
from forecasting.drivers.least_squares import least_squares
from forecasting.drivers.model import fit_drivers
from tests.drivers.planted import PENINSULAR, START, forecast_of, planted

AS_GIVEN = Choices(selection="all", calendar="none")


def test_one_driver_matches_scipy():
    history = planted()
    fit = fit_drivers(history, replace(AS_GIVEN, columns=("heat",))).fit
    line = stats.linregress(history.drivers["heat"], history.peaks)
    assert fit.slopes == pytest.approx([line.intercept, line.slope])
    assert fit.std_errors == pytest.approx([line.intercept_stderr, line.stderr])


def test_inflation_matches_statsmodels():
    from statsmodels.stats.outliers_influence import variance_inflation_factor

    model = fit_drivers(PENINSULAR, AS_GIVEN)
    matrix = model.fit.matrix[model.fit.used]
    expected = [variance_inflation_factor(matrix, at) for at in range(1, 10)]
    assert list(model.inflation.values()) == pytest.approx(expected, rel=1e-5)


def test_selection_finds_the_planted_drivers():
    model = fit_drivers(planted(), Choices())
    assert [term.name for term in model.terms] == ["heat", "people"]
    assert model.effects == pytest.approx({"heat": 2, "people": 0.05}, rel=0.04)


def test_a_trend_stands_in_for_growth_that_no_driver_explains():
    assert fit_drivers(planted(), Choices(columns=("heat",))).has_trend
    warnings = forecast_of(planted(), columns="heat", calendar="none").warnings
    assert any("have a trend" in warning for warning in warnings)


def test_elasticities_of_a_planted_power_law():
    history = planted()
    noise = np.random.default_rng(2).lognormal(0, 0.002, 120)
    peaks = history.drivers["heat"] ** 0.4 * history.drivers["people"] ** 0.9 * noise
    for form, error in (("log-log", 0.005), ("linear", 0.02)):
        choices = replace(AS_GIVEN, columns=("heat", "people"), form=form)
        found = fit_drivers(replace(history, peaks=peaks), choices).elasticities
        assert found == pytest.approx({"heat": 0.4, "people": 0.9}, abs=error)


def corrected(months, pull=-0.3):
    """Long-run elasticity 0.8 and short-run 0.2, to a GDP that is a random walk."""
    rng = np.random.default_rng(4)
    x, y = 5 + np.cumsum(rng.normal(0.002, 0.02, months)), [4.0]
    for before, now in pairwise(x):
        gap = y[-1] - 0.8 * before
        y.append(y[-1] + pull * gap + 0.2 * (now - before) + rng.normal(0, 0.005))
    return PeakHistory("E", START, np.exp(y), drivers={"gdp": np.exp(x)})


@pytest.mark.parametrize("pull", [-0.3, 0])
def test_cointegration_matches_statsmodels(pull):
    from statsmodels.tsa.stattools import coint

    history = corrected(150, pull)
    found = fit_drivers(history, replace(AS_GIVEN, form="log-log")).cointegration
    expected = coint(np.log(history.peaks), np.log(history.drivers["gdp"]), maxlag=1, autolag=None)
    assert tuple(found) == pytest.approx(tuple(expected)[:2])
    assert (found.p_value < 0.05) == (pull < 0)


def test_error_correction_recovers_what_was_planted():
    model = fit_drivers(corrected(600), replace(AS_GIVEN, form="error-correction"))
    assert model.effects["gdp"] == pytest.approx(0.8, abs=0.02)
    assert error_correction(model.fit).slopes == pytest.approx([-0.3, 0.2], abs=0.04)


def test_error_correction_forecast_follows_the_planted_recursion():
    history = corrected(600)
    gdp = history.drivers["gdp"]
    jumped = replace(history, drivers={"gdp": np.append(gdp, [1.2 * gdp[-1]] * 12)})
    medians = forecast_of(jumped, 1, form="error-correction", calendar="none").monthly()[:, 0]
    last, before, jump = np.log([history.peaks[-1], gdp[-1], 1.2])
    first, target = last - 0.3 * (last - 0.8 * before) + 0.2 * jump, 0.8 * (before + jump)
    expected = target + (first - target) * 0.7 ** np.arange(12)
    assert np.log(medians) == pytest.approx(expected, abs=0.015)


def test_the_errors_memory_is_estimated_without_the_residuals_bias():
    """Plain residual correlation averages about 0.5 for these series, whose true value is 0.6."""
    rng = np.random.default_rng(0)
    matrix = np.column_stack([np.ones(48), np.arange(48)])
    errors = signal.lfilter([1], [1, -0.6], rng.normal(size=(300, 98)))[:, 50:]
    memories = [least_squares(series, matrix).memory for series in errors]
    assert np.median(memories) == pytest.approx(0.6, abs=0.04)
