import numpy as np
import pytest
from sklearn.metrics import mean_pinball_loss

from forecasting.methods import combination, fit
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.synthetic import synthetic_peaks
from forecasting.settings import Settings

HISTORY = PeakHistory("A", 12, 50 * synthetic_peaks("fast", 4, np.random.default_rng(4)))
BY_TITLE = {method.title: method for method in combination.CANDIDATES}


@pytest.fixture(scope="module")
def pooled():
    return fit(HISTORY, Settings("combination", years=2))


def test_weights_come_from_forecasts_of_the_last_quarter(pooled):
    titles, losses, weights = pooled.evidence[0].table.to_numpy().T
    levels = BY_TITLE[titles[0]].fit(HISTORY.before(48), Settings(years=1)).monthly([90, 50, 10])
    each = [
        mean_pinball_loss(HISTORY.peaks[36:], column, alpha=alpha)
        for column, alpha in zip(levels.T, [0.1, 0.5, 0.9], strict=True)
    ]
    assert losses[0] == pytest.approx(100 * np.mean(each) / HISTORY.peaks.mean())
    assert list(losses) == sorted(losses)
    assert list(weights) == pytest.approx([*(1 / losses[:3] / sum(1 / losses[:3])), 0, 0, 0])


def test_the_risk_is_the_weighted_mean_of_the_members_risks(pooled):
    capacity = pooled.annual([50])[-1, 0]
    expected = sum(
        weight * BY_TITLE[title].fit(HISTORY, Settings(years=2)).exceedance(capacity)[1]
        for title, _, weight in pooled.evidence[0].table.to_numpy()[:3]
    )
    assert pooled.exceedance(capacity)[1] == pytest.approx(expected, abs=0.025)  # 3 standard errors


def test_a_member_that_the_latest_month_rules_out_gets_no_weight():
    history = PeakHistory("A", 12, np.append(HISTORY.peaks[:-1], 0))
    settings = Settings("combination", years=1, options=(("combination.members", "6"),))
    weights = fit(history, settings).evidence[0].table.set_index("Method")["Weight"]
    assert weights["Classical decomposition"] == 0
    assert weights.sum() == pytest.approx(1)
