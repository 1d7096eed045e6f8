"""Whole processes, from launch to exit: first use, later use, and the quick reproduction."""

import os
import subprocess
import sys
import tempfile
from statistics import median

from .inputs import Inputs
from .timing import seconds, show

_EVERYTHING = "from abs_explorer._serving.warmup import warm_up; warm_up()"
_ONE_FRAME = "import abs_explorer as a; a.construct(1024, a.BEC(0.5)).code(512).decode([1] * 1024)"
_PROGRAMS = {
    "First use, compiling every kernel": _EVERYTHING,
    "Import to first decoded frame": _ONE_FRAME,
}


def _python(cache: str, *words: str) -> float:
    options = {"env": os.environ | {"NUMBA_CACHE_DIR": cache}, "stdout": subprocess.DEVNULL}
    return seconds(subprocess.check_call, [sys.executable, *words], **options)


def main(inputs: Inputs) -> None:
    """Start five times from an empty numba cache, and then from the full ones."""
    with tempfile.TemporaryDirectory() as folder:
        caches = [f"{folder}/{run}" for run in range(5)]
        times = {
            name: median(_python(cache, "-c", program) for cache in caches)
            for name, program in _PROGRAMS.items()
        }
        quick = "-m", "abs_explorer", "reproduce", "-o", folder
        times["`abs-explorer reproduce`"] = _python(caches[0], *quick)
    show(["Process", "Seconds"], [[name, f"{value:.1f}"] for name, value in times.items()])
