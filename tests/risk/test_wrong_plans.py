"""Ordinary entries that could give a wrong plan. Values are planted, or derived in the test."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import Edit, InputError, Settings, month_number
from forecasting.peaks.history import Periods
from forecasting.planning import (
    Alternative,
    Case,
    Economics,
    LoadChange,
    PastTransfer,
    Rating,
    Study,
    Transfer,
    appraise,
    assess,
    check_entry,
    compare_alternatives,
    dump_study,
    load_study,
    plan_fleet,
    transfer_questions,
    with_ratings,
)
from peakplan.report.content import build_report
from tests.fleet.test_plan import ratings
from tests.risk.test_assessment import assessed
from tests.risk.test_coupling import moved
from tests.series import altered, history_of, steady

SHORT = Settings(years=10, alone=True)


def ending(year, name, month=12):
    return replace(steady(name=name), start=month_number(year, month) - 119)


def flat(level, name, noise=0.2):
    return history_of(np.random.default_rng(ord(name)).normal(level, noise, 120), name)


def rated(study, *given):
    for name in study.originals:
        study = study.assuming(name, ratings=given)
    return study


@pytest.mark.parametrize("method", ["gev-drift", "gev", "last-year"])
def test_a_fleet_has_one_horizon_and_a_stale_substation_is_never_within(method):
    histories = ending(2011, "Old"), ending(2025, "New"), ending(2025, "Late", 9), ending(10, "N")
    study = rated(Study(histories, settings=replace(SHORT, method=method)), Rating(900))
    plan = plan_fleet(study)
    status = dict(zip(plan.ranking.substation, plan.ranking.status, strict=True))
    assert status == {"Old": "stale", "New": "within", "Late": "within", "N": "within"}
    years = plan.years.groupby("substation").year.agg(list)
    assert years["Old"] == years["Late"] == years["New"] == list(range(2026, 2036))
    assert years["N"] == list(range(11, 21))
    assert plan.warnings()[0] == "Old has stale data."
    assert "end in 2011-12" in assess(study.case("Old")).verdict()
    alone = Case(histories[0], replace(study.settings, years=24)).forecast().levels()
    in_fleet = study.case("Old").forecast().levels()
    for column in ("year", "peak", "lower", "upper"):
        assert list(in_fleet[column]) == pytest.approx(list(alone[column][28:]))


def test_the_past_years_of_a_stale_substation_are_no_future_risk():
    study = Study((ending(2011, "Old"), ending(2025, "New")), settings=SHORT)
    result = assess(study.assuming("Old", ratings=(Rating(1), Rating(900, year=2020))).case("Old"))
    assert (result.first_year_at_risk, result.normal.by_year[-1]) == (None, 0)


def test_a_forecast_that_cannot_reach_the_fleets_horizon_says_so():
    study = Study((ending(1990, "Gone"), ending(2011, "Old"), ending(2025, "New")))
    assert "stops in 2041" in " ".join(study.case("Old").forecast().warnings)
    with pytest.raises(InputError, match="stale"):
        study.case("Gone").forecast()


def test_a_later_rating_does_not_rate_a_season_today():
    result = assessed(Rating(48, season="winter"), Rating(90, year=2023))
    assert list(result.normal.limits[:, 6]) == [np.inf, np.inf, np.inf, 90, 90]
    assert list(result.normal.limits[:, 0]) == [48, 48, 48, 90, 90]
    assert "Some months have no rating" in " ".join(result.warnings)


def test_utilisation_sets_each_seasons_peak_over_its_own_rating():
    # POE50 is 35 + 2n in summer and 25 + 2n in winter.
    result = assessed(
        Rating(60, season="summer"), Rating(40, season="winter"), Rating(50, year=2023)
    )
    expected = [25 / 40, 27 / 40, 29 / 40, 41 / 50, 43 / 50]
    assert list(result.table().utilisation) == pytest.approx(expected)


def test_without_a_price_the_report_judges_alternatives_by_the_criterion():
    options = (Alternative("unit", 20, 2024, 1000),)
    study = Study((steady(),), settings=SHORT)
    report = build_report(study.assuming("North", ratings=(Rating(5),), alternatives=options))
    (section,) = (part for part in report.sections if part.title == "Alternatives")
    assert section.texts[0].startswith("No alternative meets the need in 2023.")


def test_nothing_is_built_within_the_lead_time():
    # Ordered in December 2025, it is in service in December 2028: 2029 is its first whole year.
    result = assess(Case(ending(2025, "A", 11), SHORT, (Rating(5),)))
    options = [Alternative("unit", 500, 2025, 1)]
    table = compare_alternatives(result, options, Economics(0, 1000))
    assert (table.year[1], table.best_year[1]) == (2029, 2029)
    assert table.overload_cost[1] == pytest.approx(1000 * result.normal.expected_overload[:4].sum())
    study = Study((result.case.history,), settings=SHORT, economics=Economics(0, 1000))
    study = study.assuming("A", ratings=(Rating(5),), alternatives=tuple(options))
    assert "before 2029" in " ".join(appraise(study, "A").notes())
    near = replace(study, settings=Settings(years=2))
    assert "past the horizon" in appraise(near, "A").sentences()[0]


@pytest.mark.parametrize(
    "entered",
    [
        {"past_transfers": (PastTransfer("A", "B", 2015),)},
        {"past_transfers": (PastTransfer("A", "B", 2015, size=6),)},
        {"transfers": (Transfer("A", "B", 6, 2015),)},
        {
            "transfers": (Transfer("A", "B", 6, 2015),),
            "past_transfers": (PastTransfer("A", "B", 2015),),
        },
    ],
)
def test_a_step_accepted_as_an_edit_and_entered_as_a_transfer_counts_once(entered):
    stepped = Study((moved(flat(20, "A"), -6, 2015), moved(flat(12, "B"), 6, 2015)), settings=SHORT)
    accepted = stepped.accepting_suggestions()
    assert all(accepted.of(name).edits for name in "AB")
    study = replace(accepted, **entered)
    if "transfers" not in entered:
        assert study.transfer_estimates[0].size == pytest.approx(6, abs=0.2)
    for name, level in (("A", 14), ("B", 18)):
        peaks, forecast = study.underlying(name).peaks, study.case(name).forecast()
        assert peaks[:60].mean() == pytest.approx(peaks[60:].mean(), abs=0.25)
        assert forecast.annual((50,))[0, 0] == pytest.approx(level, abs=1)
        assert "counts once" in " ".join(forecast.warnings)


def test_an_edit_that_mends_a_unit_outlives_a_transfer_of_its_date():
    source = moved(flat(20, "A"), -6, 2015)
    source = altered(source, slice(60), source.peaks[:60] * 1000)
    mend = Edit("scale", source.start, source.start + 59, "kW", 0.001)
    study = Study(
        (source, moved(flat(12, "B"), 6, 2015)), past_transfers=(PastTransfer("A", "B", 2015),)
    )
    assert study.assuming("A", edits=(mend,)).underlying("A").peaks.mean() == pytest.approx(
        14, abs=0.2
    )


def test_more_than_the_load_is_refused_on_entry_and_creates_none_in_an_old_study():
    study = Study((flat(12, "A"), flat(30, "B")), settings=SHORT)
    old = replace(study, transfers=(Transfer("A", "B", 20, 2022),))
    for entered in (
        old,
        replace(study, transfers=(Transfer("A", "B", 8, 2022), Transfer("A", "B", 8, 2024))),
        replace(study, past_transfers=(PastTransfer("A", "B", 2015, size=20),)),
        study.assuming("A", changes=(LoadChange("mill", -20, 2022),)),
    ):
        with pytest.raises(InputError, match="cannot leave A"):
            check_entry(study, entered)
    check_entry(study, old.assuming("A", changes=(LoadChange("mine", 10, 2021),)))
    check_entry(study, replace(old, transfers=(*old.transfers, Transfer("B", "A", 10, 2022))))
    old = load_study(dump_study(old))
    check_entry(old, replace(old, notes="still editable"))
    peak = study.original("A").peaks[-12:].max()
    assert [old.case(name).changes[0].size for name in "AB"] == [-peak, peak]
    assert all("reduced to" in " ".join(old.case(name).forecast().warnings) for name in "AB")


def test_a_past_transfer_that_the_data_do_not_show_waits_for_an_answer():
    histories, doubtful = (flat(20, "A", 2), flat(20, "B", 2)), PastTransfer("A", "B", 2015)
    study = Study(histories, past_transfers=(doubtful,))
    check_entry(Study(histories), study)
    (question,) = transfer_questions(study)
    assert "do not show it" in question
    assert question in study.case("B").forecast().warnings
    assert study.case("B").history == histories[1]
    answers = {"size": 1.5}, {"confirmed": True}
    for answer, size in zip(answers, (1.5, study.transfer_estimates[0].size), strict=True):
        answered = replace(study, past_transfers=(replace(doubtful, **answer),))
        assert transfer_questions(answered) == ()
        assert answered.case("B").history.peaks[0] == pytest.approx(histories[1].peaks[0] + size)


def test_a_past_transfer_of_known_size_suits_annual_peaks_and_outages():
    past = (PastTransfer("A", "B", 2015, size=6),)
    annual = [replace(flat(20, name, 0), periods=Periods()) for name in "AB"]
    assert list(Study(tuple(annual), past_transfers=past).underlying("A").peaks[59:61]) == [14, 20]
    outage = altered(flat(20, "A"), 5, 0), flat(20, "B")
    assert np.isnan(Study(outage, past_transfers=past).underlying("A").peaks[5])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("capacity\nNorth,70", {(70, 50, None), (120, 80, 2030)}),
        ("capacity (MW)\nNorth,63", {(70, 50, None), (120, 80, 2030)}),
        ("capacity\nNorth,", {(80, 50, None), (120, 80, 2030)}),
        ("capacity,year\nNorth,130,2032", {(80, 50, None), (130, None, 2032)}),
    ],
)
def test_a_ratings_file_overrides_only_what_it_names(text, expected):
    own = Rating(80, 50, "MVA", 0.9), Rating(120, 80, "MVA", 0.9, year=2030)
    study = with_ratings(rated(Study((steady(),)), *own), ratings(f"substation,{text}\n"))
    found = study.of("North").ratings
    assert {(round(rating.normal, 9), rating.firm, rating.year) for rating in found} == expected
    assert {(rating.unit, rating.power_factor) for rating in found} == {("MVA", 0.9)}
