"""Loads are steady and known, so expected values come from binomial sums and from full searches."""

from dataclasses import replace
from datetime import date
from functools import partial
from itertools import combinations_with_replacement, product

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

from forecasting import InputError, Settings, Workers
from forecasting.money.options.timing import Option, Step
from forecasting.money.programme import solver
from forecasting.planning import (
    Alternative,
    Budget,
    Criterion,
    Economics,
    Rating,
    Study,
    appraise,
    assess,
    plan_programme,
)
from forecasting.study.alternatives import stages_of
from peakplan.examples import synthetic_fleet
from tests.money.test_appraisal import PRICES, THIRD, known, lost, near
from tests.series import history_of, steady

RISING = [22, 24, 26, 28, 30]  # MW, 2020 to 2024
YEARS = range(2021, 2025)
HISTORY = history_of(steady().peaks[:120] * 15 / steady().peaks.max())
DISCOUNT = 1.08 ** -np.arange(5)


def fleet(loads, **alternatives):
    histories = tuple(replace(HISTORY, substation=name) for name in loads)
    study = Study(histories, "", Settings("gev", 5), Criterion(lead_years=1), PRICES)
    for name in loads:
        own = tuple(alternatives.get(name, [THIRD]))
        study = study.assuming(name, ratings=(Rating(transformers=(20, 20)),), alternatives=own)
    return study, partial(known, loads=loads)


def planned(loads, **alternatives):
    study, forecast_of = fleet(loads, **alternatives)
    return plan_programme(study, forecast_of=forecast_of)


def random_fleet(random):
    loads, own = {}, {}
    for name in "ABC":
        loads[name] = 21 + np.cumsum(random.uniform(0.5, 4, 5))
        unit, larger, store = random.uniform([1e6, 1.5e6, 5e4], [3e6, 4e6, 2e5]).round(-3)
        own[name] = [
            Alternative("Larger", 31.5, None, larger, "replacement"),
            Alternative("Store", 3, None, store, "battery", hours=24, life=2),
            replace(THIRD, cost=unit, after=random.choice(["", "Store"]).item()),
        ]
    return fleet(loads, **own)


def every_way(study, name, forecast_of):
    """Each plan in each order of years, valued by the appraisal's own sums."""
    site, alternatives = appraise(study, name, forecast_of).site, study.of(name).alternatives
    ways = [(0.0, np.zeros(4))]
    for stages in (stages_of(last, alternatives) for last in alternatives):
        for years in combinations_with_replacement(YEARS, len(stages)):
            spent = np.bincount(np.subtract(years, 2021), [one.cost for one in stages], 4)
            ways.append((Option(site, tuple(map(Step, stages, years))).npv, spent))
    return [np.array(part) for part in zip(*ways, strict=True)]


@pytest.mark.parametrize("seed", range(3))
def test_it_matches_each_recommendation_and_an_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    study, forecast_of = random_fleet(random)
    plan = plan_programme(study, forecast_of=forecast_of)
    for name in "ABC":
        best = appraise(study, name, forecast_of).recommended
        assert plan.chosen.steps[name] == best.steps
        assert plan.projects.groupby("substation").npv.sum()[name] == pytest.approx(best.npv)
    values, spending = zip(*(every_way(study, name, forecast_of) for name in "ABC"), strict=True)
    picks = np.array(list(product(*(range(len(own)) for own in values)))).T
    value, spent = (sum(map(np.ndarray.__getitem__, part, picks)) for part in (values, spending))
    for limits in random.uniform(0, 3.5e6, (4, 4)):
        limited = plan.within(Budget(None, tuple(zip(YEARS, limits.tolist(), strict=True))))
        assert limited.totals.npv == pytest.approx(value[(spent <= limits).all(axis=1)].max())
        assert (limited.totals.spending <= [0, *limits]).all()
        assert limited.totals.npv < plan.totals.npv


def random_choices(random, owners, each, years):
    owner = np.repeat(np.arange(owners), each)
    spend = random.integers(1, 9, (len(owner), 1)) * np.eye(years)[random.choice(years, len(owner))]
    loss = random.uniform(0, 9, len(owner))
    spend[::each], loss[::each] = 0, 10
    return owner, loss, csr_array(spend), random.integers(3, 2 * owners, years).astype(float)


@pytest.mark.parametrize("shortlist", [False, True])
def test_the_search_is_exact_or_within_the_gap_that_it_states(shortlist, monkeypatch):
    if shortlist:
        monkeypatch.setattr(solver, "_FEW", 0)
        monkeypatch.setattr(solver, "_SHORTLIST", 1)
    random = np.random.default_rng(1)
    every = np.array(list(product(range(4), repeat=6))) + 4 * np.arange(6)
    for _ in range(15):
        _, loss, spend, limits = problem = random_choices(random, 6, 4, 3)
        fits = (spend.toarray()[every].sum(axis=1) <= limits).all(axis=1)
        found = solver.solve(*problem, 20)
        assert (spend[found.picks].sum(axis=0) <= limits).all()
        excess = loss[found.picks].sum() - loss[every[fits]].sum(axis=1).min()
        assert excess <= (found.gap if shortlist else 0) + 1e-6


def test_a_search_cut_short_still_fits_the_budget_and_says_so():
    plan = planned(dict.fromkeys("ABCDE", RISING))
    hurried = replace(plan, budget=Budget(3e6), time_limit=1e-9)
    assert 0 < hurried.totals.spending.max() <= 3e6
    assert "stopped at its limit" in hurried.warnings()[0]


def test_the_less_loaded_is_deferred_and_the_risk_left_is_counted():
    heavy = [30, 31, 32, 33, 34]
    plan = planned({"A": RISING, "B": heavy}).within(Budget(2e6, ((2022, 0),)))
    rows = plan.projects[["substation", "year", "recommended_year", "decision"]]
    assert rows.to_numpy().tolist() == [["B", 2021, 2021, "late"], ["A", 2023, 2022, "deferred"]]
    avoided = 1000 * (lost(RISING) - lost(RISING, 3))[3:] @ DISCOUNT[3:]
    assert plan.projects.benefit_cost_ratio[1] == near(avoided / (167_720 * DISCOUNT[3:].sum()))
    years = plan.by_year()
    assert list(years.spending) == [0, 2e6, 0, 2e6, 0]
    assert list(years.spending_no_budget) == [0, 2e6, 2e6, 0, 0]
    assert years.unserved_energy[2] == near(lost(26) + lost(32, 3))
    assert years.unserved_energy_no_budget[2] == near(lost(26, 3) + lost(32, 3))
    assert list(years.unserved_cost_do_nothing) == near(list(1000 * (lost(RISING) + lost(heavy))))
    assert list(years.at_risk) == [2, 1, 1, 0, 0]
    assert plan.sentences()[1].startswith("The budget defers 1 project.")
    assert plan.warnings()[-1].endswith("before the project is in service: B, A.")
    assert list(plan.projects.years_late) == [1, 3]
    assert plan.projects.notes[1][0].endswith(
        "3 years after the need. The budget allows it no sooner."
    )
    assert plan.urgent() == ("The budget leaves A at risk.",)


def test_a_project_dearer_than_any_budget_is_explained():
    plan = planned({"A": RISING}).within(Budget(1e6, ((2020, 9e6),)))
    (row,) = plan.projects.itertuples()
    assert row.decision == "dropped"
    assert "more than any year's budget, which is at most 1 M USD" in row.notes[0]
    assert plan.sentences()[0] == "No project fits the budget."
    assert "The budget for 2020 is not used" in plan.warnings()[1]


def test_two_transfers_to_one_neighbour_are_counted_together():
    tie = [Alternative("Tie", 4, None, 1000, "transfer", target="C")]
    loads = {"A": [30] * 5, "B": [30] * 5, "C": [16] * 5}
    plan = planned(loads, A=tie, B=tie)
    assert plan.totals.unserved[4] == near(2 * lost(26) + lost(24))
    assert list(plan.by_year().at_risk) == [2, 3, 3, 3, 3]
    overlooked = 1000 * (lost(24) - 2 * lost(20) + lost(16)) * DISCOUNT[1:].sum()
    assert plan.projects.npv.sum() - plan.totals.npv == near(overlooked)
    assert "At C, a transfer coincides with another project" in plan.warnings()[0]


def test_a_neighbour_outside_the_programme_still_bears_the_load():
    tie = [Alternative("Tie", 4, None, 1000, "transfer", target="C")]
    study, forecast_of = fleet({"A": [30] * 5, "C": [18] * 5}, A=tie)
    plan = plan_programme(study, only=["A"], forecast_of=forecast_of)
    assert plan.totals.unserved[4] == near(lost(26) + lost(22) - lost(18))


def test_those_with_no_project_or_no_price_are_listed():
    stray = [Alternative("Tie", 4, None, 1, "transfer", target="West")]
    loads = {"A": RISING, "B": RISING, "C": RISING, "D": [10] * 5}
    study, forecast_of = fleet(loads, A=[replace(THIRD, cost=2e7)], B=stray)
    plan = plan_programme(study.assuming("C", ratings=()), forecast_of=forecast_of)
    assert list(plan.left_out.substation) == ["A", "C"]
    assert list(plan.left_out.left_out_as) == ["no-project", "not-priced"]
    (stray,) = (text for text in plan.assumptions() if "no substation named 'West'" in text)
    assert plan.assumptions()[stray] == ["B"]
    alone = plan_programme(study, only=["A"], forecast_of=forecast_of)
    assert alone.sentences()[0] == "No project saves more than it costs by 2024."


def by_criterion(loads, **alternatives):
    study, forecast_of = fleet(loads, **alternatives)
    return plan_programme(replace(study, economics=Economics()), forecast_of=forecast_of)


def test_the_criterion_needs_no_price_and_gets_the_cheapest_plan_that_meets_it():
    # The firm rating is 20 MW, so 20.4 is within the tolerance and 23 is not.
    small = Alternative("Small", 1, None, 1e5, "transformer")
    dear = replace(THIRD, name="Dear", cost=5e6)
    plan = by_criterion({"A": [18, 19, 20.4, 23, 24], "B": [20.4] * 5}, A=[small, dear, THIRD])
    (row,) = plan.projects.itertuples()
    assert (row.project, row.year, row.order_by_year) == ("Third", 2023, 2022)
    assert (row.decision, row.need_year, row.years_late) == ("late", 2022, 1)
    assert np.isnan(row.npv)
    assert plan.left_out[["substation", "left_out_as"]].to_numpy().tolist() == [["B", "no-order"]]


def test_a_transfer_that_meets_the_need_comes_before_a_transformer():
    tie = Alternative("Tie", 4, None, 1000, "transfer", target="C")
    for neighbour, project in ((10, "Tie"), (19, "Third")):
        plan = by_criterion({"A": [23] * 5, "C": [neighbour] * 5}, A=[THIRD, tie])
        assert list(plan.projects.project) == [project]
    study, forecast_of = fleet({"A": [23] * 5})
    study = study.assuming("A", ratings=(Rating(transformers=(20, 20), transfer_capacity=4),))
    plan = plan_programme(replace(study, economics=Economics()), forecast_of=forecast_of)
    assert plan.projects.empty


def test_a_budget_goes_to_the_largest_shortfall_and_every_site_left_at_risk_is_named():
    loads = {name: [22 + at] * 5 for at, name in enumerate("ABCDEFGH")}
    plan = by_criterion(loads).within(Budget(0, ((2021, 2e6), (2023, 2e6))))
    built = plan.projects.dropna(subset="year")
    assert dict(zip(built.substation, built.year, strict=True)) == {"H": 2021, "G": 2023}
    assert list(plan.left_out.left_out_as) == ["dropped"] * 6 + ["delayed"]
    assert plan.urgent()[-1].endswith("7 substations at risk: A, B, C, D, E, F, G.")


def test_an_overload_gets_its_remedy_though_none_pays():
    study, forecast_of = fleet({"A": [30, 35, 39, 41, 42]}, A=[replace(THIRD, cost=9e9)])
    plan = plan_programme(study, forecast_of=forecast_of)
    for budgeted in (plan, plan.within(Budget(1e10, ((2023, 0),)))):
        (row,) = budgeted.projects.itertuples()
        assert (row.year, row.npv < 0) == (2022 if budgeted.budget else 2023, True)


def test_a_dead_meter_and_a_closed_site_get_no_project():
    study, forecast_of = fleet({"A": RISING, "B": RISING})
    dead = history_of(np.r_[HISTORY.peaks[:-5], np.zeros(5)], "A")
    study = replace(study, histories=(dead, study.histories[1])).assuming("B", closed=True)
    plan = plan_programme(study, forecast_of=forecast_of)
    assert (len(plan.projects), plan.problems) == (0, {})
    assert list(plan.left_out.left_out_as) == ["check-data", "closed"]


@pytest.mark.parametrize(
    ("prices", "first_month", "months_on"), [(Economics(), 1, 0), (PRICES, 10, 20)]
)
def test_with_no_budget_each_order_date_is_the_decisions(prices, first_month, months_on):
    study = synthetic_fleet(8)
    end = study.histories[0].end + months_on
    study = replace(
        study,
        economics=replace(prices, lost_load_value=prices.lost_load_value and 3e4),
        settings=replace(study.settings, years=14, first_month=first_month),
        planning_date=date(end // 12, end % 12 + 1, 1),
    )
    plan = plan_programme(study, Workers(1))
    firsts = plan.projects.sort_values("year").drop_duplicates("substation").set_index("substation")
    assert firsts.order_by_year.count() > 1
    for name in study.originals:
        decision = assess(study.case(name)).decision
        assert (name in firsts.index) == (decision.service_year is not None)
        if name in firsts.index:
            row = firsts.loc[name].replace({pd.NA: None})
            assert (row.year, row.order_by_year) == (decision.service_year, decision.order_by)
            assert row.order_now == (decision.action == "order")


def test_only_a_changed_substation_is_fitted_again():
    study, forecast_of = fleet({"A": RISING, "B": RISING})
    plan, fitted = plan_programme(study, forecast_of=forecast_of), []
    study = replace(study.assuming("B", alternatives=()), budget=Budget(1e6))
    plan_programme(
        study, previous=plan, forecast_of=lambda case: fitted.append(case) or forecast_of(case)
    )
    assert [case.history.substation for case in fitted] == ["B"]


@pytest.mark.parametrize("fields", [(-1,), (np.nan,), (None, ((2030, 1), (2030, 2)))])
def test_a_budget_that_makes_no_sense_is_refused(fields):
    with pytest.raises(InputError, match="budget"):
        Budget(*fields)
