"""The host is a computer: numba compiles the kernels, and work runs on threads."""

# ruff: noqa: F401

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor as thread_pool
from time import thread_time

from filelock import FileLock as file_lock
from numba import types
from numba.core import cgutils
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic

from abs_explorer._runtime.fastmath import exp32, log32, reinterpret, sine_cosine32, split_entropy
from abs_explorer._runtime.jit import inline, kernel, kernel_sources, when_compiling
from abs_explorer._runtime.loops import by_element, interleaved, specialised
from abs_explorer._runtime.sorting import group_sort
from abs_explorer._runtime.tiles import bits_across, bits_along, spread_bits, transpose
from abs_explorer._runtime.vectors import (
    BLOCK,
    COST_BLOCK,
    COSTS_PER_BIT,
    MIN_LANES,
    any_lane,
    block_of,
    emit_product,
    emit_sum,
    filled,
    gather,
    group_max,
    group_min,
    lane_mask,
    load,
    load_4,
    load_32,
    load_all,
    maximum,
    minimum,
    recast,
    select,
    square_roots,
    store,
    widen,
)

HAS_THREADS = True


def in_background(work: Callable[[], None]) -> None:
    """Start ``work`` and return. It should call ``let_others_run`` often.

    In some browsers that call ends the work, which is later started again from its beginning. So
    it must keep what it has done, or be content to repeat it.
    """
    threading.Thread(target=work, daemon=True).start()


def let_others_run() -> None:
    """Let the page's controls and other background work have a turn. Threads need no help."""


def wait_for(event: threading.Event, seconds: float) -> None:
    """In background work, wait until ``event`` is set or the time is over."""
    event.wait(seconds)
