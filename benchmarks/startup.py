"""Whole processes, from launch to exit: first use, later use, and the quick reproduction."""

import os
import subprocess
import sys
import tempfile
from statistics import median

from .inputs import Inputs
from .timing import seconds, show

_EVERYTHING = "from abs_explorer._warmup import warm_up; warm_up()"
_ONE_FRAME = "import abs_explorer as a; a.construct(1024, a.BEC(0.5)).code(512).decode([1] * 1024)"


def main(inputs: Inputs) -> None:
    """Start from an empty numba cache."""
    with tempfile.TemporaryDirectory() as folder:
        options = {"env": os.environ | {"NUMBA_CACHE_DIR": folder}, "stdout": subprocess.DEVNULL}

        def python(*words: str) -> float:
            return seconds(subprocess.check_call, [sys.executable, *words], **options)

        times = {
            "First use, compiling every kernel": python("-c", _EVERYTHING),
            "Import to first decoded frame": median(python("-c", _ONE_FRAME) for _ in range(5)),
            "`abs-explorer reproduce`": python("-m", "abs_explorer", "reproduce", "-o", folder),
        }
    show(["Process", "Seconds"], [[name, f"{value:.1f}"] for name, value in times.items()])
