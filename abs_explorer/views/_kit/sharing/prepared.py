"""Long results at a page's opening settings, which a server computes once for all its pages."""

import contextlib
import threading
from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar

Result = TypeVar("Result")

_results: dict[Hashable, Any] = {}
_keeping = threading.Event()


@contextlib.contextmanager
def preparing() -> Iterator[None]:
    """Keep every ``prepared`` result of this block, for the processes that are forked later."""
    _keeping.set()
    try:
        yield
    finally:
        _keeping.clear()


def prepared(key: Hashable, compute: Callable[[], Result]) -> Result:
    """``compute()``, unless the server has done that already. ``key`` must determine the result.

    Unlike a cache, this keeps nothing of what a reader asks for, so a page's memory does not grow.
    """
    if key in _results:
        return _results[key]
    result = compute()
    if _keeping.is_set():
        _results[key] = result
    return result
