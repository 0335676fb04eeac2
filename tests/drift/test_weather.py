"""A response to synthetic weather is planted, and must be recovered."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import Settings, fit
from forecasting.drift.distribution import DriftingPeaks
from forecasting.drift.explanation import weather_account
from forecasting.drift.fleet import learn
from forecasting.drift.model import fit_drift
from forecasting.horizon import Horizon
from forecasting.peaks.climate import Climate, Days
from tests.series import history_of, steady

DATES = np.arange("1992-01-01", "2022-01-01", dtype="M8[D]")
YEARS = DATES.astype("M8[Y]").astype(int) + 1970


def temperatures(seed=0, hot_year=None):
    """Synthetic daily maxima: 10 °C in January and 28 in July, with spells and hot years."""
    random = np.random.default_rng(seed)
    day = (DATES - DATES.astype("M8[Y]")).astype(int)
    spells = np.convolve(random.normal(0, 2.2, len(DATES) + 2), np.ones(3), "valid")
    yearly = random.normal(0, 1, 30)[YEARS - 1992] + 7 * (hot_year == YEARS)
    return 19 - 9 * np.cos(2 * np.pi * (day - 15) / 365.25) + spells + yearly


def site(highs, heat=0.025, cold=0.0, seed=0, daily=False, told=None, since="2010"):
    """A flat 40 MW from 2010, with so much more for each °C over 28 and under 10."""
    felt = highs - 0.25 * np.diff(highs, prepend=highs[0])
    logs = heat * np.maximum(felt - 28, 0) + cold * np.maximum(10 - felt, 0)
    logs += np.random.default_rng([seed, 1]).normal(0, 0.015, len(DATES)) - 0.06 * ~np.is_busday(
        DATES
    )
    loads = pd.Series(40 * np.exp(logs), pd.DatetimeIndex(DATES))[since:]
    peaks = Days(DATES[-len(loads) :], loads.to_numpy()) if daily else None
    climate = Climate.of_days(Days(DATES, highs if told is None else told), None, peaks)
    return replace(
        history_of(loads.resample("MS").max().to_numpy(), start=12 * int(since)), climate=climate
    )


@pytest.mark.parametrize("daily", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_planted_response_is_recovered_within_a_fifth(seed, daily):
    history = site(temperatures(seed), 0.025, 0.02, seed, daily)
    assert fit_drift(history, Settings()).response.slopes == pytest.approx([0.025, 0.02], rel=0.2)


def test_daily_peaks_narrow_the_error_of_a_short_history():
    errors = [
        fit_drift(site(temperatures(), daily=daily).before(12 * 2013), Settings()).response.errors[
            0
        ]
        for daily in (False, True)
    ]
    assert errors[1] < errors[0]


def test_a_site_that_does_not_respond_gets_none_even_in_a_fleet_that_does():
    highs = temperatures()
    fleet = [site(highs, seed=seed) for seed in range(12)]
    deaf = site(highs, heat=0, seed=99)
    lessons = learn([*fleet, deaf])
    assert lessons.slopes.mean[0] == pytest.approx(0.025, abs=0.006)
    assert fit_drift(deaf, Settings(), lessons).response is None
    assert fit_drift(fleet[0], Settings(), lessons).response.slopes[1] == 0


def test_shuffled_temperatures_change_nothing():
    highs = temperatures()
    history = site(highs, told=np.random.default_rng(1).permutation(highs))
    assert (
        fit(history).annual((50, 10)) == fit(replace(history, climate=None)).annual((50, 10))
    ).all()


def test_a_hot_last_year_is_not_taken_for_growth():
    usual, hot = (site(temperatures(hot_year=year)) for year in (None, 2021))

    def rise(known):
        after_heat, other = (fit(h if known else replace(h, climate=None)) for h in (hot, usual))
        return after_heat.annual((50,))[1, 0] / other.annual((50,))[1, 0] - 1

    assert abs(rise(known=True)) < 0.02 < 0.04 < rise(known=False)


def test_the_future_draws_on_the_whole_record():
    usual, once_hot = (fit(site(temperatures(hot_year=year))) for year in (None, 1995))
    ratios = (once_hot.annual((50, 1)) / usual.annual((50, 1)))[0]  # 1995 is before any peak
    assert ratios[0] == pytest.approx(1, abs=0.01)
    assert ratios[1] > 1.02


def test_every_substation_gets_the_same_years_weather():
    highs, settings = temperatures(), Settings(years=1)
    tops = [
        DriftingPeaks.of(fit_drift(h, settings), Horizon.after(h, 1)).within.max(axis=0)
        for h in (site(highs), site(highs, 0.04, seed=1), site(temperatures(5)))
    ]
    together, apart = np.corrcoef(tops)[0, 1:]
    assert together > 0.85 > 0.5 > apart


def test_warming_raises_a_summer_peak_by_the_response():
    history = site(temperatures())
    cool, warm = (fit(history, Settings(warming=rate)).annual((50,))[:, 0] for rate in (0, 0.5))
    # 0.5 °C a decade is one degree in twenty years.
    assert np.log(warm / cool)[[9, 19]] == pytest.approx([0.0125, 0.025], rel=0.2)


def test_the_account_names_the_hot_year_and_gives_its_typical_peak():
    history = site(temperatures(hot_year=2016))
    account = weather_account(history, history, 1, None)
    years = account.years().set_index("year")
    truth = np.median(site(temperatures(), since="1992").annual_peaks()[1])
    assert (years.one_in.idxmax(), years.one_in.max(), years.cause[2016]) == (2016, 30, "heat")
    assert years.peak[2016] > 1.12 * truth
    assert years.corrected_peak.to_numpy() == pytest.approx(truth, rel=0.05)
    assert account.load_per_degree() == pytest.approx((0.025 * truth, 0), rel=0.2)
    months = account.months()
    assert (
        months.groupby("month").corrected_peak.std()[7]
        < 0.4 * months.groupby("month").peak.std()[7]
    )


def test_a_cut_history_knows_no_later_weather():
    ordinary, other = (site(temperatures(hot_year=year), daily=True) for year in (None, 2020))
    assert ordinary != other
    assert ordinary.before(12 * 2018) == other.before(12 * 2018)


def test_weather_that_cannot_be_used_is_said():
    early = Climate.of_days(Days(DATES[:2000], temperatures()[:2000]))
    assert any("Check their dates" in w for w in fit(replace(steady(), climate=early)).warnings)
    assert any("no temperatures" in w for w in fit(steady(), Settings(warming=0.3)).warnings)
