import threading
import time
from dataclasses import replace

import pandas as pd
import psutil
import pytest
from distributed import LocalCluster

from forecasting import InputError, Settings, Upload, Workers
from forecasting.planning import Rating, Study, assess, plan_fleet, read_ratings, with_ratings
from forecasting.risk.forecast import forecast_case
from peakplan.examples import synthetic_fleet
from tests.series import DATA, steady


def ratings(text):
    return read_ratings(Upload("ratings.csv", text.encode()))


def assert_same(first, second):
    pd.testing.assert_frame_equal(first.ranking, second.ranking, check_exact=True)
    pd.testing.assert_frame_equal(first.years, second.years, check_exact=True)


def test_the_fleet_is_ranked_and_agrees_with_each_substation_alone():
    study = synthetic_fleet()
    plan = plan_fleet(study)
    assert set(plan.ranking.status) == {"at-risk", "within"}
    assert plan.ranking.first_year_at_risk.dropna().is_monotonic_increasing
    name = plan.ranking.substation[3]
    alone = assess(study.case(name))
    assert plan.ranking.first_year_at_risk[3] == alone.first_year_at_risk
    assert list(plan.years.query("substation == @name").p_exceed) == list(alone.normal.each_year)
    assert plan_fleet(study, yearly_levels=False).ranking.equals(plan.ranking)
    assert list(plan.matching("TIC 03").substation) == ["Synthetic 03"]
    assert (plan.matching(by_year=2030).first_year_at_risk <= 2030).all()


def test_results_depend_on_neither_order_nor_workers():
    study = synthetic_fleet(80, 6)
    backwards = replace(study, histories=study.histories[::-1])
    assert_same(plan_fleet(study, Workers(1)), plan_fleet(backwards, Workers(2)))


def test_unmatched_names_and_failed_fits_are_listed():
    histories = steady(name="São  João"), steady(1, name="Young"), steady(name="Unrated")
    study = with_ratings(
        Study(histories), ratings("substation,capacity\nSAO JOAO,30\nYoung,30\nGhost,9\n")
    )
    plan = plan_fleet(study)
    assert dict(zip(plan.ranking.substation, plan.ranking.status, strict=True)) == {
        "São  João": "at-risk",
        "Young": "failed",
        "Unrated": "no-rating",
        "Ghost": "no-peaks",
    }
    assert "Too few months" in plan.ranking.set_index("substation").notes["Young"][0]


def test_ratings_are_read_in_any_locale():
    text = "Subestación;Capacidad (MVA);Capacidad firme (MVA);Factor de potencia;Año\n"
    text += "A;31,5;20;0,9;2030\n"
    assert ratings(text).by_name == {"A": (Rating(31.5, 20, "MVA", 0.9, year=2030),)}
    assert len(read_ratings(DATA / "templates" / "ratings.csv").by_name["Synthetic North"]) == 3


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("substation,owner\nA,us\n", "needs the columns"),
        ("substation,capacity\nA,10\nB,-4\n", "row 3"),
        ("substation,capacity\nA,10\nA,12\n", "row 3.*already has a rating"),
        ("substation,capacity\nA,10\nB,big\n", "row 3.*not a number"),
        ("substation,capacity,firmness\nA,10,5\n", "Firm capacity.*firmness, none"),
    ],
)
def test_bad_ratings_are_refused(text, said):
    with pytest.raises(InputError, match=said):
        ratings(text)


def test_a_dask_cluster_gives_the_same_plan_though_a_worker_is_killed_midway():
    study = synthetic_fleet(330, 6)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        killed = []

        def kill_one_at_work():
            workers, deadline = cluster.scheduler.workers, time.monotonic() + 120
            while not killed and time.monotonic() < deadline:
                busy = [worker for worker in list(workers.values()) if worker.processing]
                if busy and sum(
                    task.state_counts["memory"]
                    for task in list(cluster.scheduler.task_prefixes.values())
                ):
                    nanny = next(
                        n for n in cluster.workers.values() if n.worker_address == busy[0].address
                    )
                    killed.append(nanny.pid)
                    psutil.Process(nanny.pid).kill()
                time.sleep(0.02)

        killer = threading.Thread(target=kill_one_at_work, daemon=True)
        killer.start()
        plan = plan_fleet(study, Workers(scheduler=cluster.scheduler_address))
    assert killed
    assert_same(plan, plan_fleet(study, Workers(1)))


def test_only_the_substations_that_changed_are_assessed_again(monkeypatch):
    study = synthetic_fleet(6, 6)
    before = plan_fleet(study)
    edited = study.assuming("Synthetic 2", ratings=(Rating(1),)).assuming("Synthetic 3", ratings=())
    fresh, seen = plan_fleet(edited), []
    monkeypatch.setattr(
        "forecasting.fleet.rows.forecast_case",
        lambda case: seen.append(case) or forecast_case(case),
    )
    assert_same(plan_fleet(edited, previous=before), fresh)
    assert [case.history.substation for case in seen] == ["Synthetic 2"]
    assert "poe50" not in plan_fleet(study, yearly_levels=False, previous=before).years


def test_one_that_outgrew_its_firm_rating_ranks_above_one_that_never_had_any():
    study = Study((steady(name="A"), steady(name="B")), settings=Settings(first_month=5))
    study = study.assuming("A", ratings=(Rating(500, 0),)).assuming("B", ratings=(Rating(500, 5),))
    plan = plan_fleet(study)
    assert list(plan.ranking.substation) == list(plan.actions.substation) == ["B", "A"]
    assert plan.verdict() == "1 of 2 substations needs an order now: B."
