"""What a run counts, when it stops, and that only the task and the seed matter."""

import numpy as np
import pytest
from scipy import stats

from abs_explorer import AWGN, BEC, BSC, construct, replay, simulate
from testkit import oracles


def test_a_repetition_code_has_the_error_rate_of_uncoded_bpsk():
    repetition = construct(8, BEC(0.5), "polar").code(1)
    (point,) = simulate(repetition, 3.0, max_errors=None, max_frames=200_000)
    exact = stats.norm.sf((2 * 10**0.3) ** 0.5)
    assert stats.binomtest(point.frame_errors, point.frames, exact).pvalue > 0.001
    assert point.ber == point.fer and point.ml_errors == point.frame_errors


def test_an_uncoded_block_on_the_bsc_fails_whenever_a_bit_flips():
    uncoded = construct(8, BEC(0.5)).code(8)
    (point,) = simulate(uncoded, channels=BSC(0.02), max_errors=None, max_frames=50_000)
    assert stats.binomtest(point.frame_errors, point.frames, 1 - 0.98**8).pvalue > 0.001


@pytest.mark.parametrize("adaptive", [False, True])
def test_replaying_every_frame_gives_the_counts(adaptive):
    code = construct(16, BEC(0.5)).code(6, "x^2+x+1")
    options = {"list_size": 2, "adaptive": adaptive, "seed": 7}
    (point,) = simulate(code, -1.0, max_errors=None, max_frames=400, **options)
    frames = [replay(code, point.channel, frame=index, **options) for index in range(400)]
    wrong = np.array([(one.message != one.result.messages).sum() for one in frames])
    passed = np.array([one.result.crc_ok for one in frames])
    assert [failure.frame for failure in point.failures] == np.flatnonzero(wrong).tolist()
    assert (point.frame_errors, point.bit_errors) == (np.count_nonzero(wrong), wrong.sum())
    assert point.undetected_errors == np.count_nonzero(wrong * passed) < point.frame_errors

    best = oracles.likeliest_codewords(code, [one.llrs for one in frames])
    ml_fails = (best != [one.codeword for one in frames]).any(axis=1)
    marked = [failure.frame for failure in point.failures if failure.ml]
    assert 0 < len(marked) == point.ml_errors <= point.undetected_errors
    assert ml_fails[marked].all()
    assert np.mean([one.message for one in frames]) == pytest.approx(0.5, abs=0.04)


@pytest.mark.parametrize("adaptive", [False, True])
@pytest.mark.slow
def test_counts_do_not_depend_on_the_workers(code, adaptive):
    runs = [
        simulate(code, [1.0, 3.0], adaptive=adaptive, max_errors=150, workers=workers)
        for workers in (1, 2, 5)
    ]
    counts = [[(point.frames, point.failures) for point in run] for run in runs]
    assert counts[0] == counts[1] == counts[2]


def test_a_point_does_not_depend_on_its_neighbours_but_on_the_seed(code):
    alone, other = (simulate(code, 1.2, seed=seed)[0] for seed in (0, 1))
    among = simulate(code, np.arange(1, 1.3, 0.1))[2]
    assert among.failures == alone.failures
    assert [one.frame for one in other.failures] != [one.frame for one in alone.failures]


def test_a_point_ends_at_the_frame_of_its_last_error(code):
    (point,) = simulate(code, 1.0, max_errors=37)
    assert (point.frame_errors, point.stopped_by) == (37, "errors")
    assert point.frames == point.failures[-1].frame + 1


def test_a_point_without_errors_ends_on_frames_with_an_upper_bound(code):
    (point,) = simulate(code, 12.0, max_frames=1001)
    assert (point.frames, point.frame_errors, point.stopped_by) == (1001, 0, "frames")
    assert point.fer_interval == pytest.approx((0, 1 - 0.025 ** (1 / 1001)))


def test_a_point_without_errors_ends_on_time(code, a_second_a_batch):
    (point,) = simulate(code, 12.0, max_frames=None, max_seconds=2)
    assert point.stopped_by == "time" and "stopped by time" in repr(point)


def test_the_interval_is_the_exact_binomial_one(code):
    (point,) = simulate(code, 2.0, max_errors=13)
    exact = stats.binomtest(13, point.frames).proportion_ci(method="exact")
    assert point.fer_interval == pytest.approx(tuple(exact))


def test_a_channel_given_at_another_rate_keeps_its_noise(code):
    (point,) = simulate(code, channels=AWGN(2.0, 0.25), max_errors=1)
    assert point.channel.sigma == pytest.approx(AWGN(2.0, 0.25).sigma)


@pytest.mark.parametrize("crc", [0, 8, 16])
@pytest.mark.slow
def test_adaptive_decoding_fails_on_the_same_frames(crc):
    code = construct(256, BEC(0.35)).code(128, crc)
    full, adaptive = (
        {one.frame for one in simulate(code, 2.0, adaptive=flag, max_errors=200)[0].failures}
        for flag in (False, True)
    )
    assert len(full ^ adaptive) <= 2
