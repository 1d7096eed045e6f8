"""The event loop for Windows, under a ``select()`` that has that system's kind of limit."""

import asyncio
import select
import selectors
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from abs_explorer._serving import selector

LIMIT = 8


@pytest.fixture(autouse=True)
def _few_sockets(monkeypatch):
    real = select.select

    def limited(readers, writers, failing, timeout):
        if max(len(readers), len(writers)) > LIMIT:
            raise ValueError("too many file descriptors in select()")
        return real(readers, writers, failing, timeout)

    monkeypatch.setattr(select, "select", limited)
    monkeypatch.setattr(selectors.SelectSelector, "_select", staticmethod(limited))
    monkeypatch.setattr(selector, "_MOST_SOCKETS", LIMIT)


def pass_on(loop, count):
    """Send more than a socket's buffer holds through each of ``count`` connections at once."""
    message = bytes(range(256)) * 2000

    async def through(near, far):
        sending, received = loop.create_task(loop.sock_sendall(near, message)), b""
        while len(received) < len(message):
            received += await loop.sock_recv(far, 2**16)
        await sending
        return received == message

    async def through_all():
        return await asyncio.gather(*(through(*pair) for pair in pairs))

    pairs = [socket.socketpair() for _ in range(count)]
    ends = [end for pair in pairs for end in pair]
    try:
        for end in ends:
            end.setblocking(False)
        with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one
            return thread.submit(loop.run_until_complete, through_all()).result()
    finally:
        for each in (loop, *ends):
            each.close()


@pytest.mark.parametrize("count", [1, LIMIT, 5 * LIMIT + 1])
def test_the_loop_for_windows_serves_more_sockets_than_select_takes(monkeypatch, count):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        loop = selector.new_event_loop()
    assert pass_on(loop, count) == [True] * count


def test_the_plain_selector_does_not():
    with selectors.SelectSelector() as plain, pytest.raises(ValueError, match="too many"):
        for number in range(LIMIT + 1):
            plain.register(number, selectors.EVENT_READ)
        plain.select(0)
