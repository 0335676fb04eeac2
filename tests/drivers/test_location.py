"""A planted GEV: location 40 + t + 1.5 heat, scale 1 and shape 0.1, with heat varying by 2."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import genextreme

from forecasting import Growth, PeakHistory, Settings, fit
from forecasting.messages import FitError
from forecasting.methods.gev import fit_model
from forecasting.peaks.seasons import WHOLE_YEAR
from tests.drivers.planted import START, typical_heat

SETTINGS = Settings("gev", 1, (WHOLE_YEAR,), growth=Growth("linear", driver="heat"))


def simulated(years, rng):
    heat = typical_heat(years.shape[-1]) + rng.normal(0, 2, years.shape)
    return genextreme.rvs(-0.1, 40 + years + 1.5 * heat, random_state=rng), heat


@pytest.fixture(scope="module")
def history():
    peaks, heat = simulated(np.arange(480) // 12 + 1, np.random.default_rng(0))
    return PeakHistory("G", START, peaks, drivers={"heat": heat})


def test_the_planted_coefficient_is_recovered(history):
    row = fit_model(history, SETTINGS).table().set_index("parameter").loc["driver"]
    assert abs(row.estimate - 1.5) < 3 * row.std_error < 0.05


def test_the_annual_peak_includes_the_weathers_variation(history):
    truth = simulated(np.full((20000, 12), 41), np.random.default_rng(1))[0].max(axis=1)
    levels = fit(history, SETTINGS).annual((50, 10))[0]
    assert levels == pytest.approx(np.quantile(truth, [0.5, 0.9]), abs=0.8)


def test_given_future_values_move_the_location(history):
    given = replace(history, drivers={"heat": np.append(history.drivers["heat"], [40] * 12)})
    expected = genextreme.median(-0.1, 40 + 41 + 1.5 * 40)
    assert fit(given, SETTINGS).monthly()[:, 0] == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize(
    ("drivers", "reason"),
    [({"rain": np.arange(480)}, "no driver column 'heat'"), ({"heat": np.ones(480)}, "not vary")],
)
def test_an_unusable_driver_is_refused(history, drivers, reason):
    with pytest.raises(FitError, match=reason):
        fit(replace(history, drivers=drivers), SETTINGS)
