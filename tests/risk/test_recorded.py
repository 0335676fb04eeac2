"""A load is planted in a synthetic history. The same history without it gives the truth."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import METHODS, Edit, FitError, Growth, Season, Settings, fit, month_number
from forecasting.peaks.history import Periods
from forecasting.planning import Case, LoadChange, PastTransfer, Study, Transfer
from tests.series import altered, steady

BARE = steady(12)  # 2010 to 2021
SETTINGS = Settings(years=6)
MINE = LoadChange("mine", 10, 2018, 10)
ENDS = [month_number(*end) for end in ((2018, 10), (2018, 11), (2019, 1), (2019, 8), (2022, 1))]


def planted(change, history=BARE):
    years = (history.months - month_number(change.year, change.month)) // 12 + 1
    share = np.clip(years / change.ramp_years, 0, 1)
    return replace(history, peaks=history.peaks + change.size * change.coincidence * share)


def poe50(case, year=2023):
    return case.forecast().annual((50,), [year])[0, 0]


def gain(change, end, settings=SETTINGS, recorded=None):
    whole = Case((recorded or planted(change)).before(end), settings, changes=(change,))
    return poe50(whole) - poe50(Case(BARE.before(end), settings))


@pytest.mark.parametrize("end", ENDS)
@pytest.mark.parametrize(
    ("change", "truth"),
    [
        (MINE, 10),
        (replace(MINE, ramp_years=3, coincidence=0.6), 6),
        (replace(MINE, size=-5), -5),
    ],
)
def test_a_certain_change_survives_at_any_data_end(change, truth, end):
    assert gain(change, end) == pytest.approx(truth, rel=1e-3)


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"drivers"}))
def test_it_survives_in_every_method(method):
    history = planted(MINE).before(ENDS[2])
    history = replace(history, start=history.end - 48, peaks=history.peaks[-48:])
    settings = replace(SETTINGS, method=method, growth=Growth(ceiling=90))
    case = Case(history, settings, changes=(MINE,))
    fitted = fit(case.underlying, case.underlying_settings)
    assert case.underlying.peaks == pytest.approx(BARE.before(ENDS[2]).peaks[-48:])
    added = case.forecast(fitted).annual((50,), [2023]) - fitted.annual((50,), [2023])
    assert added[0, 0] == pytest.approx(10, rel=0.01)


@pytest.mark.parametrize("end", ENDS)
def test_a_transfer_survives_at_both_ends_and_teaches_the_fleet_nothing(end):
    south = steady(12, seed=1, name="South")
    moved = planted(replace(MINE, size=-5)), planted(replace(MINE, size=5), south)
    plain, study = (
        Study(tuple(history.before(end) for history in pair), settings=SETTINGS)
        for pair in ((BARE, south), moved)
    )
    study = replace(study, transfers=(Transfer("North", "South", 5, 2018, 10),))
    for name, truth in (("North", -5), ("South", 5)):
        assert study.underlying(name).peaks == pytest.approx(plain.original(name).peaks)
        assert poe50(study.case(name)) - poe50(plain.case(name)) == pytest.approx(truth, rel=1e-3)


def by_period(history, periods):
    grid, slots = history.peaks.reshape(-1, 12), periods.slots
    peaks = np.column_stack([grid[:, slots == slot].max(axis=1) for slot in np.unique(slots)])
    return replace(history, peaks=periods.spread(peaks), periods=periods)


HALVES = Periods((Season("wet", (1, 2, 3, 4, 5, 6)), Season("dry", (7, 8, 9, 10, 11, 12))))


@pytest.mark.parametrize("periods", [Periods(), HALVES])
@pytest.mark.parametrize("year", [2018, 2019, 2020, 2022])
@pytest.mark.parametrize("month", [1, 5, 10, 12])
def test_it_survives_in_annual_and_seasonal_peaks_before_or_after_the_peak(periods, year, month):
    change, end = replace(MINE, month=month), month_number(year, 1)
    whole, bare = (by_period(site.before(end), periods) for site in (planted(change), BARE))
    added = poe50(Case(whole, SETTINGS, changes=(change,))) - poe50(Case(bare, SETTINGS))
    assert 8.5 <= added <= 11.5


def test_recorded_months_and_fitted_values_hold_the_load_once():
    history = planted(MINE).before(month_number(2019, 12))
    case = Case(history, SETTINGS, changes=(MINE,))
    forecast = case.forecast()
    assert forecast.history == history
    assert forecast.annual((50,))[0, 0] == pytest.approx(history.peaks[-11:].max())
    bare = fit(BARE.before(history.end), SETTINGS).fitted
    assert forecast.fitted - bare == pytest.approx(history.peaks - BARE.peaks[:119], abs=1e-4)
    assert [finding.kind for finding in Case(history).findings] == ["step"]
    assert case.findings == ()


def test_a_ceiling_and_horizon_points_are_of_the_whole_load():
    history, top = planted(MINE), float(planted(MINE).peaks.max())
    for whole, under in (
        (Growth(ceiling=top + 3), Growth(ceiling=top - 7)),
        (Growth("willis", None, ((2040, top + 20),)), Growth("willis", None, ((2040, top + 10),))),
    ):
        case = Case(history, Settings(growth=whole), changes=(MINE,))
        truth = poe50(Case(BARE, Settings(growth=under)), 2040) + 10
        assert poe50(case, 2040) == pytest.approx(truth, rel=1e-3)
        assert case.forecast().settings.growth == whole
    with pytest.raises(FitError, match=f"ceiling of {top - 1:g} is below"):
        Case(history, Settings(growth=Growth(ceiling=top - 1)), changes=(MINE,)).forecast()


def test_the_peaks_settle_a_doubtful_change_whose_date_has_passed():
    doubtful = replace(MINE, probability=0.3)
    came = Case(planted(MINE), SETTINGS, changes=(doubtful,))
    assert gain(doubtful, BARE.end) == pytest.approx(10, rel=1e-3)
    assert "having gone ahead" in " ".join(came.forecast().warnings)
    assert {scenario.underlying for scenario in came.scenarios().values()} == {came.underlying}

    late = Case(BARE, SETTINGS, changes=(doubtful,)).forecast()
    assert "still to come, from 2022-01" in " ".join(late.warnings)
    assert late.exceedance(BARE.peaks.max() + 6)[0][0] == pytest.approx(0.3, abs=0.02)


def test_a_certain_load_that_the_peaks_do_not_show_is_warned_of():
    said = " ".join(Case(BARE, SETTINGS, changes=(MINE,)).forecast().warnings)
    assert "should have moved the peaks by +10" in said
    assert "should" not in " ".join(Case(planted(MINE), changes=(MINE,)).forecast().warnings)


def test_more_than_the_peaks_hold_is_refused_but_an_outage_is_not():
    huge = replace(MINE, size=10_000)
    with pytest.raises(FitError, match=r"come to 10000 in 2018-10.*mine"):
        Case(BARE, changes=(huge,)).forecast()
    study = Study((BARE, steady(name="South"))).assuming("North", changes=(huge,))
    assert study.case("South").forecast()
    assert study.case("North").findings == Case(BARE).findings
    outage = altered(planted(MINE), [-9, -5], [0, 4])
    assert list(Case(outage, changes=(MINE,)).underlying.peaks[[-9, -5]]) == [0, 4]


def test_a_load_older_than_the_history_is_simply_part_of_it():
    case = Case(BARE, SETTINGS, changes=(LoadChange("old", 100, 2005),))
    assert poe50(case) == pytest.approx(poe50(Case(BARE, SETTINGS)))


def test_nothing_after_the_cut_reaches_the_earlier_fleet():
    cut, south = month_number(2019, 5), steady(12, seed=1, name="South")
    ends = planted(replace(MINE, size=-5)), planted(replace(MINE, size=5), south)
    young = replace(steady(2, name="Young"), start=cut)
    past = PastTransfer("North", "South", 2018, 10), PastTransfer("South", "North", 2020)
    study = Study((*ends, young), past_transfers=past).assuming(
        "South", changes=(LoadChange("mill", 3, 2019, 3, probability=0.5),)
    )
    other = study.with_histories((*(altered(h, h.months >= cut, 90.0) for h in ends), young))
    assert study.underlying("North") != other.underlying("North")
    assert study.underlying_before(cut) == other.underlying_before(cut)
    assert study.underlying_before(cut).keys() == {"North", "South"}
    assert study.lessons_before(cut) == other.lessons_before(cut) is not None
    restated = study.underlying_before(cut)["North"].peaks[0]
    assert restated == pytest.approx(BARE.peaks[0] - 5, abs=1)


def test_a_lone_substation_or_a_study_set_alone_has_no_lessons():
    pair = Study((BARE, steady(name="South")))
    assert pair.case("North").lessons == pair.lessons is not None
    for study in (Study((BARE,)), replace(pair, settings=Settings(alone=True))):
        assert study.case("North").lessons is study.lessons_before(ENDS[0]) is None


def test_an_edit_to_one_substation_leaves_the_others_histories_as_they_were():
    edit = Edit("exclude", BARE.start + 5, BARE.start + 5, "fault")
    study = Study((BARE, steady(name="South"))).assuming("North", edits=(edit,), changes=(MINE,))
    first = study.underlying("North")
    assert study.assuming("South", edits=(edit,)).underlying("North") is first
    assert study.assuming("North", edits=()).underlying("North") != first
