"""The host is a browser: Pyodide in a worker, with the kernels in a library of WebAssembly.

``_browser/kernels.py`` writes that library. ``abs_worker`` is the JavaScript around this Python.
"""

import contextlib
import ctypes
import json
import math
import struct
import threading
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
    "wait_for",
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


def _flatten(values: Iterable[Any]) -> list[Any]:
    flat = []
    for value in values:
        if isinstance(value, tuple):
            flat += _flatten(value)
        else:
            flat.append(value)
    return flat


def _type_name(value: Any) -> str:
    if isinstance(value, np.ndarray):
        layout = "C" if value.flags.c_contiguous else "F" if value.flags.f_contiguous else "A"
        return f"{value.dtype.str}[{value.ndim}{layout}]"
    return "float" if isinstance(value, float) else "integer"


def _slots(value: Any) -> bytes:
    """A value as numba's functions take it, in slots of 8 bytes."""
    if isinstance(value, np.ndarray):
        fields = value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides
        return struct.pack(f"<16x{len(fields)}q", *fields)  # after two unused pointers
    if isinstance(value, float):
        return struct.pack("<d", value)
    return struct.pack("<Q", int(value) % 2**64)


@cache
def _entry(name: str, given: tuple[str, ...]) -> tuple[Any, str, list[int]]:
    """The compiled function for these types, the format of its result, and the arrays to widen.

    NumPy's default integer has 32 bits here, and had 64 where the kernels were compiled.
    """
    for signature, (symbol, result) in _TABLE["kernels"].get(name, {}).items():
        wanted = signature.split(", ")
        differing = [at for at, kind in enumerate(given) if [kind] != wanted[at : at + 1]]
        if len(wanted) == len(given) and all(
            given[at].replace("<i4", "<i8") == wanted[at] for at in differing
        ):
            return ctypes.CDLL(str(_LIBRARY))[symbol], result, differing
    raise RuntimeError(f"this site's engine has no kernel {name}({', '.join(given)})")


def kernel(function: Any) -> Any:
    """Call the compiled twin of ``function``, which works on NumPy's own memory."""
    name = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def call(*arguments: Any) -> Any:
        given = _flatten(arguments)
        entry, result, narrow = _entry(name, tuple(map(_type_name, given)))
        values = given.copy()
        for at in narrow:
            values[at] = given[at].astype(np.int64)
        frame = b"".join([bytes(8), *map(_slots, values)])  # the result goes into the first slot
        if entry(frame):
            raise RuntimeError(f"the kernel {name} failed")
        for at in narrow:
            if given[at].flags.writeable:
                given[at][...] = values[at]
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


def finish_background_work() -> None:
    """Do the work that waits now, without a pause. No page is listening yet."""
    global _turn_ends
    _turn_ends = math.inf
    while _waiting:
        _waiting.popleft()()


def _run_newest() -> None:
    global _turn_ends
    if not _waiting:
        return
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


def wait_for(event: threading.Event, seconds: float) -> None:
    """Let messages in, until one sets ``event`` or the time is over."""
    end = time.monotonic() + seconds
    while _turn_ends < math.inf and time.monotonic() < end and not event.is_set():
        let_others_run()
