"""The vector decoder against the readable one."""

import os
import platform
import subprocess
import sys

import numpy as np
import pytest
from llvmlite import binding

from abs_explorer import AWGN, BEC, BSC, construct, simulate
from abs_explorer._decoding.vectors import FORM
from tests import oracles


def random_code(rng, n):
    design = oracles.random_design(rng, n, rng.choice(["polar", "abs", "abs+"]))
    crc = int(rng.choice([0, 4, 8])) if n > 16 else 0
    k = int(rng.integers(1, n - crc + 1))
    if rng.random() < 0.3:
        return design.code(crc=crc, information_set=rng.permutation(n)[: k + crc])
    return design.code(k, crc)


def differences(code, llrs, list_size):
    fast, readable = (code.decode(llrs, list_size, decoder=name) for name in ("fast", "abs"))
    return (fast.codewords != readable.codewords).any(axis=1) | (fast.crc_ok != readable.crc_ok)


def has_tie(code, llrs, list_size):
    """Whether a pruning, or the final choice, was between paths equal to 6 digits."""
    trace = code.trace(llrs, list_size)
    forks = [step.log_probabilities for step in trace.steps if step.event == "fork"]
    gaps = [
        scores[list_size - 1] - scores[list_size]
        for scores in forks
        if len(scores) > list_size and scores[list_size] > -1e6
    ]
    others = np.delete(trace.log_probabilities, trace.winner)
    gaps += abs(others - trace.log_probabilities[trace.winner]).tolist()
    lost = trace.log_probabilities[trace.winner] < -1e6  # all impossible paths are equal too
    return lost or min(gaps, default=1) < 1e-6


def differences_without_a_tie(code, llrs, list_size):
    pairs = zip(differences(code, llrs, list_size), llrs, strict=True)
    return [different and not has_tie(code, frame, list_size) for different, frame in pairs]


def test_it_agrees_on_random_codes_and_noise():
    rng, different = np.random.default_rng(0), []
    for _ in range(100):
        code = random_code(rng, 2 ** int(rng.integers(1, 8)))
        _, llrs = oracles.noisy_frames(rng, code, AWGN(rng.uniform(-3, 9), code.rate), 12)
        different += differences_without_a_tie(code, llrs, int(rng.integers(1, 40)))
    assert np.mean(different) <= 0.001


@pytest.mark.parametrize("kind", ["bec", "bsc", "mixed"])
def test_it_agrees_with_erasures_and_infinite_llrs_except_at_ties(kind):
    rng, different = np.random.default_rng(1), []
    for _ in range(40):
        code, list_size = random_code(rng, 2 ** int(rng.integers(2, 7))), int(rng.integers(1, 20))
        channel = {"bec": BEC(0.8 * (1 - code.rate)), "bsc": BSC(0.04), "mixed": AWGN(2, code.rate)}
        messages, llrs = oracles.noisy_frames(rng, code, channel[kind], 10)
        if kind == "mixed":
            dice, certain = rng.random(llrs.shape), np.where(code.encode(messages), -np.inf, np.inf)
            llrs = np.where(dice < 0.1, 0, np.where(dice > 0.8, certain, llrs))
        different += differences_without_a_tie(code, llrs, list_size)
    assert np.mean(different) <= 0.001


@pytest.mark.parametrize("scale", [1e-3, 10, 1e4])
def test_it_agrees_on_scaled_llrs(scale):
    rng = np.random.default_rng(2)
    code = construct(32, BEC(0.5), "abs+").code(12, 4)
    _, llrs = oracles.noisy_frames(rng, code, AWGN(1.0, code.rate), 30)
    assert not any(differences_without_a_tie(code, llrs * scale, 4))


def test_every_list_size_up_to_256():
    rng = np.random.default_rng(3)
    code = construct(32, BEC(0.5), "abs+").code(14, crc=8)
    for list_size in range(1, 257):
        _, llrs = oracles.noisy_frames(rng, code, AWGN(-3.0, code.rate), 3)
        assert not differences(code, llrs, list_size).any(), list_size


@pytest.mark.parametrize("family", ["polar", "abs", "abs+"])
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


def failures_of_sample_runs():
    code = construct(256, BEC(0.4), "abs+").code(128, crc=8)
    channels = [AWGN(1.0, 0.5), BEC(0.45), BSC(0.08)]
    return [
        point.failures
        for list_size in (1, 3, 8, 20, 32)
        for point in simulate(code, channels=channels, list_size=list_size, max_errors=20)
    ]


@pytest.mark.parametrize(
    ("form", "cpu", "features"), [("avx2", "haswell", "+avx2"), ("portable", "generic", "")]
)
def test_other_instruction_sets_fail_on_exactly_the_same_frames(form, cpu, features):
    if form == FORM:
        pytest.skip(f"every other test runs the {form} form")
    if form == "avx2" and not binding.get_host_cpu_features().get("avx2"):
        pytest.skip(f"this {platform.machine()} processor has no AVX2")
    program = f"import {__name__} as test; print(test.FORM, test.failures_of_sample_runs())"
    settings = os.environ | {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features}
    printed = subprocess.check_output([sys.executable, "-c", program], env=settings, text=True)
    assert printed.strip() == f"{form} {failures_of_sample_runs()}"
