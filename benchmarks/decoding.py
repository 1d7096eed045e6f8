"""``Code.decode`` on one core against the peers: (1024,512), L = 32, CRC-16, 2 dB."""

import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from unittest.mock import patch

import numpy as np

from abs_explorer import AWGN, Code
from abs_explorer._runtime.vectors import FORM
from abs_explorer._theory.structure import FAMILY_NAMES

from .inputs import Inputs
from .timing import medians, seconds, show

_AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2"}


def frame_timer(code: Code, list_size: int, frames: int, batch: bool = True) -> Callable[[], float]:
    """A function that returns the seconds per frame at 2 dB, in one call or in one call each."""
    messages = np.random.default_rng(0).integers(0, 2, (frames, code.k))
    llrs = AWGN(2.0, code.rate).transmit(code.encode(messages), seed=0)
    code.decode(llrs[0], list_size)
    calls = [llrs] if batch else list(llrs)
    return lambda: sum(seconds(code.decode, part, list_size) for part in calls) / frames


def _rows(inputs: Inputs) -> list[list[str]]:
    rows = []
    for family, name in FAMILY_NAMES.items():
        code = inputs.design(1024, 512, family).code(512, crc=16)
        rivals = {
            "batch": frame_timer(code, 32, 2000),
            "single": frame_timer(code, 32, 500, batch=False),
            "peer": partial(inputs.peer_seconds, family, 2.0),
        }
        times = medians(rivals, 5)
        figures = [f"{1e6 * value:.0f}" for value in times.values()]
        rows.append([name, FORM, *figures, f"{times['peer'] / times['batch']:.1f}×"])
    return rows


def main(inputs: Inputs) -> None:
    """Time this processor's form, and on an AVX-512 machine the AVX2 form too."""
    rows = _rows(inputs)
    if FORM == "avx512f":
        with patch.dict(os.environ, _AVX2), ProcessPoolExecutor(1, get_context("spawn")) as process:
            rows += process.submit(_rows, inputs).result()
    show(["Code", "Form", "µs per frame", "One frame a call", "Peer", "Speed-up"], rows)
