from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import FitError, InputError, read_peaks
from forecasting.shortterm.daily import DayOptions, evaluate, forecast_days, read_days
from forecasting.shortterm.daily.screening import OUTLIER, STUCK, screened
from forecasting.shortterm.daily.synthetic import synthetic_readings
from forecasting.shortterm.daily.two_stage import EXTENDED, REGULAR, fit_two_stage
from forecasting.shortterm.daily.weather import fit_weather, regress

# Acevedo Rueda and Pimentel (2014), Tables I and II.
PUBLISHED = {
    REGULAR: [0.510222, 0.133415, -0.079039, 0.0092],
    EXTENDED: [0.316949, 0.076843, -0.136532, 0.016317],
}


def lara(noise=0.0, end="2012-12-31"):
    """Days made with the published equations. One day a month is hot enough to be 1 per unit."""
    random = np.random.default_rng(1)
    dates = pd.date_range("2010-01-01", end)
    frame = pd.DataFrame({"load": 1.0, "tmax_C": random.uniform(24, 33, len(dates))}, dates)
    days = read_days(frame, DayOptions(country="VE")).past
    weekday, extended = dates.dayofweek < 5, days["extended"].to_numpy()
    ordinary = days[weekday & ~extended & ~days["holiday"]]
    top = dates.isin(ordinary.groupby(ordinary.index.to_period("M")).head(1).index)
    c1, c2, _, c4 = PUBLISHED[REGULAR]
    frame.loc[top, "tmax_C"] = (1 - c1 - c2) / c4
    design = np.column_stack([np.ones(len(dates)), weekday, days["holiday"], frame["tmax_C"]])
    per_unit = np.where(extended, design @ PUBLISHED[EXTENDED], design @ PUBLISHED[REGULAR])
    per_unit += ~top * random.normal(0, noise, len(dates))
    frame["load"] = per_unit * 600 * 1.003 ** (12 * (dates.year - 2010) + dates.month).to_numpy()
    return read_days(frame, DayOptions(country="VE")), design, per_unit


@pytest.fixture(scope="module")
def short():
    days = read_days(synthetic_readings(140))
    return days, evaluate(days)


def test_the_published_coefficients_are_recovered_exactly_without_noise():
    table = fit_two_stage(screened(lara()[0].past)).coefficients()
    for weeks, published in PUBLISHED.items():
        assert table[table["weeks"] == weeks]["estimate"].tolist() == pytest.approx(published)


def test_with_noise_they_are_within_three_standard_errors_and_t_is_the_textbook_one():
    days, design, per_unit = lara(noise=0.015)
    table = fit_two_stage(screened(days.past)).coefficients()
    for weeks, chosen in {REGULAR: ~days.past["extended"], EXTENDED: days.past["extended"]}.items():
        rows, x, y = table[table["weeks"] == weeks], design[chosen], per_unit[chosen]
        assert (abs(rows["estimate"] - PUBLISHED[weeks]) < 3 * rows["std_error"]).all()
        slopes, squares = np.linalg.lstsq(x, y)[:2]
        errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * squares / (len(y) - 4))
        assert rows["t"].tolist() == pytest.approx(slopes / errors)


def test_the_monthly_peak_is_smoothed_and_raised_once_it_has_been_passed():
    days = lara(end="2012-11-14")[0]
    november = 600 * 1.003**35  # the simulated growth, carried on
    model = fit_two_stage(days.past)
    assert model.bases.tolist() == pytest.approx([november, november * 1.003], rel=1e-3)
    past = days.past.copy()
    past.loc["2012-11-13", "peak"] = 720
    raised = fit_two_stage(past)
    assert raised.bases.tolist() == [720, model.bases.iloc[1]]
    thursday = days.table.iloc[days.end :][:1].assign(temperature=30.0)
    assert raised.predict(thursday) == pytest.approx(720 * (0.510222 + 0.133415 + 0.0092 * 30))


@pytest.mark.parametrize(
    ("name", "target", "last_week"), [("victoria", 4.7, 8.7), ("gefcom2014e", 3.3, 4.8)]
)
def test_the_default_meets_its_targets_on_real_loads(shared, name, target, last_week):
    """The targets, and the benchmark that confirms the protocol, come with the data."""
    (readings,) = read_peaks(shared / "loads" / f"daily_{name}.csv").detail.values()
    scores = evaluate(read_days(readings)).scores()
    assert scores["days"] == 364
    assert scores["mape_last_week"] == pytest.approx(last_week, abs=0.05)
    assert scores["mape"] <= target
    # Two standard errors of a share of 0.8 among 52 weeks are 11 points.
    assert scores["in_band"] == pytest.approx(80, abs=11)


@pytest.mark.parametrize("method", ["weather", "two-stage"])
def test_held_out_forecasts_and_bands_do_not_look_ahead(method):
    readings = synthetic_readings(126)
    before = evaluate(read_days(readings), method).held_out
    origin = before["week"].unique()[-2]
    readings.loc[origin:, "load"] *= 1.5
    readings.loc[origin + pd.Timedelta(days=7) :, "tmax_C"] += 5
    after = evaluate(read_days(readings), method).held_out
    columns = ["peak", "lower", "upper"]
    same, changed = before["week"] <= origin, before["week"] > origin
    assert before[before["week"] == origin]["upper"].notna().all()
    pd.testing.assert_frame_equal(before[same][columns], after[same][columns])
    assert (after[changed]["peak"] != before[changed]["peak"]).all()


def test_the_default_learns_that_both_heat_and_cold_raise_the_load():
    """The simulation adds 2.2% a degree above 24 °C and 1.4% a degree below 17 °C."""
    days = read_days(synthetic_readings())
    past = screened(days.past)
    for date, degrees, rise in [("2025-07-16", 34, 0.22), ("2026-01-14", 10, 0.098)]:
        model, day = fit_weather(past[past.index < date]), past.loc[date:date]
        extreme, mild = (model.predict(day.assign(temperature=t))[0] for t in (degrees, 20))
        assert np.log(extreme / mild) == pytest.approx(rise, abs=0.03)


def test_the_standard_errors_agree_with_statsmodels_newey_west():
    from statsmodels.stats.sandwich_covariance import S_hac_simple

    fit = regress(screened(read_days(synthetic_readings(500)).past))
    scores = fit.matrix * (fit.weights * np.nan_to_num(fit.residuals))[:, None]
    expected = np.sqrt(np.diag(fit.inverse @ S_hac_simple(scores, 14) @ fit.inverse))
    assert fit.std_errors() == pytest.approx(expected)


def test_planted_faults_are_listed_and_a_lasting_transfer_is_not():
    readings = synthetic_readings(400)  # a spike on day 100, a zero on 200, a blank on 240
    readings.iloc[51:55, 0] = readings.iloc[50, 0]
    readings.iloc[60, 1] = 0
    readings.iloc[20, 0] *= 1000
    readings.iloc[300:, 0] *= 1.5
    faults = screened(read_days(readings).past)["fault"].reset_index(drop=True).dropna()
    assert faults.to_dict() == {
        20: OUTLIER,
        **dict.fromkeys(range(51, 55), STUCK),
        60: "No usable temperature",
        100: OUTLIER,
        200: "Zero or negative",
        240: "No reading",
    }


@pytest.mark.parametrize("error", [0, 3])
def test_the_risk_at_the_ends_of_the_range_is_ten_and_ninety_percent(short, error):
    plain = forecast_days(*short, temperature_error=error).table.iloc[2]
    for column, chance in {"lower": 0.9, "peak": 0.5, "upper": 0.1}.items():
        rated = forecast_days(*short, rating=plain[column], temperature_error=error)
        assert rated.table["p_exceed"].iloc[2] == pytest.approx(chance)


def test_the_safest_days_are_the_cool_sunday_and_monday(short):
    outlook = forecast_days(*short, rating=23)
    assert str(outlook.safest.name.date()) == "2026-06-14"
    assert str(outlook.safest_working.name.date()) == "2026-06-15"


def test_unknown_temperatures_widen_the_range_and_are_reported(short):
    days, evaluation = short
    blank = forecast_days(days, evaluation, days.coming(3).assign(temperature=np.nan))
    exact = forecast_days(days, evaluation, blank.table[["temperature", "holiday"]])
    widths = [(outlook.table["upper"] / outlook.table["lower"]) for outlook in (blank, exact)]
    assert (widths[0] > widths[1]).all()
    assert "3 days have no temperature" in blank.warnings[0]


def test_fahrenheit_and_kilowatts_give_the_same_risk(short):
    readings = synthetic_readings(140).rename(columns={"tmax_C": "tmax_F"})
    days = read_days(readings.assign(load=1000 * readings.load, tmax_F=1.8 * readings.tmax_F + 32))
    other = forecast_days(days, evaluate(days), rating=24000, temperature_error=3.6)
    expected = forecast_days(*short, rating=24, temperature_error=2)
    assert other.table["p_exceed"].tolist() == pytest.approx(expected.table["p_exceed"], abs=1e-3)


def test_a_recent_transfer_is_reported():
    readings = synthetic_readings(140)
    readings.iloc[133:, 0] *= 1.25
    days = read_days(readings)
    assert any("load was moved" in text for text in forecast_days(days, evaluate(days)).warnings)


def test_a_transfer_does_not_fade_from_the_forecast():
    """The forecast should rise by the planted 30%, within the simulation's daily noise of 2.5%."""
    days = read_days(synthetic_readings(900))
    past, coming = screened(days.past), days.table.iloc[days.end :][:7]
    moved = past.assign(peak=past["peak"] * np.where(np.arange(900) >= 890, 1.3, 1))
    ratio = fit_weather(moved).predict(coming) / fit_weather(past).predict(coming)
    assert ratio.mean() == pytest.approx(1.3, rel=0.025)


def test_bad_settings_and_short_records_are_refused(short):
    days, evaluation = short
    with pytest.raises(InputError, match="95 °C is not an air temperature"):
        forecast_days(days, evaluation, days.coming().assign(temperature=95))
    with pytest.raises(InputError, match="above zero"):
        forecast_days(days, evaluation, rating=0)
    with pytest.raises(InputError, match="measures energy"):
        forecast_days(replace(days, unit="MWh"), evaluation, rating=20)
    with pytest.raises(InputError, match="from the day after"):
        forecast_days(days, evaluation, days.coming()[1:])
    for count in (50, 85):
        readings = synthetic_readings(400)[-count - 10 :]
        with pytest.raises(FitError, match=f"temperature: {count}. Give at least 91"):
            evaluate(read_days(readings))
    with pytest.raises(FitError, match="in a row"):
        evaluate(read_days(synthetic_readings()[::7]))
    with pytest.raises(FitError, match="same peak"):
        evaluate(read_days(synthetic_readings(140).assign(load=5.0)))
