"""A flag overrides only what it names, and every view of a study gives the same plan."""

import io
from dataclasses import replace

import pandas as pd
import pytest

from forecasting import Growth, GrowthRate, Settings
from forecasting.planning import Rating, Study, Transfer, assess, dump_study, load_study
from peakplan.cli import main
from peakplan.report.content import build_report
from tests.app.pages import opened, problems
from tests.cli.test_commands import run  # noqa: F401
from tests.risk.test_properties import random_case
from tests.series import steady


@pytest.fixture
def saved(tmp_path):
    def save(study):
        (path := tmp_path / "study.peakplan").write_bytes(dump_study(study))
        return path

    return save


@pytest.mark.parametrize(
    ("flags", "today", "later"),
    [
        ("--capacity 80", (72, 45), 108),
        ("--capacity 60", (54, 45), 108),
        ("--firm-capacity 40", (72, 36), 108),
        ("--power-factor 0.8", (64, 40), 96),
        ("--capacity 60 --capacity-unit MW", (60, 45), 108),
        ("--capacity-unit MW", (80, 50), 120),
    ],
)
def test_a_rating_flag_overrides_only_what_it_names(run, saved, flags, today, later):  # noqa: F811
    ratings = Rating(80, 50, "MVA", 0.9), Rating(120, 80, "MVA", 0.9, year=2022)
    study = Study((steady(),), settings=Settings(years=3)).assuming("North", ratings=ratings)
    _, table, _ = run("risk", saved(study), *flags.split())
    assert (table.capacity[0], table.firm_capacity[0]) == pytest.approx(today)
    assert table.capacity[2] == pytest.approx(later)


def test_a_growth_flag_overrides_only_what_it_names(run, saved):  # noqa: F811
    growth = Growth("linear", 90, ((2030, 40.0), (2040, 50.0)), GrowthRate(3, 0, 4))
    study = Study((steady(),), settings=Settings(years=3, growth=growth))
    path = saved(study.assuming("North", ratings=(Rating(50),)))
    run("plan", path, "--growth-rate", 4, "--horizon-point", "2040=60", "--save-study", path)
    expected = Growth("linear", 90, ((2030, 40.0), (2040, 60.0)), GrowthRate(4, 1, 5))
    assert load_study(path.read_bytes()).settings.growth == expected


def test_page_command_fleet_table_and_report_agree(run, saved):  # noqa: F811
    cases = {"A": random_case(2), "B": random_case(3), "C": random_case(12)}
    histories = [replace(case.history, substation=name) for name, case in cases.items()]
    histories[0] = histories[0].before(histories[0].end - 30)
    study = Study(
        tuple(histories), settings=Settings(years=8), transfers=(Transfer("B", "A", 3, 2023),)
    )
    for name, case in cases.items():
        study = study.assuming(name, ratings=case.ratings)
    path = saved(study)
    ranking, whole = run("plan", path)[1].set_index("substation"), run("risk", path)[1]
    assert ranking.status["A"] == "stale"
    for name in cases:
        result = assess(study.case(name))
        _, own, said = run("risk", path, "--substation", name)
        assert own.equals(whole[whole.substation == name].reset_index(drop=True)[own.columns])
        assert list(own.year) == list(range(2020, 2028))
        assert list(own.p_exceed) == pytest.approx(list(result.normal.each_year), abs=1e-5)
        assert ranking.utilisation[name] == pytest.approx(own.utilisation[0])
        assert ranking.first_year_at_risk.fillna(0)[name] == (result.first_year_at_risk or 0)
        assert build_report(study, name).verdict[0] == result.verdict()
        assert result.verdict() in said
    page = opened("capacity", study)
    assert not problems(page)
    shown = " ".join(element.value for element in (*page.markdown, *page.subheader, *page.header))
    assert assess(study.case("A")).verdict() in shown.replace("\\", "")


def test_the_pooled_backtest_is_every_substations_own(tmp_path, capsys):
    study = Study(tuple(steady(6, seed, f"Site {seed}") for seed in range(3)))
    (file := tmp_path / "s.peakplan").write_bytes(dump_study(study))

    def printed(*words):
        assert main([words[0], str(file), *words[1:]]) == 0
        return pd.read_csv(io.StringIO(capsys.readouterr().out))

    apart, together = printed("backtest", "--summary"), printed("backtest", "--summary", "--fleet")
    assert list(together.exceeded) == list(apart.groupby("poe", sort=False).exceeded.sum())
    methods = "--methods", "gev-drift,gev"
    apart, together = printed("compare", *methods), printed("compare", *methods, "--fleet")
    means = apart.groupby("method", sort=False).pinball.mean()
    assert list(together.pinball) == pytest.approx(list(means), rel=1e-5)
