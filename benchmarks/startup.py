"""Whole processes, from launch to exit: first use and later use."""

import os
import subprocess
import sys
import tempfile
from statistics import median

from .inputs import Inputs
from .timing import seconds, show

_EVERYTHING = "from abs_explorer._serving.warmup import warm_up; warm_up()"
_ONE_FRAME = "import abs_explorer as a; a.construct(1024, a.BEC(0.5)).code(512).decode([1] * 1024)"
_ADAPTIVE = (
    "import abs_explorer as a; code = a.construct(64, a.AWGN(2, 0.5)).code(32, crc=16);"
    "a.simulate(code, 2.0, adaptive=True, max_errors=1)"
)
_RUNS = 3


def _python(cache: str, program: str) -> float:
    options = {"env": os.environ | {"NUMBA_CACHE_DIR": cache}, "stdout": subprocess.DEVNULL}
    return seconds(subprocess.check_call, [sys.executable, "-c", program], **options)


def main(_: Inputs) -> None:
    """Start from empty numba caches, and then from full ones."""
    programs = {
        "First use, compiling the kernels of the pages": ("pages", _EVERYTHING),
        "First use, a construction and an adaptive simulation": ("adaptive", _ADAPTIVE),
        "Afterwards, import to first decoded frame": ("pages", _ONE_FRAME),
    }
    with tempfile.TemporaryDirectory() as folder:
        times = {
            name: median(_python(f"{folder}/{cache}{run}", program) for run in range(_RUNS))
            for name, (cache, program) in programs.items()
        }
    show(["Process", "Seconds"], [[name, f"{value:.1f}"] for name, value in times.items()])
