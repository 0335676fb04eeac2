"""The range of POE levels that holds only the swing from year to year."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import FitError, Forecast, InputError, PeakHistory, Settings, fit
from forecasting.distributions import MonthlyPaths
from forecasting.planning import LoadChange, Rating, Study, assess, published_table

MONTHS = np.arange(12)
SHAPE = 0.2 * np.cos(2 * np.pi * (MONTHS - 6) / 12)


def swings(random, years):
    """Synthetic: each year is off by 5% and each month by a further 3% [log]."""
    return 0.05 * random.normal(size=(years, 1)) + SHAPE + 0.03 * random.normal(size=(years, 12))


def history(seed=0, years=25):
    random = np.random.default_rng(seed)
    logs = 0.01 * np.arange(years)[:, None] + swings(random, years)
    return PeakHistory("Synthetic", 12 * 2000, 40 * np.exp(logs).ravel(), "MW")


def spread(levels):
    return np.log(levels[:, 2] / levels[:, 0])


def test_the_swing_that_was_simulated_is_recovered_in_every_year():
    """The expected spreads are those of 200,000 years drawn from the same process.

    One history of 25 years fixes its swing only to about 15%, so many are averaged.
    """
    truth = swings(np.random.default_rng(99), 200_000)
    annual, july = (
        np.diff(np.quantile(x, [0.1, 0.9]))[0] for x in (truth.max(axis=1), truth[:, 6])
    )
    forecasts = [fit(history(seed)) for seed in range(48)]
    found = np.mean([spread(f.annual((90, 50, 10), poe_range="swing")) for f in forecasts], axis=0)
    assert found == pytest.approx(annual, rel=0.15)
    assert found[-1] == pytest.approx(found[0], rel=0.03)
    months = [spread(f.monthly((90, 50, 10), "swing"))[-6] for f in forecasts[:6]]
    assert np.mean(months) == pytest.approx(july, rel=0.15)
    assert spread(forecasts[0].annual((90, 50, 10)))[-1] > 2 * annual


@pytest.mark.parametrize("method", ["gev-drift", "gev", "regression", "last-year"])
@pytest.mark.parametrize("basis", ["annual", "season", "month"])
def test_both_ranges_share_their_poe50_and_the_swing_lies_within_the_whole(method, basis):
    peaks = history(years=12).before(12 * 2011 + 4)
    forecast = fit(peaks, Settings(method=method, years=4, first_month=10))
    whole, swing = (forecast.levels((90, 50, 10), basis, poe_range=r) for r in ("all", "swing"))
    assert set(swing["poe_range"]) == {"swing"}
    assert (swing["lower"] <= swing["peak"]).all()
    assert (swing["peak"] <= swing["upper"]).all()
    whole, swing = (table["peak"].to_numpy().reshape(-1, 3) for table in (whole, swing))
    assert swing[:, 1] == pytest.approx(whole[:, 1])
    assert (spread(swing) <= spread(whole) + 1e-9).all()
    assert spread(swing)[-1] > 0.05


@pytest.mark.parametrize("probability", [1.0, 0.6])
def test_a_known_load_moves_the_levels_and_adds_no_swing(probability):
    study = Study((history(),), settings=Settings(years=6))
    block = LoadChange("Plant", 30, 2027, probability=probability)
    studies = study, study.assuming("Synthetic", changes=(block,))
    before, after = (
        each.case("Synthetic").forecast().annual((50, 10), poe_range="swing")[-1]
        for each in studies
    )
    assert after[0] > before[0] + 20
    assert after[1] - after[0] == pytest.approx(before[1] - before[0], rel=1e-3)


def test_the_choice_moves_poe10_and_leaves_risk_and_the_decision_alone():
    study = Study((history(),), settings=Settings(years=10))
    study = study.assuming("Synthetic", ratings=(Rating(75, 64),))
    studies = study, replace(study, poe_range="swing")
    whole, swing = (assess(each.case("Synthetic")) for each in studies)
    assert whole.decision.columns() == pytest.approx(swing.decision.columns(), nan_ok=True)
    assert whole.table().drop(columns="poe10").equals(swing.table().drop(columns="poe10"))
    assert (swing.table()["poe10"] < whole.table()["poe10"]).all()
    whole, swing = (published_table(each).table for each in studies)
    moved = ["poe10", "load_at_risk", "poe_range"]
    assert whole.drop(columns=moved).equals(swing.drop(columns=moved))
    assert (swing["poe10"] < whole["poe10"]).all()


def test_a_range_that_cannot_be_had_is_refused():
    bare = Forecast(history(), Settings(years=1), MonthlyPaths(np.ones((1, 12, 9))))
    with pytest.raises(FitError, match="Use the default method"):
        bare.annual((10,), poe_range="swing")
    with pytest.raises(InputError, match="swing"):
        Study((history(),), poe_range="weather")
