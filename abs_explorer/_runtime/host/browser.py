"""The host is a browser: Pyodide in a worker, with the kernels in a library of WebAssembly.

``_browser/kernels.py`` writes that library. ``abs_worker`` is the JavaScript around this Python.
"""

import contextlib
import ctypes
import json
import struct
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from functools import cache, wraps
from pathlib import Path
from time import perf_counter as thread_time
from types import SimpleNamespace
from typing import Any

import abs_worker
import numpy as np
from pyodide.ffi import can_run_sync, run_sync

_LIBRARY = Path(__file__).with_name("kernels.so")
_TABLE = json.loads(_LIBRARY.with_suffix(".json").read_bytes())
_TURN_SECONDS = 0.03

HAS_THREADS = False

__all__ = [
    "HAS_THREADS",
    "file_lock",
    "in_background",
    "inline",
    "kernel",
    "let_others_run",
    "thread_pool",
    "thread_time",
    "when_compiling",
]


def __getattr__(name: str) -> Any:
    """``native``'s other names are for writing kernels. Only the constants matter here."""
    if name in _TABLE["constants"]:
        return _TABLE["constants"][name]
    if name in _TABLE["instructions"]:
        return lambda *_: None
    raise AttributeError(name)


def inline(function: Any) -> Any:
    """A helper is already inside its kernels. As in numba, ``py_func`` is its Python."""
    function.py_func = function
    return function


def _flatten(values: Iterable[Any], types: list[str], codes: list[str], slots: list[Any]) -> None:
    """Add the name of each argument's type, and its values as numba's functions take them."""
    for value in values:
        if isinstance(value, np.ndarray):
            layout = "C" if value.flags.c_contiguous else "F" if value.flags.f_contiguous else "A"
            types.append(f"{value.dtype.str}[{value.ndim}{layout}]")
            codes.append(f"{5 + 2 * value.ndim}q")
            slots += 0, 0, value.size, value.itemsize, value.ctypes.data
            slots += value.shape + value.strides
        elif isinstance(value, tuple):
            _flatten(value, types, codes, slots)
        elif isinstance(value, float | np.floating):
            types.append("float")
            codes.append("d")
            slots.append(value)
        else:
            types.append("integer")
            codes.append("Q")
            slots.append(int(value) & 2**64 - 1)


@cache
def _entry(name: str, types: str) -> tuple[Any, str]:
    """The compiled function for these types of arguments, and the format of its result."""
    try:
        symbol, result = _TABLE["kernels"][name][types]
    except KeyError:
        raise RuntimeError(f"this site's engine has no kernel {name}({types})") from None
    return ctypes.CDLL(str(_LIBRARY))[symbol], result


def kernel(function: Any) -> Any:
    """Call the compiled twin of ``function``, which works on NumPy's own memory."""
    name = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def call(*arguments: Any) -> Any:
        types: list[str] = []
        codes, slots = ["<q"], [0]  # the first slot is for the result
        _flatten(arguments, types, codes, slots)
        entry, result = _entry(name, ", ".join(types))
        frame = struct.pack("".join(codes), *slots)
        if entry(frame):
            raise RuntimeError(f"the kernel {name} failed")
        return struct.unpack_from(result, frame)[0] if result else None

    return call


def when_compiling(notify: Callable[[], None]) -> contextlib.AbstractContextManager[Any]:
    """Nothing is compiled here."""
    return contextlib.nullcontext(SimpleNamespace(depth=0))


def file_lock(path: Any, timeout: float = -1) -> contextlib.AbstractContextManager[Any]:
    """No other process sees this one's files."""
    return contextlib.nullcontext()


class thread_pool(Executor):
    """Does each piece of work when it is handed over."""

    def __init__(self, workers: int) -> None:
        pass

    def submit(self, function: Any, /, *arguments: Any, **named: Any) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            future.set_result(function(*arguments, **named))
        except Exception as error:
            future.set_exception(error)
        return future

    def map(
        self, fn: Any, *iterables: Any, timeout: Any = None, chunksize: int = 1
    ) -> Iterator[Any]:
        """One piece at a time, so that the caller can report progress between them."""
        return map(fn, *iterables)


class _Interrupted(BaseException):
    """Unwinds background work, in a browser that cannot suspend it, when a message waits."""


_waiting: deque[Callable[[], None]] = deque()
_turn_ends = 0.0


def in_background(work: Callable[[], None]) -> None:
    """Start ``work`` once the messages that wait have been handled."""
    _waiting.append(work)
    abs_worker.schedule(_run_newest)


def _run_newest() -> None:
    global _turn_ends
    work, _turn_ends = _waiting.pop(), time.monotonic() + _TURN_SECONDS
    try:
        work()
    except _Interrupted:
        in_background(work)


def let_others_run() -> None:
    """Suspend the work while messages are handled. A browser without JSPI must restart it."""
    global _turn_ends
    if time.monotonic() < _turn_ends:
        return
    if can_run_sync():
        run_sync(abs_worker.nextTask())
    elif abs_worker.messageWaits():
        raise _Interrupted
    _turn_ends = time.monotonic() + _TURN_SECONDS
