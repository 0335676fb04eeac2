"""González Andrade (2010), and values recomputed from its data with SciPy and R's evd::fgev."""

import numpy as np
import pandas as pd
import pytest

from forecasting import Growth, Settings, fit
from forecasting.methods.gev import fit_model
from tests.series import FIXTURES

LINEAR = Settings("gev", growth=Growth("linear"))
LOGISTIC = Settings("gev", growth=Growth("logistic", 100))
TABLE_4_3 = {
    "summer": ([3.163, 2.650, 1.863, -0.125], [0.746, 0.169, 0.221, 0.111], 101.9418),
    "winter": ([5.415, 1.632, 2.2116, 0.037], [0.827, 0.218, 0.346, 0.210], 115.1667),
}


def test_table_4_3(cfe):
    model = fit_model(cfe, LINEAR)
    for season in model.fits:
        estimates, errors, likelihood = TABLE_4_3[season.season.name]
        rows = model.table().query("season == @season.season.name")
        assert list(rows.parameter) == ["intercept", "slope", "scale", "shape"]
        assert list(rows.estimate) == pytest.approx(estimates, abs=0.002)
        assert list(rows.std_error) == pytest.approx(errors, abs=0.002)
        assert season.negative_log_likelihood == pytest.approx(likelihood, abs=1e-4)


def test_tables_4_6_and_4_7(cfe):
    published = pd.read_csv(FIXTURES / "cfe_linear_levels.csv")
    ours = fit(cfe, LINEAR).levels(published.poe.unique(), "month")
    both = published.merge(ours, on=["season", "year", "poe"], suffixes=("", "_ours"))
    assert len(both) == 120
    assert (both.monthly_level - both.peak).abs().max() <= 0.02
    assert (both.std_error - both.std_error_ours).abs().max() <= 0.02


@pytest.mark.parametrize(
    ("year", "one_month", "annual", "by_then", "poe50", "poe10"),
    [
        (9, 0.0000, 0.0002, 0.0002, 30.70, 33.27),
        (13, 0.0002, 0.0029, 0.0051, 41.18, 43.61),
        (14, 0.0049, 0.0324, 0.0374, 43.81, 46.24),
        (15, 0.0516, 0.2762, 0.3033, 46.46, 48.87),
        (16, 0.2802, 0.8623, 0.9041, 49.10, 51.51),
    ],
)
def test_a_year_has_twelve_chances(cfe, year, one_month, annual, by_then, poe50, poe10):
    forecast, row = fit(cfe, LINEAR), year - 9
    july_alone = np.where(forecast.horizon.months % 12 == 6, 47.5, np.inf)
    assert forecast.exceedance(july_alone)[0][row] == pytest.approx(one_month, abs=1e-4)
    assert [p[row] for p in forecast.exceedance(47.5)] == pytest.approx([annual, by_then], abs=1e-4)
    assert forecast.annual((50, 10))[row] == pytest.approx([poe50, poe10], abs=0.006)


def test_the_logistic_fit_reaches_the_maximum_that_the_thesis_missed(cfe):
    model = fit_model(cfe, LOGISTIC)
    summer = model.table().query("season == 'summer'")
    assert list(summer.parameter) == ["b0", "rate", "scale", "shape"]
    assert list(summer.estimate) == pytest.approx([15.307, 0.20205, 1.6498, 0.0929], rel=1e-3)
    assert list(summer.std_error) == pytest.approx([0.793, 0.00857, 0.225, 0.161], rel=4e-3)
    assert model.fits[0].negative_log_likelihood == pytest.approx(102.293, abs=1e-3)
    levels = fit(cfe, LOGISTIC).levels((50, 10, 1), "month", (9, 28)).query("season == 'summer'")
    assert list(levels.peak) == pytest.approx([29.32, 32.83, 38.17, 95.54, 99.06, 104.4], abs=0.01)
