"""The search gives valid codes, aims its checks, and is honest about what it expects."""

import math
import pickle

import numpy as np
import pytest

from abs_explorer import AWGN, Code, construct, load, optimize, simulate
from abs_explorer._analysis.masks import killing_mask
from abs_explorer._analysis.recipes import Kitchen, Recipe
from abs_explorer._cli.main import main
from abs_explorer._simulation import executors
from abs_explorer._simulation.rare.trial import Trial
from testkit.clocks import InlineExecutor, work_clock


def test_a_check_removes_every_one_of_some_independent_words():
    rng = np.random.default_rng(0)
    words = [int(word) for word in rng.integers(0, 2**61, 40)]
    check = killing_mask(words, 2**60 - 1, 60, rng) | 1 << 60
    assert [(word & check).bit_count() % 2 for word in words] == [1] * 40


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "k", "mother"), [(32, 12, 32), (26, 14, 32), (28, 6, 32), (36, 9, 32)]
)
def test_a_recipe_gives_a_code_and_its_true_light_words(n, k, mother):
    kitchen = Kitchen(n, k, 3.0, 0, 1, lambda: None)
    blueprint, levels = kitchen.cook(Recipe("abs+", mother, 0, 0, 0.5, 3, 8), 0.1)
    code = Code(blueprint, "abs+")
    assert (code.n, code.k) == (n, k) and levels
    assert code.weight_spectrum(levels[-1].weight) == dict(level[:2] for level in levels)
    messages = np.random.default_rng(1).integers(0, 2, (20, k))
    assert (code.decode(5 - 10.0 * code.encode(messages)).messages == messages).all()


@pytest.fixture
def timed_by_work(monkeypatch):
    """A search's time passes only as it decodes, so it gets equally far on every machine."""
    modules = "_analysis.optimize", "_simulation.rare.campaign"
    now = work_clock(monkeypatch, modules, Trial, "errors", 0.01)
    monkeypatch.setattr("abs_explorer._simulation.rare.run.thread_time", now)
    monkeypatch.setattr(executors, "thread_pool", lambda count: InlineExecutor())


@pytest.mark.slow
def test_a_searched_code_beats_a_plain_one_and_meets_its_expectation(tmp_path, timed_by_work):
    code = optimize(48, 24, list_size=8, target_fer=1e-3, max_seconds=12, workers=1)
    assert pickle.loads(pickle.dumps(code)).expected.candidates == code.expected.candidates
    code.save(tmp_path / "code.json")
    assert load(tmp_path / "code.json") == code

    plain = construct(64, AWGN(3.5, 0.5), "polar", quantizer="draft").code(24, length=48)
    ours, theirs = (simulate(one, 4.0, list_size=8)[0] for one in (code, plain))
    assert ours.fer_interval[1] < theirs.fer_interval[0]
    assert code.expected.candidates > 1
    assert 4e-4 < simulate(code, code.expected.ebn0_db, list_size=8)[0].fer < 2.5e-3


def test_without_time_the_first_candidate_comes_with_no_claim(timed_by_work):
    code = optimize(16, 8, family="Polar", max_seconds=0.001)
    assert code.family == "polar" and not any(code.swaps.values())
    assert math.isnan(code.expected.ebn0_db) and "not estimated" in repr(code)


def test_progress_can_stop_it():
    def stop(fraction, doing):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        optimize(64, 32, progress=stop)


@pytest.mark.parametrize(
    ("size", "options", "words"),
    [
        ((64, 64), {}, "k must be from 1 to 63"),
        ((2**20, 5), {}, "n must be"),
        ((64, 32), {"target_fer": 0}, "target_fer"),
        ((64, 32), {"family": "ldpc"}, "family"),
    ],
)
def test_bad_arguments_are_named(size, options, words):
    with pytest.raises(ValueError, match=words):
        optimize(*size, **options)


def test_the_commands(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert (
        main(
            ["optimize", "16", "5", "--family", "polar", "--max-seconds", "0.01", "-o", "code.json"]
        )
        == 0
    )
    code = load("code.json")
    assert main(["spectrum", "code.json", "--ebn0", "3", "--words", "words.txt"]) == 0
    assert (np.loadtxt("words.txt", ndmin=2) == code.light_words()).all()
    assert (
        main(["estimate", "code.json", "--ebn0", "6", "8", "--max-runs", "2", "-o", "e.csv"]) == 0
    )
    assert main(["info", "e.csv"]) == 0
    assert capsys.readouterr().out.count("estimated FER") == 2
    before = (tmp_path / "e.csv").read_bytes()
    assert main(["optimize", "16", "5", "-o", "e.csv"]) == 2
    assert (tmp_path / "e.csv").read_bytes() == before
