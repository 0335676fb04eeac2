"""The example fleet shows what data/make_synthetic.py put into it: the expected values' source."""

import re
import runpy
import shlex
from dataclasses import replace

import pytest

from forecasting.planning import appraise, load_study, plan_fleet
from forecasting.review.fleet_review import review_fleet
from peakplan.cli import main
from peakplan.examples import example_fleet
from peakplan.locations import EXAMPLES

MADE = runpy.run_path(str(EXAMPLES / "make_synthetic.py"))
GROWTH = {site.name: site.growth for site in MADE["SITES"]}


@pytest.fixture(scope="module")
def plan():
    return plan_fleet(example_fleet(), yearly_levels=False)


@pytest.fixture(scope="module")
def ranking(plan):
    return plan.ranking[plan.ranking["site_kind"] == "substation"].set_index("substation")


def test_the_shipped_files_are_the_seeded_ones():
    shipped = {path.name: path.read_text("utf-8") for path in EXAMPLES.glob("synthetic_*.csv")}
    assert [name for name, text in MADE["files"]().items() if shipped.pop(name) != text] == []
    assert not shipped


def test_it_says_that_it_is_synthetic_and_lacks_nothing(ranking):
    study = example_fleet()
    assert "Synthetic" in study.name
    assert "no real substations" in study.notes
    assert set(study.weather_columns) == set(ranking.index) == set(GROWTH)
    assert set(ranking["status"]) == {"at-risk", "within"}
    assert list(ranking.index[ranking["firm_capacity"].isna()]) == ["Orchard End"]


def test_every_site_is_on_the_map_and_a_tie_puts_off_a_transformer(plan, ranking):
    study = example_fleet()
    assert set(plan.actions["substation"]) == {*GROWTH, *(p.name for p in MADE["SUPPLY_POINTS"])}
    assert all(map(study.network.position, study.site_names))
    assert list(ranking.loc["Hazel Green", ["action", "transfer_to"]]) == ["transfer", "Poplar Row"]


def test_the_checks_find_what_was_planted_and_nothing_else():
    source, target, month, _ = MADE["TRANSFER"]
    planted = {(carrier, "spike", when) for carrier, _, when, _ in MADE["SWITCHED"]}
    planted |= {(source, "transfer", month), (target, "transfer", month)}
    planted.add((MADE["COMMISSIONED"][0], "commissioning", MADE["COMMISSIONED"][1]))
    weighed = review_fleet(example_fleet()).weighed
    found = {
        (name, weighed_finding.finding.kind, weighed_finding.finding.when)
        for name in weighed
        for weighed_finding in weighed[name]
    }
    assert found == planted


def test_growing_sites_are_forecast_to_grow_and_only_they_are_at_risk(ranking):
    made = ranking.index.map(GROWTH)
    assert (ranking["growth"][made >= 2] > 0.9).all()
    assert (ranking["growth"][made <= -1.2] < -0.5).all()
    assert (ranking["growth"][abs(made) <= 0.6].abs() < 0.9).all()
    assert (made[ranking["status"] == "at-risk"] >= 2).all()


def test_the_verdicts_vary_and_no_order_date_passes_within_three_years_of_the_data(ranking):
    risky = ranking[ranking["status"] == "at-risk"]
    assert len(risky) >= 5
    assert set(risky["decided_by"]) == {"normal", "firm"}
    assert list(risky.index[risky["order_now"]]) == ["Cedar Flats"]
    assert risky["order_by_year"][~risky["order_now"]].min() > int(MADE["LAST_DAY"][:4]) + 3
    assert list(ranking.index[ranking["peak_loading"] > 1]) == ["Cedar Flats"]
    assert ranking["notes"].map(bool).sum() <= 3


@pytest.mark.parametrize("name", ["Cedar Flats", "Maple Junction"])
def test_each_costed_site_with_a_firm_rating_has_a_project_that_pays(name):
    appraisal = appraise(example_fleet(), name)
    assert appraisal.recommended.npv > 0
    assert len(appraisal.options) > 1


def test_the_single_transformer_site_is_watched_since_its_projects_do_not_pay_yet():
    appraisal = appraise(example_fleet(), "Orchard End")
    assert (appraisal.recommended, appraisal.decision.reason) == (None, "does-not-pay")


def test_the_command_beside_the_data_makes_the_same_study(tmp_path, monkeypatch):
    (command,) = re.findall(r"```sh\n(.*?)```", (EXAMPLES / "README.md").read_text("utf-8"), re.S)
    words = shlex.split(command.replace("\\\n", " "))[1:]
    monkeypatch.chdir(tmp_path)
    assert main([str(EXAMPLES.parent / w) if w.startswith("data/") else w for w in words]) == 0
    saved, example = load_study((tmp_path / words[-1]).read_bytes()), example_fleet()
    assert replace(saved, name=example.name, notes=example.notes) == example
