"""Only the surprise is priced. Expected values are worked by hand, on steady loads."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting.money.amounts import money
from forecasting.money.energy.peaks import WEIGHTS
from forecasting.money.energy.surprise import narrowed, with_steady_tail
from forecasting.planning import Economics, energy_table
from peakplan.wording.language import local, speaking
from tests.money.test_appraisal import PRICES, THIRD, appraise, known, lost, near, study_of

SHARES = np.array([0.12, 0.72, 0.16])  # of the paths that are low, central and high
LEVELS = np.array([[20, 20, 20], [18, 20, 22], [21, 22, 23], [10, 30, 50], [10, 40, 90]])
# A project can serve from the second year, whose peak is within 10% of its median.
PRICED = np.array([[20, 20, 20], [18, 20, 22], [21, 22, 23], [27, 30, 33], [36, 40, 44]])


def appraised(economics):
    paths = np.repeat(LEVELS, (1000 * SHARES).round().astype(int), axis=1)
    study = study_of(THIRD, economics=economics)
    return appraise(study, "North", lambda case: known(case, {"North": paths}))


def test_later_years_keep_their_median_and_are_never_widened():
    assert narrowed(LEVELS.astype(float), LEVELS[:, 1], 1) == pytest.approx(PRICED)


def test_an_exponential_tail_is_kept_and_a_few_wild_paths_are_brought_back_to_it():
    peaks = 30 - 2 * np.log(1 - (np.cumsum(WEIGHTS) - WEIGHTS / 2))  # its quantile function
    assert with_steady_tail(peaks) == pytest.approx(peaks)
    assert with_steady_tail(np.r_[peaks[:-2], 90, 200]) == pytest.approx(peaks)


@pytest.mark.parametrize(("full", "levels"), [(False, PRICED), (True, LEVELS)])
def test_overload_is_priced_on_the_narrowed_peaks_and_risk_on_all_of_them(full, levels):
    appraisal = appraised(Economics(overload_cost=1000, full_spread=full))
    assert appraisal.nothing.residual_risk.cost == near(1000 * np.maximum(levels - 40, 0) @ SHARES)
    assert appraisal.site.result.normal.each_year[3] == pytest.approx(0.16)


def test_options_and_the_energy_table_price_the_same_lost_load():
    appraisal, full = appraised(PRICES), appraised(replace(PRICES, full_spread=True))
    table = energy_table(appraisal.site.result)
    assert list(table.unserved_cost) == near(list(appraisal.nothing.residual_risk.cost))
    assert table.unserved_energy[3] == pytest.approx(lost(PRICED[3]) @ SHARES, rel=0.01)
    whole = energy_table(full.site.result)
    assert whole.unserved_energy[3] > 10 * table.unserved_energy[3]
    assert list(whole.hours_above_normal) == list(table.hours_above_normal)


@pytest.mark.parametrize(
    ("amount", "english", "spanish"),
    [
        (5_718_204, "5.72 M AUD", "5,72 M AUD"),
        (-85_887, "-85,900 AUD", "-85\u00a0900 AUD"),
        (999_700, "1 M AUD", "1 M AUD"),
        (1_234_567_890, "1,230 M AUD", "1\u00a0230 M AUD"),
        (-0.2, "0 AUD", "0 AUD"),
    ],
)
def test_money_has_three_figures(amount, english, spanish):
    assert money(amount, "AUD") == english
    with speaking("es"):
        assert local(money(amount, "AUD")) == spanish
