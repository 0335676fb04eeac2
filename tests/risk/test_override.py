"""The planner's forecast. Expected values are the stated figures, or compound growth from them."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import InputError, Settings, Upload, month_number, read_peaks
from forecasting.planning import (
    EndUse,
    LoadChange,
    Override,
    Rating,
    Study,
    Transfer,
    assess,
    plan_fleet,
    with_override,
)
from forecasting.risk.available import available_load
from forecasting.risk.end_use_effect import end_use_effect
from forecasting.risk.forecast import forecast_case
from tests.series import history_of, peaking, steady

SERIES = (2020, 30.0), (2021, 31.0), (2022, 36.0)
MINE = LoadChange("mine", 4, 2022)


def north(history=None, **settings):
    return Study((history or steady(),), settings=Settings(years=6, **settings))


def stating(study, peaks=SERIES, growth=(), **more):
    name = study.histories[0].substation
    return with_override(study, name, Override("A new estate", peaks, growth, **more))


def forecast(study):
    return forecast_case(study.case(study.histories[0].substation))


def poe50(study):
    return forecast(study).annual((50,))[:, 0]


def exactly(expected):
    return pytest.approx(expected, rel=1e-5)


def said(study, words):
    return any(words in warning for warning in forecast(study).warnings)


@pytest.mark.parametrize("method", ["gev-drift", "gev", "last-year", "regression"])
def test_the_poe50_is_as_stated_with_loads_and_end_uses_counted_once(method):
    changes = LoadChange("mill", 2, 2017), MINE, LoadChange("mall", 3, 2021, probability=0.4)
    uses = (EndUse("cars", 10, 3000, 2022),)
    study = stating(north(method=method).assuming("North", changes=changes, end_uses=uses))
    assert poe50(study)[:3] == exactly([30, 31, 36])
    assert said(study, "not added again: mine, mall")
    assert end_use_effect(study.case("North")).table()["poe50"][:3].tolist() == exactly(
        [30, 31, 36]
    )


@pytest.mark.parametrize("method", ["gev-drift", "gev"])
def test_the_model_keeps_the_spread_the_seasons_and_the_growth_after_the_series(method):
    ours = forecast(stating(north(method=method)))
    own, scale = ours.modelled, ours.annual((50,)) / ours.modelled.annual((50,))
    assert own.annual((50, 10)) == exactly(forecast(north(method=method)).annual((50, 10)))
    assert scale[3:] == exactly(np.full((3, 1), scale[2, 0]))
    for poe_range in ("all", "swing"):
        expected = scale * own.annual((90, 10), poe_range=poe_range)
        assert ours.annual((90, 10), poe_range=poe_range) == exactly(expected)
    assert ours.monthly() == exactly(np.repeat(scale, 12, axis=0) * own.monthly())
    assert ours.exceedance(31.0)[0][1] == pytest.approx(0.5, abs=1e-3)


def test_growth_compounds_by_period_and_known_loads_go_on_top():
    study = north().assuming("North", changes=(MINE,))
    stated = stating(study, ((2020, 30),), ((2021, 0), (2024, 10)))
    assert poe50(stated) == exactly([30, 30, 34, 34, 33 + 4, 36.3 + 4])
    assert poe50(stating(north(), (), ((2022, 0),)))[1:] == exactly([poe50(north())[1]] * 5)


def test_years_between_two_peaks_grow_at_one_rate():
    assert poe50(stating(north(), ((2020, 25), (2022, 36))))[1] == exactly(30)


def test_peaks_that_leave_out_the_known_loads_get_only_what_is_still_to_come():
    ramp = LoadChange("mill", 2, 2019, ramp_years=2)
    study = stating(north().assuming("North", changes=(ramp, MINE)), includes_known=False)
    assert poe50(study)[:3] == exactly([31, 32, 41])


def test_a_load_entered_or_cancelled_later_moves_the_forecast_by_its_size():
    study = stating(north().assuming("North", changes=(MINE,)))
    later = study.assuming("North", changes=(MINE, LoadChange("farm", 7, 2021)))
    assert poe50(later)[:3] == exactly([30, 38, 43])
    assert said(later, "away from them: farm")
    assert poe50(study.assuming("North", changes=()))[:3] == exactly([30, 31, 32])
    explained = study.assuming("North", changes=(MINE, LoadChange("mill", 2, 2017)))
    assert poe50(explained)[:3] == exactly([30, 31, 36])


def test_a_later_transfer_is_not_lost_at_the_end_that_is_overridden():
    pair = Study((steady(), steady(seed=1, name="South")), settings=Settings(years=3, alone=True))
    moved = replace(stating(pair), transfers=(Transfer("South", "North", 5, 2022),))
    assert poe50(moved) == exactly([30, 31, 41])


def test_scenarios_lie_around_the_planners_forecast():
    case = stating(north(method="gev")).case("North")
    low, base, high = (forecast_case(k).annual((50,))[2, 0] for k in case.scenarios(1).values())
    assert (low, base, high) == exactly((36 * 0.99**3, 36, 36 * 1.01**3))


def test_the_decision_follows_it_and_says_so():
    study = north().assuming("North", ratings=(Rating(45),))
    stated = stating(study, ((2020, 30), (2022, 50)), who="Planner")
    before, after = assess(study.case("North")), assess(stated.case("North"))
    assert (before.decision.action, after.decision.action) == ("none", "order")
    assert available_load(before) > 0 >= available_load(after)
    assert [plan_fleet(s).ranking["overridden"][0] for s in (study, stated)] == [False, True]
    assert stated.case("North").modelled == study.case("North")


def test_what_the_fleet_teaches_and_what_is_fitted_stay_as_they_were():
    fleet = Study(tuple(steady(6, seed, f"Site {seed}") for seed in range(3)))
    stated = stating(fleet)
    assert stated.case("Site 1") == fleet.case("Site 1")
    assert stated.underlying("Site 0") == fleet.underlying("Site 0")


def test_recorded_months_stand_in_an_unfinished_year():
    history = peaking({7: 0.4}).before(month_number(2019, 10))
    recorded = history.peaks[-9:].max()
    low, high = (stating(north(history), ((2019, peak), (2020, 31))) for peak in (25, 35))
    assert poe50(low)[:2] == exactly([recorded, 31])
    assert said(low, "The recorded peak is used")
    assert poe50(high)[:2] == exactly([35, 31])
    assert said(high, "already on record")


def test_newer_data_overtake_it_year_by_year():
    whole = peaking({7: 0.4})
    early = north(whole.before(month_number(2018, 1)))
    series = stating(early, ((2018, 35), (2019, 36)))
    summer = series.with_histories((whole.before(month_number(2018, 10)),))
    assert poe50(summer)[:2] == exactly([whole.peaks[96:105].max(), 36])
    assert said(summer, "for 2018, but")
    lapsed = series.with_histories((whole,))
    assert poe50(lapsed) == exactly(poe50(north(whole)))
    assert said(lapsed, "ends in 2019")
    assert not lapsed.case(whole.substation).overridden
    growing = stating(early, ((2018, 35),), ((2019, 2),)).with_histories((whole,))
    assert poe50(growing)[0] == exactly(35 * 1.02**2)


def test_annual_peaks_and_a_year_from_october():
    rows = "".join(f"{2010 + at},{20 + at % 3}\n" for at in range(10))
    (annual,) = read_peaks(Upload("peaks.csv", f"year,MW\n{rows}".encode())).histories
    assert poe50(stating(north(annual)))[:3] == exactly([30, 31, 36])
    assert poe50(stating(north(first_month=10)))[1:4] == exactly([30, 31, 36])


def test_a_trend_that_runs_down_to_zero_keeps_a_sane_spread():
    falling = history_of(steady().peaks / steady().peaks.mean() * np.linspace(40, 10, 120))
    levels = forecast(stating(north(falling, method="regression"), ((2020, 12),), ((2021, 0),)))
    assert levels.annual((50,))[:, 0] == exactly([12] * 6)
    assert levels.annual((10,)).max() < 36


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ({"peaks": ()}, "at least one year"),
        ({"peaks": ((2020, 30), (2020, 31))}, "twice"),
        ({"peaks": ((2020, 30_000),)}, "unit"),
        ({"peaks": ((20, 30),)}, "far from the data"),
        ({"growth": ((2020, 1), (2021, 2))}, "no effect"),
        ({"peaks": ((2022, 3),)}, "no more than the known loads"),
    ],
)
def test_what_cannot_be_meant_is_refused(stated, words):
    with pytest.raises(InputError, match=words):
        forecast(stating(north().assuming("North", changes=(MINE,)), **stated))
