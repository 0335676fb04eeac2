from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

from forecasting.messages import FitError
from forecasting.methods import arima
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

DATA = Path(__file__).parents[2] / "data"
ABC = PeakHistory("ABC", 2008 * 12, pd.read_csv(DATA / "abc_energy.csv")["energy_gwh"])
CFE = PeakHistory("CFE", 12, pd.read_csv(DATA / "cfe_substation.csv")["peak_mw"])


def fit(history, orders="auto", years=2):
    return arima.METHOD.fit(history, Settings(years=years, options=(("arima.orders", orders),)))


def table(forecast, title):
    return next(item.table for item in forecast.evidence if item.title == title)


def test_abc_model_matches_the_reference_and_r():
    # Ariza Ramírez's model, whose AR is 0.61 by exact likelihood. The digits are from R:
    # arima(y, c(1,0,0), c(0,1,1), xreg = 1:40, method = "ML")
    forecast = fit(ABC, "(1,0,0)(0,1,1)12")
    terms = table(forecast, "Coefficients")
    assert list(terms["Term"]) == ["AR 1", "Seasonal MA 1", "Growth per year"]
    assert list(terms["Estimate"]) == pytest.approx([0.6105, -0.4323, 12 * 0.03901], abs=1e-3)
    assert list(terms["Standard error"]) == pytest.approx([0.1585, 0.5298, 12 * 0.02022], rel=0.02)
    model = table(forecast, "Model").iloc[0]
    assert model["AIC"] == pytest.approx(67.05, abs=0.01)
    assert model["BIC"] == pytest.approx(67.05 + 4 * (np.log(28) - 2), abs=0.01)


def test_airline_forecast_is_rs_widened_a_little_by_uncertain_parameters():
    # R: predict(arima(y, c(0,1,1), c(0,1,1), method = "ML"), 24), at months 1, 12 and 24.
    mean, std_error = np.array([17.3118, 19.2695, 20.1991]), np.array([2.0126, 4.7493, 7.7315])
    median, one_above = fit(CFE, "0,1,1,0,1,1").monthly([50, 15.866])[[0, 11, 23]].T
    assert (np.abs(median - mean) < 0.1 * std_error).all()
    assert (one_above - median) / std_error == pytest.approx(1.05, abs=0.1)


def test_gaps_give_the_estimates_of_a_kalman_filter_that_skips_them():
    peaks = CFE.peaks.copy()
    peaks[[20, 41, 42, 43, 94]] = np.nan
    forecast = fit(PeakHistory("CFE", 12, peaks), "0,1,1,0,1,1")
    kalman = SARIMAX(peaks, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)).fit(disp=False)
    estimates = table(forecast, "Coefficients")["Estimate"].to_numpy()
    assert estimates == pytest.approx(kalman.params[:2], abs=2e-3)
    assert forecast.monthly()[:12, 0] == pytest.approx(kalman.forecast(12), abs=0.4)
    assert any("5 of 96 months are missing" in warning for warning in forecast.warnings)


def test_fitted_values_of_a_seasonal_random_walk_are_last_year_plus_mean_growth():
    fitted = fit(CFE, "0,0,0,0,1,0").fitted
    growth = np.mean(CFE.peaks[12:] - CFE.peaks[:-12])
    assert np.isnan(fitted[:12]).all()
    assert fitted[12:] == pytest.approx(CFE.peaks[:-12] + growth)


def test_white_noise_model_reports_the_mean_and_warns_that_it_has_no_season():
    forecast = fit(ABC, "0,0,0")
    assert table(forecast, "Coefficients")["Estimate"][0] == pytest.approx(ABC.peaks.mean())
    assert any("season fades" in warning for warning in forecast.warnings)


def test_automatic_orders_for_abc_are_the_thesis_choice():
    assert table(fit(ABC), "Model")["Orders"][0] == "(1,0,0)(0,1,1)"


def test_orders_too_high_for_the_history_are_refused():
    with pytest.raises(FitError, match="Too few months"):
        fit(ABC.before(ABC.start + 26), "5,1,5,1,1,1")
