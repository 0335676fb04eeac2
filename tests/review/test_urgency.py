"""Expected effects are those of accepting the finding in the study and forecasting afresh."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import Settings, read_peaks
from forecasting.planning import Assumptions, Case, Rating, Study, assess, plan_fleet
from forecasting.review import urgency
from forecasting.review.effects import DataWarning, Effect, RiskSummary
from forecasting.review.fleet_findings import accepted, kept
from forecasting.review.fleet_review import review_fleet, reviewed_cases
from tests.series import altered, history_of, steady

SOUND = steady(12)
SPIKES = [42, 55, 65, 78, 90, 103, 113, 127, 137]  # one in each of the last nine summers


def scaled(where, factor, history=SOUND):
    return altered(history, where, history.peaks[where] * factor)


def warnings_of(case):
    return [text for text in case.forecast().warnings if isinstance(text, DataWarning)]


@pytest.fixture
def fits(monkeypatch):
    from forecasting.risk import forecast

    made, fit = [], forecast.fit
    monkeypatch.setattr(forecast, "fit", lambda *given: made.append(given[1].method) or fit(*given))
    urgency._refit.cache_clear()
    return made


@pytest.mark.parametrize("method", ["gev-drift", "gev"])
def test_the_effect_is_what_accepting_does_to_the_poe10_after_the_lead_time(method):
    study = Study((scaled(-7, 2.2),), settings=Settings(method))
    (one,) = study.case("North").weighed()
    before, after = (
        each.case("North").forecast().annual((10,), [2025])[0, 0]
        for each in (study, accepted(study, "North", one.finding))
    )
    assert one.percent == pytest.approx(100 * (after / before - 1), abs=1e-3)
    assert f"lower the POE10 of 2025 by {-one.percent:.1f}%" in one.describe()
    assert study.case("North").weighed(study.case("North").forecast()) == (one,)


def test_an_old_spike_is_quiet_by_default_but_urgent_to_the_fixed_curve():
    case = Case(scaled(18, 3))
    assert [finding.kind for finding in case.findings] == ["spike"]
    assert warnings_of(case) == []
    (warning,) = warnings_of(case.using("gev"))
    assert "These figures come from GEV, fixed curve." in warning
    (warning,) = warnings_of(case.using("arima"))
    assert "come from GEV, fixed curve, not from the method in use" in warning


def test_a_slow_method_is_judged_by_the_graver_of_the_two_gevs(fits):
    (one,) = Case(scaled(18, 3), Settings("arima")).weighed()
    assert one.urgent
    assert set(fits) == {"gev", "gev-drift"}


def outlook(*risks):
    return RiskSummary(2022, 30.0, 2022, ((0.1, risks),))


@pytest.mark.parametrize(
    ("before", "after", "urgent"),
    [
        ((0.02, 0.098, 0.12), (0.02, 0.102, 0.125), False),
        ((0.02, 0.05, 0.101), (0.02, 0.05, 0.099), False),
        ((0.02, 0.06, 0.12), (0.04, 0.11, 0.2), True),
        ((0.02, 0.05, 0.12), (0.01, 0.03, 0.07), True),
        ((0.08, 0.2, 0.3), (0.105, 0.2, 0.3), True),
        ((0.02, 0.08, 0.3), (0.02, 0.105, 0.3), False),
        ((1.0, 0.2, 0.3), (0.0, 0.2, 0.3), True),
        ((0.01, 0.2, 0.3), (0.05, 0.5, 0.7), False),
    ],
)
def test_the_year_of_risk_must_move_and_by_more_than_a_hair(before, after, urgent):
    assert Effect(outlook(*before), outlook(*after)).urgent == urgent


def test_a_spike_that_alone_passes_the_rating_is_urgent_though_the_poe10_stays():
    history = scaled(-1, 1.9, SOUND.before(SOUND.end - 10))
    case = Case(history, ratings=(Rating(0.98 * history.peaks[-1]),))
    (one,) = case.weighed()
    assert abs(one.percent) < 5
    assert f"move the year of risk from {assess(case).first_year_at_risk} to" in one.describe()
    assert len(warnings_of(case)) == 1
    assert warnings_of(replace(case, ratings=())) == []


def test_findings_that_matter_only_together_are_all_urgent():
    case = Case(scaled(SPIKES, 1.55))
    weighed = case.weighed()
    assert [
        (weighed_finding.urgent, weighed_finding.effect.count) for weighed_finding in weighed
    ] == [(True, 9)] * 9
    assert "Resolving 9 findings together" in warnings_of(case)[0]


@pytest.mark.parametrize("method", ["gev-drift", "gev"])
@pytest.mark.parametrize(
    "history",
    [
        scaled(slice(0, 14), 1000),
        scaled(slice(-5, None), 1e-3),
        scaled(-1, 1e-3),
        altered(SOUND, slice(-6, None), 0.02),
        altered(SOUND, slice(-2, None), 0.02),
        altered(SOUND, slice(-30, None), 0),
        altered(SOUND, slice(-4, None), SOUND.peaks[-5]),
    ],
)
def test_a_wrong_unit_or_a_dead_end_is_never_quiet(history, method):
    assert any(
        weighed_finding.urgent for weighed_finding in Case(history, Settings(method)).weighed()
    )


def test_a_gap_or_an_old_zero_is_quiet():
    weighed = Case(altered(altered(SOUND, 20, 0), 40, np.nan)).weighed()
    assert [
        (weighed_finding.finding.kind, weighed_finding.urgent) for weighed_finding in weighed
    ] == [("zero", False), ("gap", False)]


def test_fits_are_bounded_remembered_and_spared_where_nothing_was_found(fits):
    assert review_fleet(Study((SOUND,))).ranked() == []
    assert fits == []
    case = Case(altered(SOUND, slice(3, 120, 6), 0))
    assert len(case.weighed()) == 20
    assert len(fits) == urgency.MOST_ALONE + 2
    replace(case).weighed()
    assert len(fits) == urgency.MOST_ALONE + 2


def test_scenarios_carry_the_warning_of_their_base():
    case = Case(scaled(slice(-5, None), 1e-3))
    assert len({warnings_of(scenario)[0] for scenario in case.scenarios().values()}) == 1


def test_the_list_is_in_order_of_effect_and_the_plan_warns_of_the_urgent_alone():
    faults = {"Old": scaled(18, 3), "Recent": scaled(SPIKES, 2)}
    histories = tuple(history_of(site.peaks, name) for name, site in faults.items())
    rated = {name: Assumptions(ratings=(Rating(200),)) for name in faults}
    study = Study(histories, assumptions=rated)
    review = review_fleet(study)
    assert [name for name, _ in review.ranked()] == ["Recent"] * 9 + ["Old"]
    assert list(review.table().columns[-3:]) == ["urgent", "effect", "consequence"]
    plan = plan_fleet(study)
    counts = plan.ranking.set_index("substation")[["serious_findings", "urgent_findings"]]
    assert counts.T.to_dict("list") == {"Old": [1, 0], "Recent": [9, 9]}
    (warning,) = plan.warnings()
    assert "Recent has suspect readings" in warning
    assert "Old" not in warning
    for weighed_finding in review.weighed["Recent"]:
        study = kept(study, "Recent", weighed_finding.finding)
    assert plan_fleet(study).warnings() == ()


@pytest.mark.parametrize("headroom", [None, 1.0, 1.25])
def test_at_most_eight_real_substations_carry_a_warning(shared, headroom):
    histories = read_peaks(shared / "backtest" / "substations.csv").histories
    rated = {
        site.substation: Assumptions(ratings=(Rating(headroom * np.nanmax(site.peaks[-60:])),))
        for site in (histories if headroom else ())
    }
    case_of = reviewed_cases(Study(histories, assumptions=rated))
    warned = [site.substation for site in histories if warnings_of(case_of(site.substation))]
    assert len(histories) == 33
    assert "Kurnell South" in warned  # three spikes in its seven years
    assert len(warned) <= 8


def test_the_warning_quotes_the_effect_of_all_where_one_hides_another(shared):
    study = Study(read_peaks(shared / "backtest" / "substations.csv").histories)
    case = study.case("Kurnell South")
    mended = study.accepting_suggestions(["Kurnell South"]).case("Kurnell South")
    before, after = (
        replace(version, lessons=case.lessons).forecast().annual((10,), [2027])[0, 0]
        for version in (case, mended)
    )
    assert after < 0.85 * before
    assert f"by {100 * (1 - after / before):.1f}%" in warnings_of(case)[0]
    assert all(weighed_finding.urgent for weighed_finding in case.weighed())


def test_a_transfer_is_listed_once_and_weighed_at_each_end_as_accepting_it_would(shared):
    study = Study(read_peaks(shared / "backtest" / "substations.csv").histories)
    ends = ("Clovelly", "Waverley")
    review = review_fleet(study, only=ends)
    assert (
        sum(weighed_finding.finding.partner in ends for _, weighed_finding in review.ranked()) == 1
    )
    for name in ends:
        (one,) = (
            weighed_finding
            for weighed_finding in review.weighed[name]
            if weighed_finding.finding.partner in ends
        )
        before, after = (
            replace(each.case(name), lessons=study.lessons).forecast().annual((10,), [2027])[0, 0]
            for each in (study, accepted(study, name, one.finding))
        )
        assert (one.alone or one.effect).percent == pytest.approx(
            100 * (after / before - 1), abs=0.01
        )
        assert review_fleet(study, only=[name]).weighed[name] == review.weighed[name]
