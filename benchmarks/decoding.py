"""Decoding on one core against the peers: (1024,512), L = 32, CRC-16."""

import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from unittest.mock import patch

import numpy as np

from abs_explorer import AWGN, Code
from abs_explorer._codes.code import blueprint_of
from abs_explorer._runtime.vectors import FORM
from abs_explorer._simulation.frames import Task, decode_frames, draw_frames
from abs_explorer._theory.structure import FAMILY_NAMES

from .inputs import Inputs
from .timing import medians, seconds, show

_AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2"}
_ROUNDS = 9
_ADAPTIVE_EBN0_DB = 2.5


def frame_timer(
    code: Code, list_size: int, frames: int, batch: bool = True, decoder: str = "fast"
) -> Callable[[], float]:
    """A function that returns the seconds per frame at 2 dB, in one call or in one call each."""
    messages = np.random.default_rng(0).integers(0, 2, (frames, code.k))
    llrs = AWGN(2.0, code.rate).transmit(code.encode(messages), seed=0)
    decode = partial(code.decode, list_size=list_size, decoder=decoder)
    decode(llrs[0])
    calls = [llrs] if batch else list(llrs)
    return lambda: sum(seconds(decode, part) for part in calls) / frames


def _rows(inputs: Inputs) -> list[list[str]]:
    rows = []
    for family, name in FAMILY_NAMES.items():
        code = inputs.design(1024, 512, family).code(512, crc=16)
        rivals = {
            "batch": frame_timer(code, 32, 2000),
            "single": frame_timer(code, 32, 500, batch=False),
            "int16": frame_timer(code, 32, 2000, decoder="int16"),
            "peer": partial(inputs.peer_seconds, family, 2.0),
        }
        times = medians(rivals, _ROUNDS)
        figures = [f"{1e6 * value:.0f}" for value in times.values()]
        gains = [f"{times['peer'] / times[ours]:.1f}×" for ours in ("batch", "int16")]
        rows.append([name, FORM, *figures, *gains])
    return rows


def _adaptive_timer(code: Code, decoder: str) -> Callable[[], float]:
    """The same for adaptive decoding, in ten calls of 2048 frames that are already drawn."""
    task = Task(blueprint_of(code), AWGN(_ADAPTIVE_EBN0_DB, code.rate), 32, True, 0, decoder)
    calls = np.split(draw_frames(task.code, task.channel, 0, 0, 20_480)[1], 10)
    decode_frames(task, calls[0])
    return lambda: sum(seconds(decode_frames, task, llrs) for llrs in calls) / 20_480


def _adaptive(inputs: Inputs) -> None:
    code = inputs.design(1024, 512, "polar").code(512, crc=16)
    rivals = {
        "Peer": partial(inputs.peer_seconds, "adaptive", _ADAPTIVE_EBN0_DB),
        "Default": _adaptive_timer(code, "fast"),
        "`int16`": _adaptive_timer(code, "int16"),
    }
    times = medians(rivals, 2 * _ROUNDS)
    rows = [[name, f"{1e6 * x:.2f}", f"{times['Peer'] / x:.2f}×"] for name, x in times.items()]
    show(["Adaptive decoder, polar", "µs per frame", "Speed-up"], rows)


def main(inputs: Inputs) -> None:
    """Time this processor's form, and on an AVX-512 machine the AVX2 form too."""
    rows = _rows(inputs)
    if FORM == "avx512f":
        with patch.dict(os.environ, _AVX2), ProcessPoolExecutor(1, get_context("spawn")) as process:
            rows += process.submit(_rows, inputs).result()
    times = ["µs per frame", "One frame a call", "`int16`", "Peer"]
    show(["Code", "Form", *times, "Speed-up", "With `int16`"], rows)
    _adaptive(inputs)
