"""A page on a busy computer comes up whole, or offers to reconnect."""

import contextlib
import subprocess
import sys

from playwright.sync_api import expect

from abs_explorer._runtime.cores import usable_cores
from tests.browser.reader import assert_in_order, press, reading, wait_for_kernel, wait_for_views
from tests.serving.visitors import START, tab

# It ends with its standard input, so not even a killed test leaves it behind.
_BUSY = """
import os, sys, threading
threading.Thread(target=lambda: (sys.stdin.read(), os._exit(0))).start()
while True: pass
"""
# The order of events in a busy browser: the figures ask for their models and pause for 100 ms; the
# models arrive; and only then, after the two seconds that they allow, does the pause end.
_LONG_PAUSE = """
const [later, send] = [setTimeout.bind(window), WebSocket.prototype.send];
const when = (ready, action) => (ready() ? action() : later(when, 20, ready, action));
window.setTimeout = (action, delay, ...rest) =>
  delay === 100 && String(action).includes("[native code]")
    ? later(when, 2100, () => window.jupyterapp?.widgetManager?.restoredStatus, action)
    : later(action, delay, ...rest);
const held = [];
WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)); };
when(() => held.length && document.querySelector(".jp-OutputArea-output"), () => {
  WebSocket.prototype.send = send;
  held.forEach((release) => release());
});
"""
_LOST_MODELS = """
const parse = JSON.parse;
if (performance.getEntriesByType("navigation")[0].type !== "reload") {
  JSON.parse = (text, ...rest) => parse(`${text}`.replace('"model_id": "', "$&lost"), ...rest);
}
"""


@contextlib.contextmanager
def busy_cores():
    with contextlib.ExitStack() as stack:
        for _ in range(min(usable_cores(), 8)):
            stack.enter_context(
                subprocess.Popen([sys.executable, "-c", _BUSY], stdin=subprocess.PIPE)
            )
        yield


def assert_answers(page):
    task = page.locator(".abs-task").first
    press(task, "Check")
    expect(task).to_contain_text("Type an answer first")


def test_pages_load_while_every_core_is_busy(browser, app_url):
    with busy_cores():
        for lesson in ("03_encoding", "08_scaling"):
            with reading(browser, app_url, lesson) as page:
                assert_answers(page)


def test_models_that_arrive_during_the_last_pause_are_drawn(browser, app_url):
    with tab(browser, app_url) as page:
        page.add_init_script(_LONG_PAUSE)
        page.goto(f"{app_url}/voila/render/03_encoding.ipynb")
        wait_for_views(page)
        assert_answers(page)
        assert page.locator(".abs-view").count() == page.locator(".output").count()
        assert_in_order(page)


def test_a_figure_that_cannot_be_drawn_offers_to_reconnect(browser, app_url):
    with tab(browser, app_url) as page:
        page.add_init_script(_LOST_MODELS)
        page.goto(f"{app_url}{START}")
        expect(page.locator("#trouble")).to_contain_text("A figure could not be drawn")
        with page.expect_navigation():
            press(page, "Reconnect")
        wait_for_views(page)
        wait_for_kernel(page)
        assert_in_order(page)
