"""How time and memory grow with the length, the list and the number of frames."""

from functools import partial

import numpy as np

from abs_explorer import AWGN, BEC, Code, construct, simulate

from .inputs import Inputs
from .timing import in_own_process, seconds, show

_CHANNEL = AWGN(2.0, 0.5)


def _code(n: int) -> Code:
    """Designed for a BEC, since that leaves the peak of memory to the decoder."""
    return construct(n, BEC(0.35)).code(n // 2, crc=16)


def _construct(n: int) -> float:
    construct(16, _CHANNEL, quantizer="draft")
    return seconds(construct, n, _CHANNEL)


def _decode(n: int, list_size: int, frames: int) -> float:
    code = _code(n)
    llrs = np.random.default_rng(0).standard_normal((frames, n), np.float32)
    llrs *= 2 / _CHANNEL.sigma
    llrs += 2 / _CHANNEL.sigma**2
    code.decode(llrs[0], list_size)
    return seconds(code.decode, llrs, list_size)


def _simulate(frames: int) -> float:
    run = partial(simulate, _code(1024), 2.5, adaptive=True, max_errors=None, workers=1)
    run(max_frames=1000)
    return seconds(run, max_frames=frames)


_CASES = [
    ("`construct`", "n", _construct, (1024, 16384)),
    ("`decode`, 500 frames", "n", partial(_decode, list_size=32, frames=500), (1024, 16384)),
    ("`decode`, 500 frames", "L", partial(_decode, 1024, frames=500), (32, 320)),
    ("`decode`", "frames", partial(_decode, 1024, 32), (2000, 20_000)),
    ("`simulate`, adaptive", "frames", _simulate, (10**5, 10**6)),
]


def main(_: Inputs) -> None:
    """Run each case in a process of its own, for ABS at rate 1/2."""
    for list_size in (32, 320):  # compiling would count towards the peak
        _decode(64, list_size, 1)
    _simulate(1)
    _construct(16)
    rows = []
    for name, quantity, measure, values in _CASES:
        results = [in_own_process(measure, value) for value in values]
        for value, (elapsed, peak) in zip(values, results, strict=True):
            factors = f"{value / values[0]:g}×", f"{elapsed / results[0][0]:.1f}×"
            rows.append(
                [name, f"{quantity} = {value:,}", f"{elapsed:.3g}", *factors, f"{peak:.0f}"]
            )
    show(["Call", "Size", "Seconds", "Size grew", "Time grew", "MB"], rows)
