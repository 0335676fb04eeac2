import pickle
from dataclasses import replace

import numpy as np
import pytest

from forecasting import Settings
from forecasting.drivers.choices import write_future, write_names
from forecasting.drivers.model import fit_drivers
from forecasting.evaluation.backtest import backtest
from forecasting.messages import FitError, Message
from forecasting.methods.drivers import choices_of
from tests.drivers.planted import PENINSULAR, START, forecast_of, planted

FORMS = ["linear", "log-log", "error-correction"]


def test_the_interval_with_known_drivers_matches_statsmodels():
    """Equal only where the errors show no correlation, which is so for this seed."""
    from statsmodels.api import OLS, add_constant

    history = planted(48, future=12, seed=0)
    matrix = add_constant(np.column_stack([history.drivers["heat"], history.drivers["people"]]))
    expected = OLS(history.peaks, matrix[:48]).fit().get_prediction(matrix[48:])
    forecast = forecast_of(history, 1, columns="heat,people", selection="all", calendar="none")
    assert fit_drivers(history, choices_of(forecast.settings)).fit.memory == 0
    assert forecast.monthly((90, 10)) == pytest.approx(expected.conf_int(True, 0.2), abs=0.12)


def test_the_annual_interval_keeps_its_promise_with_projected_drivers():
    """Of 60 planted futures, 48 should fall in the 80% interval; 42 to 54 is the 95% range."""
    inside = 0
    for seed in range(60):
        whole = planted(84, seed=seed)
        low, high = forecast_of(whole.before(START + 72), 1).annual((90, 10))[0]
        inside += low < whole.peaks[72:].max() < high
    assert 42 <= inside <= 54


@pytest.mark.parametrize("form", FORMS)
def test_scenarios_are_in_order_and_units_do_not_matter(form):
    history = planted(60)
    low, base, high = (
        forecast_of(history, form=form, scenario=name).annual((50, 10))
        for name in ("low", "base", "high")
    )
    assert (low < base).all()
    assert (base < high).all()
    drivers = {**history.drivers, "people": 1e12 * history.drivers["people"]}
    rescaled = replace(history, peaks=1000 * history.peaks, drivers=drivers)
    assert forecast_of(rescaled, form=form).annual((50, 10)) == pytest.approx(1000 * base, rel=1e-3)


@pytest.mark.parametrize("form", FORMS)
def test_gaps_a_part_year_and_a_driver_that_ends_early(form):
    whole = planted(72, noise=0.5)
    peaks = np.where(np.isin(np.arange(65), [7, 30, 31]), np.nan, whole.peaks[:65])
    drivers = {"heat": whole.drivers["heat"], "people": whole.drivers["people"][:60]}
    forecast = forecast_of(replace(whole, peaks=peaks, drivers=drivers), 1, form=form)
    assert forecast.monthly()[:7, 0] == pytest.approx(whole.peaks[65:], rel=0.025)


def test_a_backtest_sees_later_drivers_only_when_asked():
    history, settings, folds = planted(60), Settings("drivers"), [START + 48]
    hotter = history.drivers["heat"] + 5 * (np.arange(60) >= 48)
    changed = replace(history, drivers={**history.drivers, "heat": hotter})

    def shift(seen):
        before, after = (
            backtest(version, settings, folds, 1, true_drivers=seen).months["forecast"].to_numpy()
            for version in (history, changed)
        )
        return after - before

    assert (shift(False) == 0).all()
    assert shift(True) == pytest.approx(2 * 5, rel=0.05)


def test_names_may_hold_anything():
    history, names = planted(60), ['T, "max" <b>{x}', "a=b/c"]
    renamed = replace(history, drivers=dict(zip(names, history.drivers.values(), strict=False)))
    odd = forecast_of(
        renamed, columns=write_names(names), future=write_future({names[0]: "typical"})
    )
    assert (odd.annual((50,)) == forecast_of(history, columns="heat,people").annual((50,))).all()


def test_useless_columns_are_left_out_and_named():
    history = planted(60)
    drivers = {"flat": np.ones(60), "short": history.drivers["heat"][:10]}
    warnings = forecast_of(replace(history, drivers=drivers)).warnings
    assert (
        "These drivers are constant or too often blank, and were left out: flat, short."
    ) in warnings
    assert any(warning.startswith("No driver improves") for warning in warnings)


@pytest.mark.parametrize(
    ("drivers", "options", "reason"),
    [
        (lambda h: {}, {}, "no driver columns"),
        (lambda h: h.drivers, {"columns": "rain"}, "no driver column 'rain'"),
        (lambda h: h.drivers, {"future": "rain=2"}, "no driver column 'rain'"),
        (lambda h: {"kw": 1000 * h.peaks}, {}, "fit is exact"),
        (lambda h: dict.fromkeys("ab", h.drivers["heat"]), {"selection": "all"}, "exactly: a, b"),
        (lambda h: {"a": h.drivers["heat"][:8]}, {"selection": "all"}, "Too few months"),
    ],
)
def test_refusals_give_the_reason(drivers, options, reason):
    history = planted(60)
    with pytest.raises(FitError, match=reason):
        forecast_of(replace(history, drivers=drivers(history)), **options)


def test_evidence_stays_translatable_between_processes():
    evidence = pickle.loads(pickle.dumps(forecast_of(PENINSULAR, 1).evidence))
    assert {type(heading) for item in evidence for heading in item.table.columns} == {Message}


def test_a_scenario_other_than_the_base_is_named_wherever_the_forecast_goes():
    assert "Scenario of the drivers: High." in forecast_of(planted(60), scenario="high").warnings
