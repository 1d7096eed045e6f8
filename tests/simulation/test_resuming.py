"""Nothing recorded is lost or counted twice, whatever happens to a run."""

import errno
import os
import signal
import subprocess
import sys

import pandas
import pytest

from abs_explorer import load_results, save_results, simulate
from abs_explorer._simulation import results_file
from testkit.servers import COMMAND, wait_until

pytestmark = pytest.mark.slow


def run(code, frames, results=None, **options):
    limits = {"max_errors": None, "max_frames": frames}
    return simulate(code, 3.0, list_size=4, results=results, **limits, **options)[0]


def assert_holds(path, code, frames):
    """The file counts what one undisturbed run of that many frames does."""
    (stored,) = load_results(path)
    assert (stored.frames, stored.failures) == (frames, run(code, frames).failures)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.csv"


@pytest.fixture
def launch(code, path):
    """Starts ``abs-explorer simulate`` on the same task as ``run``."""
    code.save(path.parent / "code.json")
    processes = []
    # A test run started in the background ignores SIGINT, and its children would inherit that.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(frames):
        words = f"simulate code.json --ebn0 3 -L 4 --max-errors 1e9 --max-frames {frames}".split()
        command = [*COMMAND, *words, "--workers", "1", "-o", path.name]
        processes.append(
            subprocess.Popen(command, cwd=path.parent, stderr=subprocess.PIPE, text=True)
        )
        return processes[-1]

    yield start
    signal.signal(signal.SIGINT, previous)
    for process in processes:
        process.kill()
        process.communicate()


def test_running_again_resumes_and_then_does_nothing(code, path):
    run(code, 1234, path)
    assert run(code, 5000, path, workers=1).failures == run(code, 5000).failures
    assert_holds(path, code, 5000)
    before = path.read_bytes()
    assert run(code, 5000, path).frames == 5000
    assert run(code, 2000, path).failures == run(code, 2000).failures
    assert path.read_bytes() == before


def test_overlapping_files_merge_without_counting_a_frame_twice(code, path):
    short, long = path.with_name("short.csv"), path.with_name("long.csv")
    run(code, 3000, short)
    run(code, 1000, long)
    run(code, 7000, long)
    for _ in range(2):
        save_results(load_results(short, long, short), path)
        assert_holds(path, code, 7000)


def test_seeds_add_up_and_tasks_stay_apart(code, path):
    points = [run(code, 2000, path, seed=seed) for seed in (0, 1)]
    run(code, 500, path, adaptive=True)
    both, adaptive = load_results(path)
    assert (both.frames, adaptive.frames) == (4000, 500)
    assert both.frame_errors == sum(point.frame_errors for point in points)


def test_an_exception_in_progress_keeps_what_was_counted(code, path):
    seen = []

    def stop(point):
        seen.append(point.frames)
        if point.frames:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(code, 10**9, path, progress=stop)
    assert_holds(path, code, seen[-1])


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_signal_loses_nothing_recorded(code, path, launch, name):
    process = launch(10**12)
    (recorded,) = wait_until(lambda: path.exists() and load_results(path), "a row is written")
    process.send_signal(getattr(signal, name))
    errors = process.communicate(timeout=60)[1]
    if name == "SIGINT":
        assert process.returncode == 130 and "resumes" in errors and "Traceback" not in errors
    (kept,) = load_results(path)
    assert kept.frames >= recorded.frames
    run(code, kept.frames + 1000, path)
    assert_holds(path, code, kept.frames + 1000)


@pytest.mark.filterwarnings("ignore:.*cut short")
def test_a_last_row_torn_anywhere_is_run_again(code, path):
    run(code, 300, path, label="ε")
    safe = path.stat().st_size
    run(code, 600, path, label="ε")
    whole = path.read_bytes()
    for size in range(safe, len(whole)):
        path.write_bytes(whole[:size])
        assert load_results(path)[0].frames in (300, 600)
        if size % 7 == 0:
            run(code, 600, path)
            assert_holds(path, code, 600)


def test_a_full_disk_leaves_the_file_whole(code, path, monkeypatch):
    run(code, 1000, path)
    before, write = path.read_bytes(), os.write

    def fill_up(descriptor, data):
        write(descriptor, data[:40])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(results_file, "_append", fill_up)
        with pytest.raises(OSError, match=r"No space left.*results\.csv"):
            run(code, 5000, path)
    assert path.read_bytes() == before
    run(code, 5000, path)
    assert_holds(path, code, 5000)


def test_a_write_that_the_system_cuts_short_leaves_the_file_whole(code, path):
    resource = pytest.importorskip("resource")
    run(code, 1000, path)
    before, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 50, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            run(code, 5000, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert path.read_bytes() == before


def test_two_processes_write_each_frame_once(code, path, launch):
    for process in [launch(600_000), launch(500_000)]:
        assert process.wait(120) == 0
    assert_holds(path, code, 600_000)
    assert pandas.read_csv(path)["frames"].sum() == 600_000
