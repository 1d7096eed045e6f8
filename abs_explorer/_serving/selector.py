"""The server's event loop, for any number of sockets.

ZeroMQ needs a selector loop. On Windows that rests on ``select()``, which raises beyond 512
sockets, and an open page has about a dozen.
"""

import asyncio
import select
import selectors
import sys
import time

_MOST_SOCKETS = 512
_POLL_SECONDS = 0.002

_Ready = list[tuple[selectors.SelectorKey, int]]


def _ready_now(keys: list[selectors.SelectorKey]) -> _Ready:
    readers = [key.fd for key in keys if key.events & selectors.EVENT_READ]
    writers = [key.fd for key in keys if key.events & selectors.EVENT_WRITE]
    # Windows reports a failed connection in the third list.
    readable, writable, failed = map(set, select.select(readers, writers, writers, 0))
    writable |= failed
    return [
        (key, events)
        for key in keys
        if (
            events := selectors.EVENT_READ * (key.fd in readable)
            | selectors.EVENT_WRITE * (key.fd in writable)
        )
    ]


class BatchSelector(selectors.SelectSelector):
    """Polls in batches when one call cannot take all. It may return early, as the loop allows."""

    def select(self, timeout: float | None = None) -> _Ready:
        if len(self.get_map()) <= _MOST_SOCKETS:
            return super().select(timeout)
        keys = list(self.get_map().values())
        batches = (keys[at : at + _MOST_SOCKETS] for at in range(0, len(keys), _MOST_SOCKETS))
        ready = [pair for batch in batches for pair in _ready_now(batch)]
        if not ready:
            time.sleep(_POLL_SECONDS if timeout is None else min(max(timeout, 0), _POLL_SECONDS))
        return ready


def new_event_loop() -> asyncio.AbstractEventLoop:
    """A selector loop, which is not the default on Windows."""
    return asyncio.SelectorEventLoop(BatchSelector() if sys.platform == "win32" else None)
