import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import lilliefors

from forecasting.distributions.families import FAMILIES
from forecasting.distributions.goodness import goodness_of_fit

SAMPLE = np.random.default_rng(1).gamma(30, 2, 40)


@pytest.mark.parametrize("sample", [SAMPLE, np.array([5, 5.1, 5.2, 19])], ids=["usual", "spike"])
@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_maximum_likelihood_matches_scipy(family, sample):
    theirs = getattr(stats, family.scipy_name)
    expected = theirs(*theirs.fit(sample, **({"floc": 0} if family.positive else {})))
    assert family.fit(sample, "likelihood").cdf(sample) == pytest.approx(
        expected.cdf(sample), abs=1e-4
    )


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_moments_give_the_samples_mean_and_spread(family):
    fit = family.fit(SAMPLE, "moments")
    found = [fit.mean().item(), fit.std().item()]
    assert found == pytest.approx([SAMPLE.mean(), SAMPLE.std()], rel=1e-5)


def test_statistics_match_scipy_and_the_p_value_matches_lilliefors():
    def lilliefors_estimates(x):
        return {"loc": x.mean(-1, keepdims=True), "scale": x.std(-1, ddof=1, keepdims=True)}

    fit = stats.norm(**lilliefors_estimates(SAMPLE))
    family = FAMILIES["normal"]._replace(moments=lilliefors_estimates)
    found = goodness_of_fit(SAMPLE, family, "moments", np.random.default_rng(0))
    counts = np.histogram(fit.cdf(SAMPLE), np.linspace(0, 1, 9))[0]
    assert found.ks == pytest.approx(stats.kstest(SAMPLE, fit.cdf).statistic)
    assert found.chi_square == pytest.approx(stats.chisquare(counts).statistic)
    assert found.ks_p_value == pytest.approx(lilliefors(SAMPLE)[1], abs=0.06)  # 4 standard errors


def test_a_true_family_is_rejected_at_the_stated_rate():
    rng = np.random.default_rng(0)
    samples = rng.gumbel(50, 3, (200, 40))
    tests = np.array([goodness_of_fit(x, FAMILIES["gumbel"], "moments", rng) for x in samples])
    # 3 standard errors. Kolmogorov's own table would reject about 1 in 100 at this level.
    assert np.mean(tests[:, 1::2] <= 0.2, axis=0) == pytest.approx([0.2, 0.2], abs=0.085)
