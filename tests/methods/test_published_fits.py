"""In-sample fits to the ABC data, against Ariza Ramírez (2013)."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.scores import errors, score
from forecasting.methods import fit
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

PEAKS = pd.read_csv(Path(__file__).parents[2] / "data/abc_energy.csv")["energy_gwh"].to_numpy()
ABC = PeakHistory("ABC", 2008 * 12, PEAKS)


def fitted(method, **options):
    typed = tuple((f"{method}.{name}", str(value)) for name, value in options.items())
    return fit(ABC, Settings(method, years=1, options=typed))


def r_squared(forecast):
    return forecast.evidence[0].table.set_index("Term").loc["R²", "Estimate"]


@pytest.mark.parametrize(
    ("method", "options", "mape", "mad", "mse"),
    [
        ("trend-linear", {}, 1.70434, 1.04351, 1.57843),
        ("trend-polynomial", {}, 1.62155, 0.99246, 1.39725),
        ("trend-exponential", {}, 1.70246, 1.04258, 1.57710),
        ("average-moving", {"months": 2}, 1.69880, 1.03654, 1.76326),
        ("average-moving", {"months": 3}, 1.80540, 1.10069, 1.94246),
        ("decomposition", {}, 0.81885, 0.50033, 0.36262),
        ("smoothing-simple", {}, 1.51878, 0.92652, 1.37583),
    ],
)
def test_table_14(method, options, mape, mad, mse):
    found = errors(PEAKS, fitted(method, **options).fitted)
    assert found == pytest.approx({"mape": mape, "mad": mad, "mse": mse}, abs=1e-4)


@pytest.mark.parametrize(
    ("method", "published"), [("trend-linear", 0.1333), ("trend-logarithmic", 0.0272)]
)
def test_r_squared_of_the_trends(method, published):
    assert r_squared(fitted(method)) == pytest.approx(published, abs=5e-5)


def test_table_15_holt_winters():
    forecast = fitted("holt-winters-additive")
    found = errors(PEAKS, forecast.fitted)
    ours = [found["mape"], found["mad"], r_squared(forecast)]
    # The table is from SPSS, whose fit has errors about 1% larger.
    assert ours == pytest.approx([0.628, 0.383, 0.877], rel=0.015)
    # statsmodels on the unscaled data, with no limit on the slope's constant.
    assert ours[::2] == pytest.approx([0.621, 0.879], abs=5e-4)


def test_table_15_holt():
    found = errors(PEAKS, fitted("holt").fitted)
    assert [found["mape"], found["mad"]] == pytest.approx([1.527, 0.931], rel=0.015)


@pytest.mark.parametrize(("method", "mape"), [("last-year", 1.56), ("holt-winters-additive", 0.86)])
def test_the_last_eight_months_held_out(method, mape):
    """Worked out from the data with NumPy and with holtwinters.ExponentialSmoothing."""
    result = backtest(ABC, Settings(method), [ABC.start + 32])
    assert score(result)["mape"] == pytest.approx(mape, abs=0.005)


@pytest.mark.parametrize(
    ("method", "transform", "mape", "mad"),
    [
        ("smoothing-seasonal", "none", 0.636, 0.389),
        ("smoothing-seasonal", "sqrt", 0.637, 0.390),
        ("smoothing-seasonal", "log", 0.639, 0.390),
        ("holt-winters-additive", "sqrt", 0.629, 0.384),
        ("holt-winters-additive", "log", 0.630, 0.385),
        ("smoothing-simple", "sqrt", 1.514, 0.924),
        ("smoothing-simple", "log", 1.512, 0.922),
    ],
)
def test_table_15_transforms_and_seasonal_smoothing(method, transform, mape, mad):
    found = errors(PEAKS, fitted(method, transform=transform).fitted)
    assert [found["mape"], found["mad"]] == pytest.approx([mape, mad], rel=0.015)


def test_a_logarithm_carries_a_percentage_growth_on():
    """2% a month for 40 months is 12 more of them a year later, which no straight line gives."""
    peaks = 10 * 1.02 ** np.arange(40) * (1 + 1e-3 * np.random.default_rng(0).normal(size=40))
    settings = Settings("holt", 1, options=(("holt.transform", "log"),))
    assert fit(replace(ABC, peaks=peaks), settings).monthly()[11, 0] == pytest.approx(
        10 * 1.02**51, rel=0.01
    )
