import numpy as np
import pytest
from scipy import stats

from forecasting.distributions.families import FAMILIES
from forecasting.messages import FitError
from forecasting.methods import fit
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

TIME = np.arange(240)
SUMMER = np.isin(TIME % 12, range(3, 9))
PEAKS = 50 + 10 * SUMMER + np.random.default_rng(2).gumbel(0, 2, 240)


def forecast(peaks, **options):
    typed = tuple((f"distribution.{name}", value) for name, value in options.items())
    return fit(PeakHistory("A", 12, peaks), Settings("distribution", years=1, options=typed))


def test_the_annual_peak_is_that_of_the_simulated_distribution():
    # The highest of six independent Gumbel months is Gumbel, log(6) scales higher.
    expected = stats.gumbel_r(60 + 2 * np.log(6), 2).isf([0.5, 0.1])
    result = forecast(PEAKS, family="gumbel")
    assert result.annual([50, 10])[0] == pytest.approx(expected, abs=1.2)  # 2 standard errors
    assert not result.warnings


def test_growth_is_carried_on_unless_switched_off():
    growing = PEAKS + 0.1 * TIME
    added = forecast(growing).monthly() - forecast(PEAKS).monthly()
    assert added[:, 0] == pytest.approx(0.1 * np.arange(240, 252), abs=1e-3)
    means = forecast(growing, growth="none").evidence[0].table["Mean"]
    assert list(means) == pytest.approx([growing[SUMMER].mean(), growing[~SUMMER].mean()])


def test_a_wrong_family_is_rejected_with_a_warning():
    assert any("reject" in warning for warning in forecast(PEAKS, family="weibull").warnings)


@pytest.mark.parametrize("estimator", ["moments", "likelihood"])
@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_fits_each_month(family, estimator):
    result = forecast(PEAKS[:96], family=family, estimator=estimator, per="month", growth="none")
    means = PEAKS[:96].reshape(8, 12).mean(axis=0)
    assert result.evidence[0].table["Mean"].to_numpy() == pytest.approx(means, rel=0.02)
    low, high = result.monthly([90, 10]).T
    assert ((low < means) & (means < high)).all()


def test_three_years_are_too_few_for_a_fit_to_each_month():
    with pytest.raises(FitError, match="Month 1 has too few"):
        forecast(PEAKS[:36], per="month")
