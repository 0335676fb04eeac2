"""Ramírez Jiménez (2008), Table 4.1.

He gives R² as 0.91. The other figures were recomputed from the table with statsmodels 0.15.
"""

import numpy as np
import pytest

from forecasting.drivers.choices import Choices
from forecasting.drivers.model import fit_drivers
from tests.drivers.planted import PENINSULAR, forecast_of


@pytest.mark.parametrize(
    ("zeros", "rows", "r2"), [("missing", 56, 0.9157), ("auto", 56, 0.9157), ("values", 59, 0.8596)]
)
def test_all_nine_drivers(zeros, rows, r2):
    model = fit_drivers(PENINSULAR, Choices(selection="all", calendar="none", zeros=zeros))
    assert model.fit.used.sum() == rows
    assert model.fit.result.rsquared == pytest.approx(r2, abs=5e-5)


def test_highest_months_of_2005_and_2006():
    slopes = fit_drivers(PENINSULAR, Choices(selection="all")).fit.slopes
    future = np.column_stack(list(PENINSULAR.drivers.values()))[60:]
    whole = (future > 0).all(axis=1)
    expected = slopes[0] + future @ slopes[1:]
    assert np.where(whole, expected, 0).reshape(2, 12).max(axis=1).round().tolist() == [1232, 1284]
    medians = forecast_of(PENINSULAR, 2, selection="all").monthly()[:, 0]
    # The first months also carry part of the last error. 4 MW is four simulation errors.
    assert medians[whole][3:] == pytest.approx(expected[whole][3:], abs=4)


@pytest.mark.parametrize("selection", ["all", "stepwise"])
def test_the_populations_are_called_collinear_and_the_zeros_missing(selection):
    warnings = forecast_of(PENINSULAR, selection=selection).warnings
    named = {w.split()[0]: w.values["names"].split(", ") for w in warnings if "names" in w.values}
    populations = [name for name in PENINSULAR.drivers if name.startswith("population")]
    assert named["These"] == populations
    assert named["Zeros"] == [name for name in PENINSULAR.drivers if name not in populations]


def test_selection_keeps_one_population():
    model = fit_drivers(PENINSULAR, Choices())
    assert sum(name.startswith("population") for name in model.effects) == 1
