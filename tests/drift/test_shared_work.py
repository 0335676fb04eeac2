"""Work that fits share is done once, and changes no result."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import PeakHistory, Settings, check, fit
from forecasting.drift import fleet, model
from forecasting.inputs.quality import anomalies
from forecasting.methods import gev_drift, prepare_fits
from forecasting.peaks.history import Periods
from forecasting.peaks.synthetic import synthetic_peaks

SETTINGS = Settings(years=3)


def history_of(seed, months=96):
    peaks = 20 * synthetic_peaks("steady", 8, np.random.default_rng(seed))
    return PeakHistory(f"Site {seed}", 12 * 2010, peaks[:months])


def calls_of(monkeypatch, module, name):
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(given) or function(*given))
    return calls


def test_fits_filtered_together_are_exactly_those_filtered_alone(monkeypatch):
    histories = [history_of(1), history_of(2, 41), history_of(3, 77)]
    annual = PeakHistory("Annual", 0, np.repeat([9.0, 10, 10.5, 12], 12), periods=Periods())
    lessons = fleet.learn(histories)
    fits = [(history, SETTINGS, lessons) for history in (*histories, annual)]
    fits += [(history_of(4), SETTINGS, None), (history_of(5), Settings(alone=True), lessons)]
    alone = [fit(*arguments).annual((50, 10)).tolist() for arguments in fits]
    filters = calls_of(monkeypatch, model, "filter_years")
    prepare_fits([*fits, (history_of(6, 10), SETTINGS, None)])  # the last is too short to fit
    assert [fit(*arguments).annual((50, 10)).tolist() for arguments in fits] == alone
    assert len(filters) == 1


def test_a_fit_with_other_lessons_does_not_take_the_prepared_result():
    history, lessons = history_of(1), fleet.learn([history_of(seed) for seed in range(4)])
    expected = fit(history, SETTINGS).annual((10,))
    prepare_fits([(history, SETTINGS, lessons)])
    assert np.array_equal(fit(history, SETTINGS).annual((10,)), expected)


def test_a_history_is_decomposed_once_and_searched_for_anomalies_once(monkeypatch):
    histories = [history_of(seed, 89) for seed in (101, 102, 103)]
    decompositions = calls_of(monkeypatch, fleet, "decompose")
    searches = calls_of(monkeypatch, anomalies, "_gross_excursions")
    lessons = fleet.learn(histories)
    for history in histories:
        fit(history, SETTINGS, lessons)
        check(history)
    assert len(decompositions) == len(searches) == 3


def test_the_estimates_are_tabulated_only_when_read(monkeypatch):
    tables = calls_of(monkeypatch, gev_drift, "estimates")
    (evidence,) = fit(history_of(1), SETTINGS).evidence
    assert not tables
    assert evidence.table is evidence.table is replace(evidence, bound=1).table
    assert len(tables) == 1


def test_unread_estimates_reach_another_process():
    (evidence,) = fit(history_of(1), SETTINGS).evidence
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(evidence)).table, evidence.table)
