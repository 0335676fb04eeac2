"""The expected values come from adding the load as a known change, and assessing again."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import InputError, Settings, Upload, read_peaks
from forecasting.distributions.later import LaterYears
from forecasting.planning import (
    LoadChange,
    Rating,
    Study,
    assess,
    available_load,
    published_table,
)
from forecasting.risk.margin import load_margin
from forecasting.risk.need import Need
from tests.series import history_of, steady

HISTORY = steady(name="A")
PEAK = float(HISTORY.peaks.max())
YEAR = HISTORY.end // 12 + 1
LITTLE = 1e-4 * PEAK
RATINGS = {
    "normal": (Rating(1.3 * PEAK),),
    "short": (Rating(1.6 * PEAK, 0.8 * PEAK),),
    "firm alone": (Rating(firm=1.2 * PEAK),),
    "N": (Rating(1.4 * PEAK, 0.7 * PEAK, security="N"),),
    "one unit": (Rating(transformers=(1.4 * PEAK,)),),
    "switched": (Rating(2 * PEAK, PEAK, transfer_capacity=0.2 * PEAK, security="N-1 switched"),),
    "seasonal, dated and in MVA": (
        Rating(2 * PEAK, 1.3 * PEAK, "MVA", 0.9, "summer"),
        Rating(2 * PEAK, 1.1 * PEAK, "MVA", 0.95, "winter"),
        Rating(3 * PEAK, 1.5 * PEAK, "MVA", 0.9, "summer", YEAR + 2),
    ),
}


def rated(ratings, method, first_month=1):
    settings = Settings(method, 5, first_month=first_month)
    return Study((replace(HISTORY, unit="MW"),), settings=settings).assuming("A", ratings=ratings)


def failing(study, changes):
    result = assess(study.assuming("A", changes=tuple(changes)).case("A"))
    return Need(result).failing[result.forecast.years >= YEAR]


@pytest.mark.parametrize(("method", "first_month"), [(Settings().method, 10), ("gev", 1)])
@pytest.mark.parametrize("kind", RATINGS)
def test_the_available_load_keeps_the_criterion_and_a_little_more_breaks_it(
    kind, method, first_month
):
    study = rated(RATINGS[kind], method, first_month)
    load = available_load(assess(study.case("A")), YEAR)
    assert (load < 0) == failing(study, []).any()
    assert not failing(study, [LoadChange("New", load, YEAR, first_month)]).any()
    assert failing(study, [LoadChange("New", load + LITTLE, YEAR, first_month)]).any()


@pytest.mark.parametrize("kind", ["normal", "N", "switched", "seasonal, dated and in MVA"])
def test_it_is_exact_for_annual_peaks_too(kind):
    years = range(YEAR - 14, YEAR)
    rows = "".join(f"A,{year},{PEAK * (0.9 + year % 4 / 40)}\n" for year in years)
    histories = read_peaks(Upload("a.csv", f"substation,year,peak_mw\n{rows}".encode())).histories
    study = Study(histories, settings=Settings(years=5)).assuming("A", ratings=RATINGS[kind])
    load = available_load(assess(study.case("A")), YEAR)
    assert not failing(study, [LoadChange("New", load, YEAR)]).any()
    assert failing(study, [LoadChange("New", load + LITTLE, YEAR)]).any()


@pytest.mark.parametrize("method", [Settings().method, "gev"])
def test_a_load_of_one_season_is_judged_with_the_risk_of_the_other(method):
    study = rated(RATINGS["normal"], method)
    result = assess(study.case("A"))
    load = available_load(result, YEAR, YEAR, "summer")
    assert load >= available_load(result, YEAR, YEAR)
    for size, fails in ((load, False), (load + LITTLE, True)):
        summer = LoadChange("On", size, YEAR, 4), LoadChange("Off", -size, YEAR, 10)
        assert failing(study, summer)[0] == fails


def test_the_table_has_the_years_figure_in_each_season_and_no_room_where_the_year_fails():
    study = rated(RATINGS["short"], "gev")
    table, result = published_table(study).table, assess(study.case("A"))
    for row in table.itertuples():
        assert row.available == available_load(result, row.year, row.year)
        assert row.available <= row.available_in_season + LITTLE <= LITTLE
    assert set(zip(table.action, table.security, table.note, strict=True)) == {("order", "N-1", "")}


def test_no_headroom_is_published_for_a_dead_meter_or_a_closed_site_and_each_says_why():
    dead = history_of(np.r_[HISTORY.peaks[:-5], np.zeros(5)], "Dead", HISTORY.start)
    study = Study((HISTORY, dead), settings=Settings(years=5))
    study = study.assuming("Dead", ratings=RATINGS["normal"]).assuming("A", closed=True)
    table = published_table(study).table
    assert table[["headroom", "available", "available_in_season"]].isna().all(axis=None)
    notes = dict(zip(table.substation, table.note, strict=True))
    assert notes["A"].startswith("It has closed")
    assert notes["Dead"].startswith("No headroom is published. The ")
    assert np.isnan(available_load(assess(study.case("Dead"))))


def test_a_year_outside_the_forecast_is_refused():
    with pytest.raises(InputError, match="Choose years from"):
        available_load(assess(rated(RATINGS["normal"], "gev").case("A")), YEAR + 50)


@pytest.mark.parametrize("kind", RATINGS)
def test_counting_paths_gives_the_margins_that_a_bisection_of_the_chances_does(kind):
    study = Study((HISTORY,)).assuming("A", ratings=RATINGS[kind])
    need = Need(assess(study.case("A")))
    forecast = need.result.forecast
    bisected = replace(forecast, distribution=LaterYears(forecast.distribution, 0))
    assert forecast.distribution.counts_paths
    assert not bisected.distribution.counts_paths
    criterion, limits = study.criterion, need.limits()
    expected = np.minimum(
        load_margin(bisected, limits.normal, criterion.normal_risk),
        load_margin(bisected, limits.firm, criterion.firm_risk),
    )
    assert np.array_equal(need.margins(limits), expected)
    assert need.margin(int(need.years[3]), limits) == expected[3]
