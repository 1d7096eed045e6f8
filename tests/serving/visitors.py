"""What a visitor can do to a server: fetch addresses, talk to a kernel, open a page."""

import contextlib
import http.client
import json
import re
import struct
import uuid
from dataclasses import dataclass
from urllib.parse import urlsplit

from websockets.sync.client import connect

BINARY_PROTOCOL = "v1.kernel.websocket.jupyter.org"
START = "/voila/render/index.ipynb"
FIGURE = ".jupyter-widgets svg:visible"


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    text: str


def fetch(url, path, method="GET", headers=None, body=None):
    """One request with the path exactly as given, following no redirect."""
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
    with contextlib.closing(connection):
        connection.request(method, path, body, headers or {})
        reply = connection.getresponse()
        return Reply(reply.status, reply.headers, reply.read().decode(errors="replace"))


def kernel_of(page_source):
    return re.search(r'"kernelId":\s*"([\w-]+)"', page_source)[1]


def kernel_socket(url, kernel_id, *, binary=False, **options):
    address = f"ws{url.removeprefix('http')}/api/kernels/{kernel_id}/channels"
    return connect(
        f"{address}?session_id={uuid.uuid4()}",
        subprotocols=[BINARY_PROTOCOL] if binary else None,
        open_timeout=60,
        max_size=None,
        max_queue=None,
        proxy=None,
        **options,
    )


def send(socket, channel, kind, content, **metadata):
    """Send a Jupyter message in the socket's wire format; returns its id."""
    header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "test", "version": "5.3"}
    message = {"header": header, "parent_header": {}, "metadata": metadata, "content": content}
    if socket.subprotocol == BINARY_PROTOCOL:
        parts = [channel.encode(), *(json.dumps(part).encode() for part in message.values())]
        offsets = [8 * (len(parts) + 2)]
        for part in parts:
            offsets.append(offsets[-1] + len(part))
        socket.send(struct.pack(f"<{len(offsets) + 1}Q", len(offsets), *offsets) + b"".join(parts))
    else:
        socket.send(json.dumps({**message, "channel": channel}))
    return header["msg_id"]


def messages(socket):
    """The text of each message that arrives."""
    while True:
        message = socket.recv(timeout=60)
        yield message if isinstance(message, str) else message.decode(errors="replace")


def drain(socket, channel):
    """All that arrives until the kernel has dealt with everything sent on ``channel``."""
    marker = send(socket, channel, "kernel_info_request", {})
    received = []
    for text in messages(socket):
        received.append(text)
        if marker in text and "kernel_info_reply" in text:
            return "\n".join(received)


def execute_request(code):
    return {"code": code, "silent": False, "user_expressions": {}, "allow_stdin": False}


@contextlib.contextmanager
def tab(browser, url):
    """A new visitor's tab. Fails on a script error, or on any request beyond ``url``'s server."""
    server, problems = urlsplit(url).netloc, []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    with contextlib.closing(browser.new_context()) as context:
        context.set_default_timeout(120_000)
        context.route(re.compile(rf"^https?://(?!{re.escape(server)}/)"), refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        yield page
    assert not problems


def reconnect_after(page, end_kernel):
    """On lesson 2: move a slider, lose the kernel, reconnect, and find the slider as it was."""
    slider = page.locator("#figure-Polarization").get_by_role("slider").first
    slider.press("ArrowLeft")
    page.wait_for_function("() => location.search.includes('eps=0.49')")
    end_kernel()
    offer = page.get_by_role("alert").filter(has_text="has stopped")
    with page.expect_navigation():
        offer.get_by_role("button", name="Reconnect").click()
    slider.press("ArrowLeft")
    page.wait_for_function("() => location.search.includes('eps=0.48')")
    assert not offer.is_visible()


def open_lesson(page, address):
    """Go to a page of the course, and check that it draws with our template and no error."""
    page.goto(address)
    page.locator(FIGURE).first.wait_for()
    assert page.locator("nav a[href*='02_polarization']").count() > 0
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert page.locator("[data-kind=error], [data-kind=bug]").all_inner_texts() == []
    assert "error when executing" not in page.inner_text("body")
