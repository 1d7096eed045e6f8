"""Estimates against exact rates and counts, and that they never pass for counts."""

import math

import numpy as np
import pytest
from scipy.stats import norm

from abs_explorer import (
    BEC,
    construct,
    estimate,
    gain,
    load,
    load_results,
    plot,
    save_results,
    simulate,
    union_bound,
)
from abs_explorer._simulation.rare import campaign
from tests.files.contents import SAMPLES

CODE = construct(32, BEC(0.4), "abs+").code(12, crc=4)
CHEAP = {"list_size": 2, "max_runs": 2}


def covers(point, truth, slack=1.0):
    low, high = point.fer_interval
    return low / slack <= truth <= high * slack


def test_a_repetition_code_has_the_rate_of_uncoded_bpsk():
    code = construct(16, BEC(0.5), "polar").code(1)
    for point in estimate(code, [0.0, 8.0, 13.0]):
        exact = norm.sf(math.sqrt(2 * 10 ** (point.ebn0_db / 10)))
        assert point.fer == pytest.approx(exact, rel=0.2)


def test_splitting_alone_finds_an_exact_rate(monkeypatch):
    """Without a code, a frame fails if any bit does. No word is listed, so there is no floor."""
    monkeypatch.setattr(campaign, "WORK_PER_SECOND", 0)
    code = construct(32, BEC(0.5), "polar").code(32)
    (point,) = estimate(code, 12.0, precision=1.25)
    exact = 1 - norm.cdf(math.sqrt(2 * 10**1.2)) ** 32
    assert exact < 1e-6 and point.floor == 0 and covers(point, exact)


@pytest.mark.slow
def test_a_floor_that_splitting_would_miss_is_found():
    code = construct(256, BEC(0.3), "polar").code(128, crc=4)
    (point,) = estimate(code, 7.0, list_size=8, max_runs=2)
    bound = union_bound(code, 7.0, point.listed_weight)[0]
    assert bound < 1e-8 and 0.8 * bound < point.floor <= 1.001 * bound


@pytest.mark.slow
@pytest.mark.parametrize(
    ("choices", "list_size"),
    [({}, 1), ({"crc": 8}, 4), ({"pac": "1011011"}, 4), ({"crc": 4, "length": 56}, 2)],
    ids=["SC", "CRC", "PAC", "shortened"],
)
def test_estimates_agree_with_counts(choices, list_size):
    code = construct(64, BEC(0.4)).code(24, **choices)
    (counted,) = simulate(code, 4.4, list_size=list_size, max_errors=150)
    (point,) = estimate(code, 4.4, list_size=list_size)
    assert counted.fer < 3e-3 and covers(point, counted.fer, slack=1.2)


def test_the_answer_depends_on_the_seed_but_not_on_the_workers_or_the_other_points():
    (one,), (_, two), (other,) = (
        estimate(CODE, 6.0, workers=1, **CHEAP),
        estimate(CODE, [4.0, 6.0], workers=3, **CHEAP),
        estimate(CODE, 6.0, seed=1, **CHEAP),
    )
    assert (one.fer, one.fer_interval) == (two.fer, two.fer_interval) and one.fer != other.fer


@pytest.mark.slow
def test_dask_gives_the_same_answer():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "processes": False, "dashboard_address": None}
    with distributed.Client(threads_per_worker=1, **options) as client:
        (there,) = estimate(CODE, 6.0, client=client, **CHEAP)
    assert there.fer_interval == estimate(CODE, 6.0, **CHEAP)[0].fer_interval


@pytest.mark.slow
def test_more_precision_takes_more_runs():
    rough, fine = (estimate(CODE, 6.0, list_size=1, precision=p)[0] for p in (2, 1.04))
    assert rough.runs < fine.runs and fine.stopped_by == "precision"
    assert fine.fer_interval[1] <= 1.04 * fine.fer


def test_a_curve_ends_just_below_its_target():
    points = estimate(CODE, down_to=1e-5, **CHEAP)
    assert points[-2].fer > 1e-5 >= points[-1].fer and points[0].fer > 1e-3


def test_an_interrupted_estimate_resumes_to_the_same_answer(tmp_path, monkeypatch):
    file, options = tmp_path / "e.csv", {"list_size": 2, "max_runs": 4}
    estimate(CODE, 6.0, results=file, **CHEAP)

    def interrupt(points, fraction):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        estimate(CODE, 6.0, results=file, progress=interrupt, **options)
    assert load(file)[0].runs >= 2
    (resumed,) = estimate(CODE, 6.0, results=file, **options)
    assert resumed.fer_interval == estimate(CODE, 6.0, **options)[0].fer_interval
    monkeypatch.setattr(campaign, "Run", None)
    assert estimate(CODE, 6.0, results=file, **options)[0].fer == load(file)[0].fer == resumed.fer


def test_estimates_are_marked_and_kept_apart_from_counts(tmp_path):
    counts, estimates = tmp_path / "c.csv", tmp_path / "e.csv"
    counted = simulate(CODE, [2.0, 4.0], list_size=2, results=counts)
    guessed = estimate(CODE, [2.0, 4.0], results=estimates, label="=mine", **CHEAP)
    both = load_results(counts, estimates, estimates)
    assert [(p.estimated, p.frames > 0) for p in both] == [(False, True)] * 2 + [(True, False)] * 2
    assert both[-1].label == "=mine (estimated)" and both[-1].runs == 2
    assert '"estimate","\'=mine"' in estimates.read_text(encoding="utf-8")
    legend = [text.get_text() for text in plot(both).legends[0].get_texts()]
    assert legend[:2] == [counted[0].label, "=mine (estimated)"]
    assert abs(gain(counted, guessed, 0.02).db) < 0.3

    before = counts.read_bytes(), estimates.read_bytes()
    for refused in (
        lambda: estimate(CODE, 3.0, results=counts),
        lambda: simulate(CODE, 3.0, results=estimates),
        lambda: save_results(guessed, counts),
        lambda: save_results(counted, estimates),
        lambda: save_results(both, tmp_path / "both.csv"),
        lambda: CODE.save(estimates),
    ):
        with pytest.raises(ValueError, match="estimate"):
            refused()
    assert (counts.read_bytes(), estimates.read_bytes()) == before


def test_seeds_are_pooled(tmp_path):
    found = [estimate(CODE, 5.0, seed=seed, **CHEAP)[0] for seed in (0, 1, 1)]
    save_results(found, tmp_path / "e.csv")
    (pooled,) = load(tmp_path / "e.csv")
    assert pooled.runs == 4 and pooled.fer == pytest.approx(np.mean([p.fer for p in found[:2]]))


def test_the_sample_of_version_1_opens():
    first, second = load(SAMPLES / "estimates_v1.csv")
    assert (first.n, first.k, first.list_size, first.ebn0_db, second.runs) == (32, 12, 2, 5, 2)
    assert first.estimated and first.fer > second.fer > second.floor > 0


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"r', '"r9', "line 2: runs must look like"),
        (",5.0,", ",5.5,", "line 2: .*checksum"),
        ('\n1,"estimate"', '\n2,"estimate"', "version 2.*upgrade"),
        (",runs,", ",walks,", "'runs' is missing"),
    ],
)
def test_a_damaged_file_is_refused_by_line(tmp_path, old, new, words):
    text = (SAMPLES / "estimates_v1.csv").read_text(encoding="utf-8")
    (tmp_path / "e.csv").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(ValueError, match=words):
        load(tmp_path / "e.csv")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "either ebn0_db or down_to"),
        ({"ebn0_db": 3, "precision": 1}, "precision"),
        ({"down_to": 0}, "down_to"),
        ({"ebn0_db": 3, "max_runs": 1}, "max_runs"),
        ({"ebn0_db": 40} | CHEAP, "too small to estimate"),
    ],
)
def test_bad_arguments_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        estimate(CODE, **options)
