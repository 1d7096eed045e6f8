"""Long results at a page's opening settings, which a server or a site's build computes once."""

import contextlib
import functools
import pickle
import threading
from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar

Result = TypeVar("Result")

_results: dict[Hashable, Any] = {}
_pickled: dict[str, bytes] = {}
_keeping = threading.Event()


@contextlib.contextmanager
def preparing() -> Iterator[None]:
    """Keep every ``prepared`` result of this block, for the pages that are opened later."""
    _keeping.set()
    try:
        yield
    finally:
        _keeping.clear()


def export() -> bytes:
    """What was kept, for a process that cannot be forked from this one."""
    return pickle.dumps({repr(key): pickle.dumps(result) for key, result in _results.items()})


def adopt(exported: bytes) -> None:
    """Take over what ``export`` gave. Each result is read only when it is asked for."""
    _pickled.update(pickle.loads(exported))


def prepared(key: Hashable, compute: Callable[[], Result]) -> Result:
    """``compute()``, unless it was done ahead of the page. ``key`` must determine the result.

    Unlike a cache, this keeps nothing of what a reader asks for, so a page's memory does not grow.
    """
    if _pickled and repr(key) in _pickled:
        _results[key] = pickle.loads(_pickled.pop(repr(key)))
    if key in _results:
        return _results[key]
    result = compute()
    if _keeping.is_set():
        _results[key] = result
    return result


def prepared_cache(function: Callable[..., Result]) -> Callable[..., Result]:
    """Like ``functools.cache``, for a slow function whose opening results are ``prepared``."""

    @functools.cache
    @functools.wraps(function)
    def cached(*arguments: Hashable) -> Result:
        key = function.__module__, function.__name__, *arguments
        return prepared(key, lambda: function(*arguments))

    return cached
