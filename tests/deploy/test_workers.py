"""Workers that die or never come. The Dask cluster runs in this process."""

import os

import pytest
from distributed import LocalCluster

from forecasting import InputError, Workers
from forecasting.numerics import parallel
from forecasting.numerics.parallel import map_in_order


def test_a_dead_worker_process_gives_a_message():
    with pytest.raises(InputError, match="worker process stopped"):
        list(map_in_order(os._exit, [1, 1], Workers(2)))


@pytest.fixture
def cluster(monkeypatch):
    monkeypatch.setattr(parallel, "_CONNECT_SECONDS", 1)
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **options) as cluster:
        yield cluster


def test_an_empty_cluster_gives_a_message(cluster):
    with pytest.raises(InputError, match="has no workers"):
        list(map_in_order(abs, [-1], Workers(scheduler=cluster.scheduler_address)))


@pytest.mark.parametrize("lost", ["its last worker", "its scheduler"])
def test_a_cluster_that_fails_midway_gives_a_message(cluster, lost):
    cluster.scale(1)
    cluster.wait_for_workers(1)
    results = map_in_order(abs, [-1, -2], Workers(scheduler=cluster.scheduler_address), 1)
    assert next(results) == 1
    if lost == "its scheduler":
        cluster.close()
    else:
        cluster.sync(cluster.workers[0].close)
    with pytest.raises(InputError, match="Dask cluster"):
        next(results)
