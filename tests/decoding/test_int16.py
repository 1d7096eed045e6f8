"""The approximate decoder against the exact one, and how its results are recorded."""

from pathlib import Path

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, load_results, replay, simulate
from abs_explorer._codes.code import blueprint_of
from abs_explorer._decoding.choice import decode
from abs_explorer._simulation.frames import (
    Task,
    decode_adaptively,
    decode_frames,
    draw_frames,
    run_batch,
)
from testkit import oracles
from testkit.twins import random_code

SAMPLE = Path(__file__).parents[1] / "files" / "samples" / "results_v2_int16.csv"


def sample_run(**options):
    code = construct(64, BEC(0.5)).code(32, crc=4)
    return code, simulate(code, 2.0, list_size=4, max_errors=10, **options)[0]


def test_a_list_of_every_word_finds_the_likeliest_up_to_rounding():
    rng = np.random.default_rng(0)
    for trial in range(60):
        n = 2 ** int(rng.integers(3, 8))
        order = rng.permutation(n)
        rules = {at: np.flatnonzero(rng.random(at) < 0.5) for at in order[5:8].tolist() if at}
        design = oracles.random_design(rng, n)
        code = design.code(information_set=order[:5], dynamic=rules if trial % 2 else None)
        _, llrs = oracles.noisy_frames(rng, code, AWGN(0.0, code.rate), 10)
        words = code.encode(np.arange(32)[:, None] >> np.arange(5) & 1)
        found = code.decode(llrs, 32, decoder="int16").codewords
        assert (found[:, None] == words).all(axis=2).any(axis=1).all()
        steps = np.round(llrs * 8 / np.log(2))
        assert ((steps * found).sum(axis=1) <= (steps @ words.T).min(axis=1) + 2).all()


def test_it_decodes_clean_frames_of_random_codes_at_any_list_size():
    rng = np.random.default_rng(1)
    for _ in range(60):
        code = random_code(rng, 2 ** int(rng.integers(1, 8)))
        words = code.encode(rng.integers(0, 2, (5, code.k)))
        llrs = np.where(words, -1, 1) * rng.choice([15, 30, np.inf], words.shape)
        result = code.decode(llrs, int(rng.integers(1, 33)), decoder="int16")
        assert (result.codewords == words).all()
        assert result.crc_ok.all()


@pytest.mark.parametrize(("family", "list_size"), [("polar", 1), ("abs", 32), ("abs+", 6)])
def test_it_makes_about_as_many_errors_on_the_same_frames(family, list_size):
    code = construct(256, BEC(0.4), family).code(128, crc=8)
    options = {"list_size": list_size, "max_errors": None, "max_frames": 2000, "workers": 1}
    exact, rough = (simulate(code, 1.25, decoder=name, **options)[0] for name in ("fast", "int16"))
    assert exact.frame_errors > 100
    assert rough.frame_errors == pytest.approx(exact.frame_errors, rel=0.07)


def test_the_longest_code_does_not_overflow():
    code = construct(8192, BEC(0.8)).code(512, crc=8)
    messages, llrs = oracles.noisy_frames(np.random.default_rng(2), code, AWGN(2, code.rate), 4)
    assert (code.decode(llrs, 4, decoder="int16").messages == messages).all()


@pytest.mark.parametrize(
    ("n", "k", "channel", "list_size"),
    [
        (8192, 1, AWGN(0.0, 1 / 8192), 1),  # every LLR rounds to 0
        (1024, 2, AWGN(0.0, 2 / 1024), 2),
        (8192, 128, AWGN(3.0, 128 / 8192), 1),  # the sent word costs more than 16 bits hold
        (8192, 320, AWGN(3.0, 320 / 8192), 4),
        (8192, 480, AWGN(1.5, 480 / 8192), 1),  # about as much
        (8192, 320, BEC(0.92), 2),
        (8192, 320, BSC(0.33), 1),
    ],
)
def test_it_stays_close_to_the_default_at_the_lowest_rates(n, k, channel, list_size):
    code = construct(n, BEC(1 - 1.8 * k / n), "polar").code(k)
    options = {"channels": channel, "list_size": list_size, "max_frames": 200, "workers": 1}
    exact, rough = (simulate(code, decoder=name, **options)[0] for name in ("fast", "int16"))
    assert exact.frame_errors < 50
    assert rough.frame_errors == pytest.approx(exact.frame_errors, rel=0.2, abs=2)


@pytest.mark.parametrize("scale", [1e-3, 100])
def test_llrs_beyond_its_range_are_decoded_as_by_the_default(scale):
    code = construct(256, BEC(0.4)).code(128, crc=8)
    _, llrs = oracles.noisy_frames(np.random.default_rng(3), code, AWGN(2, code.rate), 20)
    llrs = (scale * llrs).astype(np.float32)
    exact, rough = (decode(blueprint_of(code), llrs, 4, name) for name in ("fast", "int16"))
    assert (rough.codewords == exact.codewords).all()


def test_its_limits_are_named():
    with pytest.raises(ValueError, match="'int16' is for n up to 8192"):
        construct(2**14, BEC(0.5)).code(9).decode(np.ones(2**14), decoder="int16")
    code = construct(32, BEC(0.5)).code(16)
    with pytest.raises(ValueError, match=r"list_size for decoder 'int16'.*256"):
        simulate(code, 1.0, list_size=257, decoder="int16")
    with pytest.raises(ValueError, match=r"decoder.*int16"):
        simulate(code, 1.0, decoder="abs")


def test_its_results_are_kept_apart_resume_and_replay(tmp_path):
    file = tmp_path / "results.csv"
    code, exact = sample_run(results=file)
    _, rough = sample_run(results=file, decoder="int16")
    before = file.read_bytes()
    assert sample_run(results=file, decoder="int16")[1].failures == rough.failures
    assert file.read_bytes() == before
    assert [line[0] for line in file.read_text("utf-8").splitlines()[1:]] == ["1", "2"]
    assert [(point.decoder, point.label) for point in load_results(file)] == [
        ("fast", exact.label),
        ("int16", f"{exact.label} int16"),
    ]
    for seed, frame, bit_errors, *_ in rough.failures:
        again = replay(code, rough.channel, seed=seed, frame=frame, list_size=4, decoder="int16")
        assert (again.message != again.result.messages).sum() == bit_errors


def test_the_sample_of_version_2_has_the_failures_of_today():
    (stored,) = load_results(SAMPLE)
    assert stored.decoder == "int16"
    assert stored.failures == sample_run(decoder="int16")[1].failures


def test_screening_changes_no_answer_of_the_exact_adaptive_decoder():
    code = blueprint_of(construct(256, BEC(0.4)).code(128, crc=16))
    task = Task(code, AWGN(2.5, 0.5), 32, True, 0)
    sent, llrs = draw_frames(code, task.channel, 0, 0, 8000)
    screened, exact = decode_frames(task, llrs), decode_adaptively(code, llrs, [1, 4, 32])
    assert (exact.codewords != sent).any()
    assert (screened.risk != exact.risk).mean() > 0.1
    assert (screened.codewords == exact.codewords).all()
    assert (screened.crc_ok == exact.crc_ok).all()


@pytest.mark.parametrize("ebn0_db", [1.0, 2.5])
def test_a_screened_batch_fails_on_the_frames_that_the_exact_decoder_does(ebn0_db, monkeypatch):
    monkeypatch.setattr("abs_explorer._simulation.frames._CHUNK_VALUES", 256 * 100)
    code = blueprint_of(construct(256, BEC(0.4)).code(128, crc=16))
    task = Task(code, AWGN(ebn0_db, 0.5), 8, True, 0)
    sent, llrs = draw_frames(code, task.channel, 0, 70, 3000)
    found = decode_adaptively(code, llrs, [1, 4, 8]).codewords
    wrong = 70 + np.flatnonzero(code.messages(found ^ sent).any(axis=1))
    assert len(wrong) > 5
    assert [failure.frame for failure in run_batch(task, 70, 3000).failures] == wrong.tolist()
