"""What speed costs in accuracy, on more frames than the tests can afford."""

import numpy as np

from abs_explorer import AWGN, replay, simulate
from abs_explorer._paper import SIZES
from abs_explorer._reproduction.study import STORED, Study
from tests import oracles
from tests.decoding.test_fast import differences, has_tie, random_code

from .inputs import Inputs
from .timing import show


def _fast_against_readable(codes: int, frames: int) -> None:
    rng, different, untied = np.random.default_rng(0), 0, 0
    for _ in range(codes):
        code, list_size = random_code(rng, 2 ** int(rng.integers(1, 9))), int(rng.integers(1, 40))
        _, llrs = oracles.noisy_frames(rng, code, AWGN(rng.uniform(-3, 9), code.rate), frames)
        for frame in llrs[differences(code, llrs, list_size)]:
            different, untied = different + 1, untied + (not has_tie(code, frame, list_size))
    print(
        f"Random codes, {codes * frames} frames: the decoders differ on {different}, "
        f"of which {untied} had no tie.\n"
    )


def _adaptive_against_full(inputs: Inputs) -> None:
    code, rows = inputs.design(1024, 512, "abs").code(512, crc=16), []
    for ebn0_db, frames in ((1.5, 10**5), (2.0, 2 * 10**5)):
        points = (
            simulate(code, ebn0_db, adaptive=flag, max_errors=None, max_frames=frames)[0]
            for flag in (False, True)
        )
        rows.append([ebn0_db, frames, *(point.frame_errors for point in points)])
    show(["Eb/N0", "Frames", "Errors, full list", "Errors, adaptive"], rows)


def _excess_in_stored_results() -> None:
    """Decode again, with the full list, every error at the lowest point of each stored curve."""
    counts = []
    for n, k in SIZES:
        for curve, (*_, last) in Study(STORED).measured(n, k):
            again = (
                replay(curve.code, last.channel, seed=seed, frame=frame, list_size=curve.list_size)
                for seed, frame, *_ in last.failures
            )
            avoided = sum((one.message == one.result.messages).all() for one in again)
            counts.append((avoided, last.frame_errors))
    avoided, errors = np.sum(counts, axis=0)
    print(
        f"The full list avoids {avoided} of the {errors} errors at the stored curves' lowest "
        f"points, and at most {max(counts)[0]} at one point."
    )


def main(inputs: Inputs) -> None:
    """Compare the answers frame by frame."""
    _fast_against_readable(500, 10)
    _adaptive_against_full(inputs)
    _excess_in_stored_results()
