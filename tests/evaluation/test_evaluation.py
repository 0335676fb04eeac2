from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import mean_pinball_loss

from forecasting import FitError, Growth, Settings, fit, month_number
from forecasting.evaluation.backtest import POE, Backtest, backtest, origins
from forecasting.evaluation.comparison import (
    Trial,
    comparison_verdict,
    pooled,
    score_table,
    try_method,
)
from forecasting.evaluation.reliability import independent_cases, reliability, trust_verdict
from forecasting.evaluation.scores import score
from tests.series import START, altered, steady


def outcomes(actual, level=100.0, origin=0):
    """Years whose POE levels stand at `level` plus 50 less the POE."""
    years = pd.DataFrame({"year": range(len(actual)), "actual": actual, "last": 100.0})
    months = pd.DataFrame(
        {"origin": origin, "month": [0, 1], "actual": [10, 20], "forecast": [11, 16.0]}
    ).assign(naive=[8, 12], scale=2)
    return Backtest(months, years.assign(**{f"poe{poe}": level + 50 - poe for poe in POE}))


def test_scores_worked_by_hand_and_by_scikit_learn():
    actual = [90.0, 150, 104]
    scores = score(outcomes(actual))
    assert [scores[name] for name in ("mape", "mad", "mse", "mase", "skill")] == pytest.approx(
        [15, 2.5, 8.5, 1.25, 50]
    )
    losses = [mean_pinball_loss(actual, [150 - p] * 3, alpha=1 - p / 100) for p in (90, 50, 10)]
    assert scores["pinball"] == pytest.approx(np.mean(losses))
    assert scores["above_poe10"] == pytest.approx(100 / 3)


def test_origins_start_planning_years_with_three_years_behind_them():
    assert origins(steady(6)) == tuple(month_number(year, 1) for year in (2013, 2014, 2015))
    assert origins(steady(6), 7, 2) == (month_number(2014, 7), month_number(2015, 7))
    assert origins(steady().before(START + 40)) == (START + 32,)
    with pytest.raises(FitError, match="Too few months"):
        backtest(steady(2), Settings())


def test_a_fold_is_the_forecast_made_from_the_earlier_data_alone():
    history, origin = steady(), month_number(2016, 1)
    result = backtest(history, Settings(), [origin], 3)
    then = fit(history.before(origin), Settings(years=3))
    assert list(result.years.poe10) == list(then.annual((10,))[:, 0])
    assert list(result.months.forecast) == list(then.monthly()[:, 0])
    assert list(result.years.actual) == list(history.peaks[72:108].reshape(3, 12).max(axis=1))
    assert list(result.months.naive) == list(history.peaks[60:72]) * 3


def test_a_part_year_is_never_scored_as_a_year_and_a_gap_before_the_origin_shifts_nothing():
    history = altered(steady(), [*range(58, 72), 90], np.nan)
    result = backtest(history, Settings(), [month_number(2016, 1)], 3)
    assert list(result.years.year) == [2016, 2018]
    assert list(result.years.ahead) == [1, 3]
    assert len(result.months) == 35
    assert score(result)["mape"] < 8


# Of 20 years, 18, 15, 10, 5, 2 and 0 pass the six levels, which stand at 60 to 148.
CALIBRATED = np.repeat([50.0, 70, 90, 110, 130, 145], [2, 3, 5, 5, 3, 2])


def test_reliability_counts_cases_against_the_binomial_range():
    row = reliability(outcomes([145.0] * 8 + [100.0] * 12).years).set_index("poe").loc[10]
    # Binomial(20, 0.1): the 2.5% and 97.5% points are 0 and 5.
    assert list(row) == [40, 8, 20, 0, 25]


@pytest.mark.parametrize(
    ("actual", "said"),
    [
        (CALIBRATED, "held at POE10 and POE50"),
        (CALIBRATED + 40, "understated the risk"),
        ([50.0] * 50, "overstated the risk"),
        (CALIBRATED - 60, "ran high at POE50, but not at POE10"),  # 0 of 20 is no surprise at 10%
        ([40.0, 40, 40, 160] * 10, "too sure"),
        ([101.0] * 50, "wider range"),
        ([110.0] * 42 + [90.0] * 4 + [145.0] * 4, "ran low at POE50, but not at POE10"),
        ([90.0, 110, 130], "too little past"),
    ],
)
def test_the_headline_judges_the_levels_of_the_criterion(actual, said):
    assert said in trust_verdict(outcomes(actual).years)[0]


# Of 100 years, 80, 75, 50, 25, 10 and 2 exceed the six levels. Only the first should be 90.
LOW_FLOOR = np.repeat([50.0, 70, 90, 110, 130, 145, 150], [20, 5, 25, 25, 15, 8, 2])


def test_a_stray_poe90_is_told_of_but_is_no_overstated_risk():
    headline, *details = trust_verdict(outcomes(LOW_FLOOR).years)
    assert headline == "Past forecasts held at POE10 and POE50."
    assert "POE10 in 10 of 100" in details[0]
    assert "fell below POE90 in 20% of past forecasts, against the 10% expected" in details[-1]


def test_another_criterion_is_judged_at_its_own_levels_or_those_beside_them():
    years = outcomes(LOW_FLOOR).years
    assert "ran high at POE90, but not at POE2" in trust_verdict(years, (2, 90))[0]
    headline, stand_ins, *_ = trust_verdict(years, (5, 50))
    assert "held at POE2, POE10 and POE50" in headline
    assert "The criterion uses POE5," in stand_ins


def fleet_of(peaks):
    return pd.concat(outcomes(own).years.assign(substation=at) for at, own in enumerate(peaks))


def test_substations_that_share_their_years_count_for_no_more_than_one():
    random = np.random.default_rng(0)
    shuffled = random.permutation(CALIBRATED)
    assert independent_cases(fleet_of([shuffled] * 30).reset_index()) == 20
    # 600 cases, whose count is estimated from 20 yearly means, to within a factor of two.
    apart = fleet_of([random.permutation(CALIBRATED) for _ in range(30)]).reset_index()
    assert 300 < independent_cases(apart) <= 600
    biased = fleet_of([random.normal(level, 1, 10) for level in np.tile(CALIBRATED, 2)])
    assert independent_cases(biased.reset_index()) in (39, 40)  # one for each substation


def test_pooled_methods_face_the_same_substations():
    tested, failed = outcomes([100.0] * 4), None
    results = {
        "A": (tested, tested, failed),
        "B": (tested, failed, failed),
        "C": (tested, tested, tested),
    }
    names = "gev", "arima", "neural"
    trials = {site: list(map(Trial, names, own)) for site, own in results.items()}
    first, second, third = pooled(trials)
    assert set(first.result.years.substation) == set(second.result.years.substation) == {"A", "C"}
    assert third.result is None


def test_a_winner_whose_poe10_failed_is_said_to_have():
    actual = [150.0] * 4 + [100.0] * 3
    said = comparison_verdict([Trial("arima", outcomes(actual)), Trial("gev", outcomes(actual, 9))])
    assert "the POE10 of Seasonal ARIMA was exceeded 57% of the time" in said[-1]


def test_a_trend_that_multiplies_the_load_gets_a_warning():
    def warned(trend):
        history = replace(steady(), peaks=steady().peaks * 1.09 ** (np.arange(120) / 12))
        forecast = fit(history, Settings("gev", growth=Growth(trend)))
        return any("times today's" in text for text in forecast.warnings)

    assert warned("exponential")
    assert not warned("none")


def test_a_winner_is_named_only_when_the_folds_can_tell():
    def verdict(count):
        actual = np.linspace(95, 105, count)
        trials = [Trial("gev", outcomes(actual, 160), 0.1), Trial("arima", outcomes(actual), 9.0)]
        return " ".join(comparison_verdict(trials))

    assert verdict(6).startswith("Seasonal ARIMA did best")  # despite its worse in-sample fit
    assert verdict(2).startswith("No method was clearly the best")


def test_a_method_that_fails_gets_a_row_with_the_reason():
    trials = [
        try_method(steady(), Settings("gev", growth=Growth("logistic"))),
        try_method(steady(), Settings()),
    ]
    assert list(score_table(trials).folds) == [0, 4]
    assert "Give the ceiling" in trials[0].notes[0]
