"""The pages of one server take turns on its cores, and share what it has prepared."""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from abs_explorer.views._kit.job import Job
from abs_explorer.views._kit.sharing import prepared, turns
from abs_explorer.views._kit.view import View
from testkit.servers import wait_until


@pytest.fixture
def one_place(monkeypatch, tmp_path):
    monkeypatch.setenv(turns.FOLDER_VARIABLE, str(tmp_path))
    monkeypatch.setattr(turns, "jobs_at_once", lambda: 1)
    monkeypatch.setattr(turns, "TURN_SECONDS", 0.01)


def started(work):
    job = Job(View())
    job.start(work)
    return job


def test_endless_jobs_all_advance_but_never_at_once(one_place):
    running, steps, overlaps = set(), [], []

    def work(run):
        while True:
            running.add(run)
            run.stop.wait(0.002)
            overlaps.append(len(running) > 1)
            running.remove(run)
            steps.append(run)
            run.progress(None, "")

    jobs = [started(work) for _ in range(3)]
    wait_until(lambda: len(set(steps)) == 3, "each job has had a turn")
    seen = any(overlaps)
    for job in jobs:
        job.stop()
        job.wait()
    assert not seen


def test_a_waiting_job_can_be_stopped_and_a_failed_one_frees_its_place(one_place):
    holding, release, done = threading.Event(), threading.Event(), []

    def hold(run):
        holding.set()
        release.wait(60)
        raise ValueError("no")

    first = started(hold)
    holding.wait(60)
    stopped, last = started(lambda run: done.append("stopped")), started(done.append)
    stopped.stop()
    stopped.wait()
    assert done == []
    release.set()
    for job in (first, last):
        job.wait()
    assert done == [last.run]


@pytest.mark.skipif(sys.platform != "linux", reason="only there has a thread its own priority")
def test_a_job_gives_way_to_its_page(one_place):
    def priority(*_):
        return os.getpriority(os.PRIO_PROCESS, threading.get_native_id())

    def work(run):
        with ThreadPoolExecutor(1, initializer=turns.give_way) as worker:
            found.extend([priority(), worker.submit(priority).result()])

    found, usual = [], priority()
    started(work).wait()
    assert found == [min(usual + turns.NICENESS, 19)] * 2
    assert priority() == usual


def test_only_what_the_server_prepared_is_kept(monkeypatch):
    monkeypatch.setattr(prepared, "_results", {})
    with prepared.preparing():
        opening = prepared.prepared("opening", object)
    assert prepared.prepared("opening", object) is opening
    assert prepared.prepared("other", object) is not prepared.prepared("other", object)
