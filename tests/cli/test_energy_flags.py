import io

import pandas as pd
import pytest

from peakplan.cli import main
from tests.series import steady

ENERGY = ["energy_above_firm", "unserved_energy", "unserved_cost", "energy_basis"]


@pytest.fixture
def run(capsys, tmp_path):
    histories = steady(name="North"), steady(seed=2, name="South")
    pd.concat(history.table() for history in histories).to_csv(tmp_path / "p.csv", index=False)

    def command(name, *words):
        status = main([name, str(tmp_path / "p.csv"), "--years=3", *map(str, words)])
        out, err = capsys.readouterr()
        return pd.read_csv(io.StringIO(out)) if out else status, err

    return command


def test_risk_and_plan_agree_from_transformers_alone(run):
    risk, told = run("risk", "--transformers", "2×20", "--lost-load-value", 30)
    added = ["hours_above_normal", "hours_above_firm", "poe_range"]
    assert list(risk.columns[-8:]) == ["method", *ENERGY, *added]
    assert risk.unserved_cost.tolist() == pytest.approx(30 * risk.unserved_energy)
    assert all(text in told for text in ("estimate", "1% a year", "2.6 months", "each kWh"))
    plan, _ = run("plan", "--transformers", "20+20", "--lost-load-value", 30, "--by-year")
    pd.testing.assert_frame_equal(plan[ENERGY], risk[ENERGY])


def test_a_substations_own_cell_wins_and_a_flag_fills_blanks(run, tmp_path):
    (ratings := tmp_path / "r.csv").write_text(
        "substation,capacity,voll\nNorth,40,5000\nSouth,40,\n"
    )
    plan, _ = run("plan", "--ratings", ratings, "--lost-load-value", 900, "--transformers", "20+20")
    plan = plan.set_index("substation").sort_index()
    assert (plan.unserved_cost / plan.unserved_energy).tolist() == pytest.approx([5000, 900])
    assert plan.firm_capacity.tolist() == [20, 20]


def test_nothing_is_priced_unasked(run):
    assert "unserved_energy" not in run("risk", "--capacity", 40, "--transformers", "each")[0]


@pytest.mark.parametrize("sizes", ["20,20", "two", "20+", "0+20"])
def test_unclear_sizes_are_refused(run, sizes):
    status, told = run("risk", "--transformers", sizes)
    assert status == 2
    assert "sizes" in told
