"""Each scenario is set against the run that a user would make directly."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import Growth, GrowthRate, Settings, fit
from forecasting.planning import Case
from tests.series import steady

HISTORY = steady()
CEILING = 1.3 * float(HISTORY.peaks.max())


def levels(growth, method="gev-drift"):
    case = Case(HISTORY, Settings(method, growth=growth))
    return [scenario.forecast().annual((50, 10)) for scenario in case.scenarios().values()]


def direct(growth):
    return fit(HISTORY, Settings(growth=growth)).annual((50, 10))


@pytest.mark.parametrize("ceiling", [None, CEILING])
def test_a_stated_range_gives_the_runs_at_its_ends(ceiling):
    low, _, high = levels(Growth(ceiling=ceiling, rate=GrowthRate(4, 2, 6)))
    assert np.array_equal(low, direct(Growth(ceiling=ceiling, rate=GrowthRate(2, 1, 3))))
    assert np.array_equal(high, direct(Growth(ceiling=ceiling, rate=GrowthRate(6, 5, 7))))
    assert low[-1, 0] > HISTORY.peaks.max()


def test_the_spread_enters_the_model_before_the_ceiling():
    low, _, high = levels(Growth(ceiling=CEILING))
    assert np.array_equal(low, direct(Growth(ceiling=CEILING, extra=-1)))
    assert np.array_equal(high, direct(Growth(ceiling=CEILING, extra=1)))


def test_the_fastest_rate_still_has_scenarios():
    assert len(levels(Growth(ceiling=CEILING, rate=GrowthRate(0, -50, 50)))) == 3


@pytest.mark.parametrize("method", ["gev", "trend-saturating"])
def test_no_scenario_passes_a_ceiling_that_its_base_respects(method):
    low, base, high = levels(Growth("logistic", CEILING), method)
    assert (base[:, 0] < CEILING).any()
    assert (high <= np.maximum(base, CEILING) * (1 + 1e-6)).all()
    assert low[0, 0] < base[0, 0] < high[0, 0]
    assert low[-1, 0] > low[0, 0]


@pytest.mark.parametrize("method", ["gev-drift", "gev", "last-year"])
def test_extra_growth_compounds_once_whichever_fit_is_handed_over(method):
    case = Case(HISTORY, Settings(method, years=5))
    fast = replace(case, extra_growth=2)
    truth = case.forecast().annual((50,))[-1, 0] * 1.02**5
    for fitted in (None, fit(HISTORY, case.settings), fit(HISTORY, fast.underlying_settings)):
        assert fast.forecast(fitted).annual((50,))[-1, 0] == pytest.approx(truth, rel=1e-4)
