"""The vector decoder against the readable one."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from llvmlite import binding

import abs_explorer
from abs_explorer import AWGN, BEC, BSC, construct, simulate
from abs_explorer._codes.code import blueprint_of
from abs_explorer._decoding.choice import decode
from abs_explorer._decoding.lanes.batch import decode_fast
from abs_explorer._decoding.lanes.schedule import build_schedule
from abs_explorer._runtime.vectors import FORM
from testkit import oracles
from testkit.twins import differences, differences_without_a_tie, random_code, random_frames


def test_it_agrees_on_random_codes_and_noise():
    rng, different = np.random.default_rng(0), []
    for _ in range(100):
        code = random_code(rng, 2 ** int(rng.integers(1, 8)))
        llrs = random_frames(rng, code, "awgn", 12)
        different += differences(code, llrs, int(rng.integers(1, 40))).tolist()
    assert np.mean(different) <= 0.001


@pytest.mark.parametrize("kind", ["bec", "bsc", "mixed"])
def test_it_agrees_with_erasures_and_infinite_llrs_except_at_ties(kind):
    rng, different = np.random.default_rng(1), []
    for _ in range(40):
        code, list_size = random_code(rng, 2 ** int(rng.integers(2, 7))), int(rng.integers(1, 20))
        different += differences_without_a_tie(code, random_frames(rng, code, kind, 10), list_size)
    assert np.mean(different) <= 0.001


@pytest.mark.parametrize("list_size", [1, 5, 40])
@pytest.mark.parametrize("ebn0_db", [-2, 6], ids=["faint bits", "contradicted bits"])
@pytest.mark.slow
def test_it_agrees_where_float32_alone_would_not(ebn0_db, list_size):
    rng = np.random.default_rng(6)
    positions = [*range(8), *8 + rng.permutation(248)[:120]]
    code = oracles.random_design(rng, 256).code(crc=8, information_set=positions)
    _, llrs = oracles.noisy_frames(rng, code, AWGN(ebn0_db, code.rate), 20)
    alone = decode_fast(build_schedule(blueprint_of(code)), llrs, list_size)
    assert (alone.codewords != code.decode(llrs, list_size, decoder="abs").codewords).any()
    assert not differences(code, llrs, list_size).any()


@pytest.mark.parametrize("list_size", [1, 4, 32])
@pytest.mark.parametrize("channel", [AWGN(1, 0.5), AWGN(12, 0.5), BEC(0.45), BSC(0.09)], ids=str)
def test_ordinary_frames_never_need_the_readable_decoder(channel, list_size, monkeypatch):
    monkeypatch.setattr(
        "abs_explorer._decoding.choice.decode_readable", lambda *_: pytest.fail("it was used")
    )
    code = construct(256, BEC(0.4)).code(128, crc=8)
    messages, llrs = oracles.noisy_frames(np.random.default_rng(7), code, channel, 300)
    assert (code.decode(llrs, list_size).messages == messages).all(axis=1).any()


def test_a_simulation_stays_in_float32_even_on_a_hopeless_code(monkeypatch):
    monkeypatch.setattr(
        "abs_explorer._decoding.choice.decode_readable", lambda *_: pytest.fail("it was used")
    )
    code = construct(128, BEC(0.5)).code(information_set=range(64))
    assert simulate(code, 0.0, list_size=4, max_errors=20)[0].fer == 1


@pytest.mark.parametrize("scale", [1e-3, 10, 1e4])
def test_it_agrees_on_scaled_llrs(scale):
    rng = np.random.default_rng(2)
    code = construct(32, BEC(0.5), "abs+").code(12, 4)
    _, llrs = oracles.noisy_frames(rng, code, AWGN(1.0, code.rate), 30)
    assert not any(differences_without_a_tie(code, llrs * scale, 4))


@pytest.mark.slow
def test_every_list_size_up_to_256():
    rng = np.random.default_rng(3)
    code = construct(32, BEC(0.5), "abs+").code(14, crc=8)
    for list_size in range(1, 257):
        _, llrs = oracles.noisy_frames(rng, code, AWGN(-3.0, code.rate), 3)
        assert not differences(code, llrs, list_size).any(), list_size


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
@pytest.mark.slow
def test_it_agrees_at_full_size(family):
    code = construct(2048, BEC(0.35), family).code(1024, crc=16)
    messages, llrs = oracles.noisy_frames(np.random.default_rng(4), code, AWGN(1.0, 0.5), 6)
    assert (code.decode(llrs, 1).messages != messages).any()
    assert not differences(code, llrs, 32).any()


@pytest.mark.parametrize("list_size", [1, 3, 8, 32])
def test_a_frames_answer_does_not_depend_on_its_batch(list_size):
    code = construct(128, BEC(0.5)).code(64, crc=4)
    _, llrs = oracles.noisy_frames(np.random.default_rng(5), code, BSC(0.09), 37)
    alone = [code.decode(frame, list_size).codewords for frame in llrs]
    assert (code.decode(llrs, list_size).codewords == alone).all()


@pytest.mark.parametrize("channel", [AWGN(-1.0, 0.5), BSC(0.15)], ids=str)
@pytest.mark.parametrize("list_size", [257, 512])
@pytest.mark.slow
def test_the_longest_lists_give_the_answers_of_float64_even_in_a_simulation(channel, list_size):
    code = construct(64, BEC(0.5), "abs+").code(30, crc=12)
    _, llrs = oracles.noisy_frames(np.random.default_rng(8), code, channel, 30)
    readable = code.decode(llrs, list_size, decoder="abs").codewords
    assert (code.decode(llrs, 32).codewords != readable).any()
    assert (decode(blueprint_of(code), llrs, list_size).codewords == readable).all()


def failures_of_sample_runs():
    design = construct(256, BEC(0.4), "abs+")
    rng = np.random.default_rng(0)
    rules = {at: np.flatnonzero(rng.random(at) < 0.5) for at in design.order[80:170].tolist()}
    codes = design.code(128, crc=8), design.code(100, dynamic=rules, length=231)
    channels = [AWGN(1.0, 0.5), BEC(0.45), BSC(0.08)]
    return [
        point.failures
        for code in codes
        for list_size in (1, 3, 8, 20, 32)
        for point in simulate(code, channels=channels, list_size=list_size, max_errors=20)
    ]


@pytest.mark.parametrize(
    ("form", "cpu", "features"), [("avx2", "haswell", "+avx2"), ("portable", "generic", "")]
)
@pytest.mark.slow
def test_other_instruction_sets_fail_on_exactly_the_same_frames(form, cpu, features):
    if form == FORM:
        pytest.skip(f"every other test runs the {form} form")
    if form == "avx2" and not binding.get_host_cpu_features().get("avx2"):
        pytest.skip(f"this {platform.machine()} processor has no AVX2")
    program = f"import {__name__} as test; print(test.FORM, test.failures_of_sample_runs())"
    settings = os.environ | {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features}
    printed = subprocess.check_output([sys.executable, "-c", program], env=settings, text=True)
    assert printed.strip() == f"{form} {failures_of_sample_runs()}"


@pytest.mark.skipif(FORM == "avx512f", reason="every other test has blocks this wide")
@pytest.mark.slow
def test_blocks_as_wide_as_avx512s_fail_on_exactly_the_same_frames(tmp_path):
    copy = shutil.copytree(Path(abs_explorer.__file__).parent, tmp_path / "abs_explorer")
    vectors = copy / "_runtime" / "vectors.py"
    vectors.write_text(vectors.read_text("utf-8") + "BLOCK = 16\n", "utf-8")
    program = (
        f"import sys; sys.path.insert(0, {str(tmp_path)!r}); import {__name__} as test\n"
        "print(test.abs_explorer._decoding.lanes.batch.BLOCK, test.failures_of_sample_runs())"
    )
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    printed = subprocess.check_output([sys.executable, "-c", program], env=settings, text=True)
    assert printed.strip() == f"16 {failures_of_sample_runs()}"
