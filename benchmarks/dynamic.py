"""What dynamic frozen bits cost the decoder, and what trying short lists first saves."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from abs_explorer import AWGN, Code
from abs_explorer._codes.code import blueprint_of
from abs_explorer._decoding.choice import decode
from abs_explorer._paper.study import STORED, Study
from abs_explorer._simulation.frames import Task, draw_frames, run_batch
from testkit.subcodes import subcode

from .inputs import Inputs
from .timing import medians, show

_PAC = "1011011"


def _frame_seconds(code: Code) -> Callable[[], float]:
    blueprint = blueprint_of(code)
    _, llrs = draw_frames(blueprint, AWGN(2.0, code.rate), 0, 0, 100)
    decode(blueprint, llrs[:1], 32)

    def measure() -> float:
        started = time.thread_time()
        decode(blueprint, llrs, 32)
        return (time.thread_time() - started) / len(llrs)

    return measure


def decoding_cost() -> None:
    """CPU time at (1024,512) and L = 32, against the same design with a CRC instead."""
    rows = []
    for family in ("abs", "polar"):
        design = Study(STORED).design(family, 1024, 512)
        codes = {
            "CRC-11": design.code(512, crc=11),
            "71 dynamic bits": subcode(design, 512, 11, 60),
            "No CRC": design.code(512),
            "PAC": design.code(512, pac=_PAC),
        }
        times = medians({name: _frame_seconds(code) for name, code in codes.items()}, 81)
        ratios = times["71 dynamic bits"] / times["CRC-11"], times["PAC"] / times["No CRC"]
        rows.append([family, *(f"{ratio - 1:+.1%}" for ratio in ratios)])
    show(["Family", "71 dynamic bits, against CRC-11", "PAC, against no CRC"], rows)


def _compare(name: str, code: Code, ebn0_db: float, frames: int) -> list[object]:
    task = partial(Task, blueprint_of(code), AWGN(ebn0_db, code.rate), 32, seed=0)
    run_batch(task(adaptive=True), 0, 1)
    full, quick = (run_batch(task(adaptive=flag), 0, frames) for flag in (False, True))
    failed = [[failure.frame for failure in batch.failures] for batch in (full, quick)]
    added, removed = len(np.setdiff1d(*failed[::-1])), len(np.setdiff1d(*failed))
    speed = f"{full.seconds / quick.seconds:.1f}×"
    return [name, ebn0_db, f"{frames:,}", len(full.failures), added, removed, speed]


def adaptive_errors(scale: float = 1) -> None:
    """The same frames with ``adaptive`` and without, at L = 32."""
    design = Study(STORED).design
    cases = [
        ("ABS (256,128)", subcode(design("abs", 256, 128), 128, 8, 40), 2.0, 300_000),
        ("ABS+ (256,128)", subcode(design("abs+", 256, 128), 128, 8, 40), 2.6, 500_000),
        ("PAC (256,128)", design("polar", 256, 128).code(128, pac=_PAC), 3.0, 200_000),
        ("ABS (1024,512)", subcode(design("abs", 1024, 512), 512, 11, 60), 1.9, 100_000),
    ]
    rows = [_compare(*case, round(frames * scale)) for *case, frames in cases]
    show(["Code", "Eb/N0", "Frames", "Errors", "Added", "Removed", "Speed-up"], rows)


def main(_: Inputs) -> None:
    """Print both tables."""
    decoding_cost()
    print()
    adaptive_errors()
