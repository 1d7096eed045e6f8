"""What speed costs in accuracy, on more frames than the tests can afford."""

import numpy as np

from abs_explorer import AWGN, simulate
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


def main(inputs: Inputs) -> None:
    """Compare the answers frame by frame."""
    _fast_against_readable(1000, 10)
    rows = []
    for n, crc, ebn0_db, frames in (
        (1024, 16, 1.5, 10**5),
        (256, 8, 2.5, 10**6),
        (256, 4, 3.0, 10**6),
        (256, 0, 3.5, 10**6),
    ):
        code = inputs.design(n, n // 2, "abs").code(n // 2, crc)
        points = (
            simulate(code, ebn0_db, adaptive=flag, max_errors=None, max_frames=frames)[0]
            for flag in (False, True)
        )
        full, adaptive = ({failure.frame for failure in point.failures} for point in points)
        rows.append([f"({n}, {n // 2})", crc, ebn0_db, frames, len(full), len(adaptive - full)])
    show(["Code", "CRC", "Eb/N0", "Frames", "Errors", "Added by adaptive"], rows)
