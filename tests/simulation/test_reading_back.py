"""Counts and estimates read back as they were written, or are refused before anything is."""

import tempfile
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abs_explorer import (
    AWGN,
    BEC,
    BSC,
    Rayleigh,
    TableChannel,
    construct,
    estimate,
    load_results,
    nr_code,
    save_results,
    simulate,
)
from abs_explorer._cli.main import main
from abs_explorer._formats.estimate_records import EstimateRecord, RunValue
from abs_explorer._formats.result_records import Batch, Failure
from abs_explorer._runtime.errors import is_refusal
from abs_explorer._runtime.limits import MAX_FRAMES, MAX_LABEL, MAX_N, MAX_RUNS, MAX_SEED
from abs_explorer._simulation import shared_file
from abs_explorer._simulation.ledger import Ledger, entries_of
from abs_explorer._simulation.point import setting_of
from abs_explorer._simulation.rare.point import make_estimate, records_of
from abs_explorer._simulation.setting import canonical, make_setting

FAILED_LISTING = Path(__file__).parents[1] / "files" / "samples" / "estimates_v1_no_listing.csv"
"""From release 8f83740: a sound curve, and then one of ``nr_code(160, 200)``."""

CODES = [
    construct(2, BEC(0.5)).code(1),
    construct(2, BEC(0.5)).code(1, length=128),
    construct(16, BEC(0.5), "abs+").code(9, length=9),
    construct(64, BEC(0.5)).code(1, crc=32, systematic=True),
]


def edges(low, high):
    """Whole numbers in a range, its ends, and those just outside."""
    return st.sampled_from([low, low, high, high, low - 1, high + 1]) | st.integers(low, high)


decibels = st.floats(-70, 70) | st.sampled_from([-1e-9, 1.5e-7, 0.1 + 0.2])
gaussian = st.builds(AWGN, decibels, st.just(0.5))
channels = (
    gaussian
    | st.builds(Rayleigh, decibels, st.just(0.5))
    | st.builds(BEC, st.floats(0, 1))
    | st.builds(BSC, st.floats(0, 0.5))
    | st.floats(0, 0.5).map(lambda p: TableChannel([[1 - p, p], [p, 1 - p]]))
)
labels = (
    st.none()
    | st.text("=+-@'\",;| \\#aπ1", max_size=6)
    | st.sampled_from(["=" * MAX_LABEL, "'" * MAX_LABEL, "first_frame", "version kind log_fer"])
    | st.text().filter(str.isprintable)
)


@st.composite
def settings_on(draw, channels):
    code, list_size = draw(st.sampled_from(CODES)), draw(st.integers(1, 2**16))
    return make_setting(code, canonical(draw(channels), code), list_size, False, draw(labels))


@st.composite
def counts(draw):
    decoding = {
        "adaptive": draw(st.booleans()),
        "decoder": draw(st.sampled_from(["fast", "int16"])),
    }
    setting, seed = replace(draw(settings_on(channels)), **decoding), draw(edges(0, MAX_SEED))
    first = draw(edges(0, MAX_FRAMES - 1))
    stop = first + draw(st.sampled_from([1, 1001, max(MAX_FRAMES - first, 1)]))
    kind = draw(st.sampled_from([(False, False), (True, False), (True, True)]))
    frames = range(first, stop)[-draw(st.sampled_from([1, 1000, 1001])) :]
    failures = tuple(Failure(seed, frame, setting.k, *kind) for frame in frames)
    batch = Batch(first, stop, draw(st.floats(0, 1e9)), failures * draw(st.booleans()))
    allowed = 0 <= seed <= MAX_SEED and 0 <= first < stop <= MAX_FRAMES
    return Ledger([(setting, seed, batch)]).points()[0], allowed


@st.composite
def estimates(draw):
    fer = draw(st.floats(0, 1) | st.sampled_from([5e-324, -1e-9, float("nan"), float("inf")]))
    runs = (RunValue.of(fer, fer * draw(st.floats(0, 1))),) * max(draw(edges(1, MAX_RUNS)), 1)
    seed, listed = draw(edges(0, MAX_SEED)), draw(edges(-1, MAX_N))
    allowed = 0 <= fer <= 1 and len(runs) <= MAX_RUNS and 0 <= seed <= MAX_SEED
    record = EstimateRecord(draw(settings_on(gaussian)), seed, listed, runs)
    return make_estimate([record]), allowed and -1 <= listed <= MAX_N


def contents(point):
    """All that a file keeps exactly, which the time spent is not."""
    spans = [(seed, replace(batch, seconds=0)) for _, seed, batch in entries_of([point])]
    return vars(setting_of(point)), spans, records_of([point])


@pytest.mark.parametrize("points", [counts, estimates])
@settings(max_examples=80)
@given(data=st.data())
def test_what_is_saved_reads_back_the_same_or_is_refused(points, data):
    point, allowed = data.draw(points())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "saved.csv")
        with nullcontext() if allowed else pytest.raises(ValueError, match="not saved") as refused:
            save_results([point], path)
        assert allowed or is_refusal(refused.value)
        found = load_results(path) if path.exists() else []
    assert list(map(contents, found)) == [contents(point)] * allowed


def count(code, path, **options):
    return simulate(code, [1, 2], list_size=2, max_errors=20, results=path, **options)


def estimated(code, path, **options):
    return estimate(code, [1, 2], list_size=2, max_runs=2, results=path, **options)


@pytest.mark.parametrize("run", [count, estimated])
def test_no_file_grows_too_large_to_read(run, tmp_path, monkeypatch):
    path, code = tmp_path / "saved.csv", CODES[0]
    run(code, path)
    before = path.read_bytes()
    monkeypatch.setattr(shared_file, "MAX_FILE_BYTES", len(before) + 10)
    with pytest.raises(ValueError, match=r"saved\.csv would grow beyond"):
        run(code, path, seed=1)
    assert path.read_bytes() == before


@pytest.fixture
def hold(monkeypatch):
    """As Excel does on Windows: lets no one change a file for a number of attempts."""
    monkeypatch.setattr("abs_explorer._formats.text._RETRY_SECONDS", (0, 0))
    replace, open = Path.replace, Path.open

    def start(path, attempts):
        refusals = iter(range(attempts))

        def check(target):
            if target == path and next(refusals, None) is not None:
                raise PermissionError(13, "Access is denied")
            return target

        def guarded_open(self, mode="r", *rest, **options):
            return open(check(self) if "a" in mode else self, mode, *rest, **options)

        monkeypatch.setattr(Path, "replace", lambda self, target: replace(self, check(target)))
        monkeypatch.setattr(Path, "open", guarded_open)

    return start


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("run", [count, estimated])
@pytest.mark.parametrize("attempts", [1, 4, 10**6], ids=["a moment", "one save", "to the end"])
def test_a_run_outlasts_a_program_that_holds_its_file(run, attempts, hold, tmp_path):
    path, spare = tmp_path / "saved.csv", tmp_path / "saved-unsaved.csv"
    earlier = run(CODES[2], path)
    hold(path, attempts)
    with nullcontext() if attempts == 1 else pytest.warns(UserWarning, match=r"saved\.csv"):
        points = run(CODES[0], path)
    assert spare.exists() == (attempts > 4)
    if spare.exists():
        hold(path, 0)
        assert main(["info", str(spare), "-o", str(path)]) == 0
    assert list(map(contents, load_results(path))) == list(map(contents, earlier + points))


@pytest.mark.slow
def test_estimates_whose_listing_failed_open_and_are_done_again(tmp_path, capsys):
    path = tmp_path / "estimates.csv"
    path.write_bytes(FAILED_LISTING.read_bytes())
    sound, failed = load_results(path)
    assert (sound.runs, failed.runs, failed.floor, failed.listed_weight) == (2, 2, 0, -1)
    assert main(["info", str(path)]) == 0
    assert "missed: run again" in capsys.readouterr().out
    (point,) = estimate(nr_code(160, 200), 4.5, list_size=2, max_runs=2, results=path)
    assert point.listed_weight >= 6
    assert list(map(contents, load_results(path))) == [contents(sound), contents(point)]
