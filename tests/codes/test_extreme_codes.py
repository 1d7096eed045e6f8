"""Tiny and extreme codes, lists and channels."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, evaluate, simulate
from tests.codes.oracle import assert_consistent, assert_likeliest, codeword

FAMILIES = ["polar", "abs", "abs+"]


def noise(n, frames=12):
    return np.random.default_rng(n).normal(0, 2, (frames, n))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("n", "k", "crc"),
    [(2, 1, 0), (2, 2, 0), (2, 1, "x+1"), (4, 1, 0), (4, 2, 0), (4, 4, 0), (8, 4, 0), (8, 4, 4)],
)
def test_tiny_codes_encode_and_decode(n, k, crc, family):
    code = construct(n, BEC(0.5), family).code(k, crc)
    messages = np.random.default_rng(k).integers(0, 2, (8, k))
    assert code.encode(messages).tolist() == [codeword(code, message) for message in messages]
    for decoder in ["fast", "abs"] + ["classic", "double-bits"] * (family == "polar"):
        assert_likeliest(code, noise(n), code.decode(noise(n), 2**n, decoder=decoder))


@pytest.mark.parametrize("channel", [BEC(0.5), BSC(0.1), AWGN(2, 0.5)], ids=str)
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [2, 4, 8])
def test_tiny_designs_keep_the_channels_information(n, family, channel):
    design = construct(n, channel, family)
    assert design.entropies.mean() == pytest.approx(1 - channel.capacity, abs=2e-3)
    assert (design.order[0], design.order[-1]) == (n - 1, 0)


def test_the_8_4_code_is_the_extended_hamming_code():
    code = construct(8, AWGN(2, 0.5), "polar").code(k=4)
    weights = code.encode(np.indices([2] * 4).reshape(4, -1).T).sum(axis=1, dtype=int)
    assert np.bincount(weights).tolist() == [1, 0, 0, 0, 14, 0, 0, 0, 1]


@pytest.mark.parametrize("list_size", [1, 3, 32])
@pytest.mark.parametrize("family", FAMILIES)
def test_k_of_1_is_a_repetition_code_and_k_of_n_takes_hard_decisions(family, list_size):
    design, llrs = construct(256, BEC(0.5), family), noise(256)
    votes = design.code(k=1).decode(llrs, list_size).messages[:, 0]
    np.testing.assert_array_equal(votes, llrs.sum(axis=1) < 0)
    np.testing.assert_array_equal(design.code(k=256).decode(llrs, list_size).codewords, llrs < 0)


@pytest.mark.parametrize("list_size", [33, 300, 10**9])
def test_a_list_longer_than_the_codebook_is_maximum_likelihood(list_size):
    code = construct(32, BEC(0.5), "abs+").code(k=5)
    assert_likeliest(code, noise(32), code.decode(noise(32), list_size))


@pytest.mark.slow
@pytest.mark.parametrize("list_size", [3, 5, 20, 33, 100, 257])
def test_a_list_size_need_not_be_a_power_of_two(list_size):
    code, llrs = construct(32, BEC(0.5), "abs+").code(k=12, crc=4), noise(32)
    result = code.decode(llrs, list_size)
    assert_consistent(code, result)
    readable = code.decode(llrs, list_size, decoder="abs")
    np.testing.assert_array_equal(result.codewords, readable.codewords)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("channel", "perfect"),
    [
        *((channel, True) for channel in (BEC(0), BSC(0), AWGN(60, 0.5), AWGN(100, 0.5))),
        *((channel, False) for channel in (BEC(1), BSC(0.5), AWGN(-20, 0.5), AWGN(-100, 0.5))),
    ],
    ids=str,
)
def test_perfect_and_useless_channels(channel, perfect, family):
    design = construct(32, channel, family, quantizer="draft")
    assert design.entropies.mean() == pytest.approx(0 if perfect else 1, abs=0.008)
    assert design.entropies.mean() == pytest.approx(1 - channel.capacity, abs=1e-3)
    assert sorted(design.order) == list(range(32))
    (point,) = simulate(design.code(k=16), channels=channel, max_errors=None, max_frames=500)
    assert point.fer == pytest.approx(0 if perfect else 1, abs=0 if perfect else 0.01)
    assert point.ber == pytest.approx(0 if perfect else 0.5, abs=0.05)


def test_a_point_without_errors_ends_on_its_frames_or_time_and_says_so(a_second_a_batch):
    code = construct(16, BEC(0.5)).code(k=8)
    (counted,) = simulate(code, 60, max_frames=1000)
    assert (counted.frames, counted.frame_errors, counted.stopped_by) == (1000, 0, "frames")
    assert counted.fer_interval == (0, pytest.approx(1 - 0.025 ** (1 / 1000)))
    assert "stopped by frames" in repr(counted)
    (timed,) = simulate(code, 60, max_frames=None, max_seconds=2)
    assert (timed.frame_errors, timed.stopped_by) == (0, "time")
    assert "stopped by time" in repr(timed)


def test_pairs_4_apart_are_the_closest_allowed():
    code = evaluate(16, BEC(0.5), swaps={16: [1, 9]}, additions={16: [5, 13]}).code(k=8)
    assert_likeliest(code, noise(16), code.decode(noise(16), 256))
