"""Tests of the errors, signs, charts and lags. Expected values are derived here or planted."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from forecasting.drivers.choices import Choices
from forecasting.drivers.cointegration import error_correction
from forecasting.drivers.model import fit_drivers
from forecasting.evidence.diagnostics import error_tests
from tests.drivers.planted import PENINSULAR, forecast_of, planted


@pytest.mark.parametrize(
    ("kind", "said"), [("plain", "look normal"), ("skewed", "not normal"), ("fanning", "changes")]
)
def test_the_tests_of_the_errors(kind, said):
    rng, fitted = np.random.default_rng(2), np.linspace(10, 20, 300)
    errors = rng.exponential(size=300) - 1 if kind == "skewed" else rng.normal(size=300)
    errors *= fitted if kind == "fanning" else 1
    found = error_tests(errors, fitted)
    assert said in found.verdict
    normal = 300 / 6 * (stats.skew(errors) ** 2 + stats.kurtosis(errors) ** 2 / 4)
    even = 300 * np.corrcoef(errors**2, fitted)[0, 1] ** 2
    assert list(found.table["Statistic"]) == pytest.approx([normal, even])


@pytest.mark.parametrize(
    ("name", "sign", "warned"),
    [("tariff", 1, True), ("tarifa", -1, False), ("GDP", -1, True), ("gas price", 1, False)],
)
def test_an_elasticity_of_the_wrong_sign_gets_a_caution(name, sign, warned):
    history = planted()
    drivers = {"heat": history.drivers["heat"], name: 5000 + sign * history.drivers["people"]}
    warnings = forecast_of(replace(history, drivers=drivers), calendar="none").warnings
    assert any("opposite sign" in text for text in warnings) == warned


def test_each_driver_has_a_chart_of_its_own_values():
    history = planted()
    charts = [
        evidence.table for evidence in forecast_of(history).evidence if evidence.chart == "points"
    ]
    assert [table.columns[0] for table in charts] == list(history.drivers)
    assert list(charts[0]["heat"]) == list(history.drivers["heat"])


def test_planted_lags_are_found_and_carried_into_the_forecast():
    rng, months = np.random.default_rng(0), 1500
    x = np.cumsum(rng.normal(0, 0.02, months + 12))
    y, noise = x.copy(), np.r_[rng.normal(0, 0.002, months), np.zeros(12)]
    for t in range(2, months + 12):
        change = -0.3 * (y[t - 1] - x[t - 1]) + 0.2 * (x[t] - x[t - 1])
        y[t] = y[t - 1] + change + 0.4 * (y[t - 1] - y[t - 2]) + 0.3 * (x[t - 1] - x[t - 2])
        y[t] += noise[t]
    history = replace(planted(), peaks=50 * np.exp(y[:months]), drivers={"gdp": np.exp(x)})
    options = {"form": "error-correction", "calendar": "none"}
    long_run = fit_drivers(history, Choices(**options)).fit
    assert error_correction(long_run, 1, 1).slopes == pytest.approx([-0.3, 0.2, 0.4, 0.3], abs=0.02)

    def miss(lags):
        medians = forecast_of(history, 1, lags=lags, **options).monthly()[:, 0]
        return np.abs(np.log(medians / 50) - y[months:]).max()

    assert miss("1") < 0.003 < miss("0")


def test_the_peninsular_peaks_outgrew_their_drivers():
    """Why the default falls short in 2005 and 2006: 1175 and 1284 MW in the thesis's table 4.3."""
    years, peaks = PENINSULAR.annual_peaks()
    people = PENINSULAR.drivers["population_quintana_roo"].reshape(-1, 12).mean(axis=1)
    before = np.log(peaks[-1] / peaks[0]) / np.log(people[4] / people[0])
    after = np.log(1284 / peaks[-1]) / np.log(people[6] / people[4])
    assert (years[0], years[-1], round(before, 1), round(after, 1)) == (2000, 2004, 1.1, 1.9)
