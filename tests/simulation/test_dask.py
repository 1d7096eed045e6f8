"""A real scheduler and worker processes on loopback."""

import os

import psutil
import pytest
from distributed import Client, LocalCluster

from abs_explorer import load_results, simulate
from abs_explorer._cli.main import main

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
        yield client


def test_the_command_runs_on_a_scheduler(code, client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code.save("code.json")
    words = f"simulate code.json --ebn0 2 -o out.csv --scheduler {client.scheduler.address}"
    assert main(words.split()) == 0
    assert load_results("out.csv")[0].failures == simulate(code, 2.0)[0].failures


def test_killing_a_worker_mid_run_changes_no_count(code, client, a_second_a_batch):
    victim, killed_at = psutil.Process(next(iter(client.run(os.getpid).values()))), []

    def kill_once(point):
        if point.frames > 2000 and not killed_at:
            victim.kill()
            killed_at.append(point.frames)

    limits = {"max_errors": 1000, "list_size": 8}
    (remote,) = simulate(code, 4.0, client=client, progress=kill_once, **limits)
    (local,) = simulate(code, 4.0, **limits)
    assert killed_at[0] < remote.frames and victim.pid not in client.run(os.getpid).values()
    assert (remote.frames, remote.failures) == (local.frames, local.failures)


def test_workers_and_client_exclude_each_other(code, client):
    with pytest.raises(ValueError, match="not both"):
        simulate(code, 2.0, client=client, workers=2)


def test_losing_the_scheduler_is_named_and_keeps_what_was_counted(code, tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
    cluster, seen = LocalCluster(n_workers=1, processes=False, **options), []

    def close_once(point):
        if point.frames and not seen:
            seen.append(point.frames)
            cluster.close()

    run = {"results": tmp_path / "out.csv", "max_frames": 10**9, "progress": close_once}
    with cluster, Client(cluster.scheduler_address, timeout=2, set_as_default=False) as client:
        with pytest.raises(ConnectionError, match="Dask scheduler is lost"):
            simulate(code, 9.0, client=client, **run)
        assert load_results(run["results"])[0].frames >= seen[0]
    with pytest.raises(ConnectionError, match="Dask scheduler is lost"):
        simulate(code, 9.0, client=client, **run)
