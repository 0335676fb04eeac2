import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import mean_pinball_loss

from forecasting import FitError, Growth, Settings, fit, month_number
from forecasting.evaluation.backtest import POE, Backtest, backtest, origins
from forecasting.evaluation.comparison import Trial, comparison_verdict, score_table, try_method
from forecasting.evaluation.scores import reliability, score, trust_verdict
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


def test_reliability_counts_cases_and_the_verdict_follows_it():
    often = outcomes([145.0] * 8 + [100.0] * 12).years
    row = reliability(often).set_index("poe").loc[10]
    # Binomial(20, 0.1): 5% and 95% points are 0 and 4.
    assert list(row[["exceeded", "cases", "observed", "chance_low", "chance_high"]]) == [
        8,
        20,
        40,
        0,
        20,
    ]
    assert "understated" in trust_verdict(often)[1]
    assert "within what chance" in trust_verdict(outcomes([145.0] * 2 + [100.0] * 18).years)[1]
    assert "cannot confirm" in trust_verdict(outcomes([100.0] * 3).years)[1]


def test_a_winner_is_named_only_when_the_folds_can_tell():
    def verdict(count):
        actual = np.linspace(95, 105, count)
        trials = [Trial("gev", outcomes(actual, 160), 0.1), Trial("arima", outcomes(actual), 9.0)]
        return " ".join(comparison_verdict(trials))

    assert verdict(6).startswith("Seasonal ARIMA did best")  # despite its worse in-sample fit
    assert verdict(2).startswith("Too few folds")


def test_a_method_that_fails_gets_a_row_with_the_reason():
    trials = [
        try_method(steady(), Settings("gev", growth=Growth("logistic"))),
        try_method(steady(), Settings()),
    ]
    assert list(score_table(trials).folds) == [0, 4]
    assert "Give the ceiling" in trials[0].notes[0]
