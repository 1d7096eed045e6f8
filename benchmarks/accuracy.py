"""What speed costs in accuracy, on more frames than the tests can afford."""

from itertools import product
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

from abs_explorer import AWGN, Code, Point, replay, simulate
from abs_explorer._decoding.readable.decoders import decode_readable
from abs_explorer._paper.claims import SIZES
from abs_explorer._paper.study import STORED, Study
from testkit import oracles
from testkit.twins import CHANNELS, differences, has_tie, random_code, random_frames

from .inputs import Inputs
from .timing import show


def _fast_against_readable(kind: str, codes: int, frames: int) -> list[object]:
    rng, redone, different, untied = np.random.default_rng(0), 0, 0, 0
    for _ in range(codes):
        code, list_size = random_code(rng, 2 ** int(rng.integers(1, 9))), int(rng.integers(1, 40))
        llrs = random_frames(rng, code, kind, frames)
        redone += _frames_redone(code, llrs, list_size)
        for frame in llrs[differences(code, llrs, list_size)]:
            different, untied = different + 1, untied + (not has_tie(code, frame, list_size))
    return [kind, codes * frames, redone, different, untied]


def _frames_redone(code: Code, llrs: NDArray[np.floating], list_size: int) -> int:
    """How many frames ``decode`` hands to the readable decoder."""
    with patch("abs_explorer._decoding.choice.decode_readable", wraps=decode_readable) as readable:
        code.decode(llrs, list_size)
    return sum(len(call.args[1]) for call in readable.call_args_list)


def _at_full_size(code: Code) -> None:
    rows = []
    for ebn0_db, list_size in product((0.5, 2.0), (1, 32)):
        channel = AWGN(ebn0_db, code.rate)
        _, llrs = oracles.noisy_frames(np.random.default_rng(0), code, channel, 20_000)
        different = differences(code, llrs[:100], list_size).sum()
        rows.append([ebn0_db, list_size, _frames_redone(code, llrs, list_size), different])
    show(["Eb/N0", "L", "Redone of 20,000", "Different of 100"], rows)


def _adaptive_against_full(code: Code) -> None:
    rows = []
    for ebn0_db, frames in ((1.5, 30_000), (2.0, 60_000)):
        points = (
            simulate(code, ebn0_db, adaptive=flag, max_errors=None, max_frames=frames)[0]
            for flag in (False, True)
        )
        rows.append([ebn0_db, frames, *(point.frame_errors for point in points)])
    show(["Eb/N0", "Frames", "Errors, full list", "Errors, adaptive"], rows)


def _avoided_by_full_list(code: Code, point: Point) -> int:
    """How many of a point's errors are gone when their frames are decoded with the full list."""
    again = (
        replay(code, point.channel, seed=seed, frame=frame, list_size=point.list_size)
        for seed, frame, *_ in point.failures
    )
    return sum(np.array_equal(one.message, one.result.messages) for one in again)


def _excess_at_a_low_rate(code: Code) -> None:
    (point,) = simulate(code, 2.25, adaptive=True, max_errors=None, max_frames=3 * 10**6)
    print(
        f"At 2.25 dB, the full list avoids {_avoided_by_full_list(code, point)} of the "
        f"{point.frame_errors} adaptive errors in {point.frames} frames."
    )


def _excess_in_stored_results() -> None:
    counts = [
        (_avoided_by_full_list(curve.code, last), last.frame_errors)
        for n, k in SIZES
        for curve, (*_, last) in Study(STORED).measured(n, k)
    ]
    avoided, errors = np.sum(counts, axis=0)
    print(
        f"The full list avoids {avoided} of the {errors} errors at the stored curves' lowest "
        f"points, and at most {max(counts)[0]} at one point."
    )


def main(inputs: Inputs) -> None:
    """Compare the answers frame by frame."""
    rows = [_fast_against_readable(kind, 200, 10) for kind in CHANNELS]
    show(["Channel", "Frames", "Redone in float64", "Different", "Without a tie"], rows)
    code = inputs.design(1024, 512, "abs").code(512, crc=16)
    _at_full_size(code)
    _adaptive_against_full(code)
    _excess_at_a_low_rate(code)
    _excess_in_stored_results()
