"""The daily peak in weather beyond the record, on a synthetic load that gains 3% a degree."""

import numpy as np
import pandas as pd
import pytest

from forecasting.shortterm.daily import evaluate, forecast_days, read_days


@pytest.fixture(scope="module")
def tomorrow():
    random = np.random.default_rng(1)
    highs = np.r_[10, 30, random.uniform(10, 30, 138)]
    loads = 20 * np.exp(0.03 * highs + random.normal(0, 0.002, 140))
    dates = pd.date_range("2020-03-02", periods=140)
    days = read_days(pd.DataFrame({"load": loads, "tmax_C": highs}, dates))
    evaluation = evaluate(days)
    return lambda high: forecast_days(days, evaluation, days.coming(1).assign(temperature=high))


@pytest.mark.parametrize(("given", "counted"), [(25, 25), (38, 32), (2, 8)])
def test_a_degree_beyond_the_record_counts_as_a_quarter(tomorrow, given, counted):
    outlook = tomorrow(given)
    assert outlook.table["peak"].iloc[0] == pytest.approx(20 * np.exp(0.03 * counted), rel=0.01)
    assert any("10.0 to 30.0 °C" in text for text in outlook.warnings) == (given != counted)


def test_the_range_still_reaches_the_unlimited_line(tomorrow):
    assert tomorrow(38).table["upper"].iloc[0] == pytest.approx(20 * np.exp(0.03 * 38), rel=0.02)
