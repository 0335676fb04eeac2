"""One verdict, and the views that must agree with it. Expected values are from the forecast's own
quantiles, which the verdict does not use to find its year.
"""

from dataclasses import replace

import numpy as np
import pytest

from forecasting.planning import (
    Criterion,
    Rating,
    Study,
    Verdict,
    assess,
    plan_fleet,
    return_levels,
)
from tests.series import altered, steady

LEVELS = Study((steady(),)).case("North").forecast().annual((50, 10))
POE50, POE10 = LEVELS.T
FIRST = 2020


def rated(rating, history=None):
    return Study((history or steady(),)).assuming("North", ratings=(rating,))


def between(levels, at):
    return float(levels[at - 1 : at + 1].mean())


@pytest.mark.parametrize(
    ("rating", "decides", "levels", "at"),
    [
        (Rating(between(POE10, 8)), "normal", POE10, 8),
        (Rating(between(POE10, 12), between(POE50, 5)), "firm", POE50, 5),
        (Rating(between(POE10, 1)), "normal", POE10, 1),
    ],
)
def test_the_verdict_the_fleets_row_and_the_return_levels_agree(rating, decides, levels, at):
    study = replace(rated(rating), criterion=Criterion(tolerance=0))
    verdict, row = Verdict.of(assess(study.case("North"))), plan_fleet(study).ranking.iloc[0]
    size = rating.size(decides)
    assert (verdict.year, verdict.rating, verdict.size) == (FIRST + at, decides, size)
    assert verdict.shortfall == pytest.approx(levels[at] - size)
    assert ("Order now" if at < 3 else f"Order by {FIRST + at - 3}") in verdict.headline()
    assert (row.first_year_at_risk, row.decided_by, row.order_now) == (FIRST + at, decides, at < 3)
    assert row.peak_loading == pytest.approx(steady().peaks[-12:].max() / size)
    plot = return_levels(study.case("North"))
    (crossing,) = (found for found in plot.crossings if found.rating == decides)
    assert (plot.year, crossing.period) == (verdict.year, pytest.approx(1 / verdict.risk))
    assert plot.level(crossing.period) == pytest.approx(size, rel=0.005)
    assert plot.level(10) == pytest.approx(POE10[at])


def test_a_lone_peak_over_the_rating_is_not_taken_for_a_forecast():
    history = steady().before(steady().end - 4)
    history = altered(history, -2, 1.3 * POE10[-1])
    verdict = Verdict.of(assess(rated(Rating(1.25 * POE10[-1]), history).case("North")))
    assert verdict.headline() == (
        "The peak exceeded the capacity in July 2019. Watch: the need rests on one recorded peak."
    )


def test_past_peaks_are_brought_to_the_chosen_year():
    plot = return_levels(rated(Rating(99)).case("North"), year=FIRST + 10)
    assert len(plot.observed) == 10
    assert np.median(plot.observed.peak) == pytest.approx(POE50[10], rel=0.02)
    assert list(plot.observed.sort_values("year").recorded) == list(steady().annual_peaks()[1])
