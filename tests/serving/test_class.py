"""Serving other computers: the token, and the limit on open pages."""

import os

import pytest
from websockets.exceptions import InvalidStatus

from abs_explorer._serving.network import choose_token
from testkit.servers import SERVE, is_running, running, wait_until
from tests.serving.visitors import FIGURE, START, fetch, kernel_of, kernel_socket, tab

OTHER_HOST = "127.0.0.2"


@pytest.fixture(scope="module")
def server():
    environment = {name: text for name, text in os.environ.items() if name != "ABS_EXPLORER_TOKEN"}
    try:
        with running(*SERVE, "--host", OTHER_HOST, "--max-pages", "1", env=environment) as server:
            yield server
    except RuntimeError as error:
        if "cannot listen" not in str(error):
            raise
        pytest.skip(f"this system has no loopback address {OTHER_HOST}")


def log_in(server):
    reply = fetch(server.url, f"/?token={server.token}")
    cookies = (cookie.partition(";")[0] for cookie in reply.headers.get_all("Set-Cookie"))
    return {"Cookie": "; ".join(cookies)}


@pytest.mark.parametrize("host", ["0.0.0.0", "::", OTHER_HOST, "teacher.invalid"])
def test_every_other_host_gets_a_fresh_token(host):
    first, second = choose_token(host, None), choose_token(host, None)
    assert len(first) == 32
    assert first != second


def test_this_computer_needs_a_token_only_if_asked():
    assert choose_token("127.0.0.1", None) == choose_token("localhost", None) == ""
    assert choose_token("127.0.0.1", "polar") == "polar"


@pytest.mark.parametrize("query", ["", "?token=", "?token=guess"])
@pytest.mark.parametrize("path", ["/", START])
def test_a_page_needs_the_token(server, path, query):
    reply = fetch(server.url, path + query)
    assert reply.status == 403
    assert "needs a token" in reply.text
    assert server.token not in reply.text


def test_the_token_leaves_the_address_and_the_settings_stay(server):
    reply = fetch(server.url, f"{START}?n=16&token={server.token}&family=abs%2B")
    assert (reply.status, reply.headers["Location"]) == (302, f"{START}?n=16&family=abs%2B")


def test_the_redirect_stays_on_this_server(server):
    reply = fetch(server.url, f"//elsewhere.invalid/?token={server.token}")
    assert reply.headers["Location"] == "/elsewhere.invalid/"


def test_a_kernel_needs_the_token_and_holds_its_place_until_the_tab_closes(server):
    cookie = log_in(server)
    kernel_id = kernel_of(fetch(server.url, START, headers=cookie).text)
    (kernel,) = server.kernels(kernel_id)
    with pytest.raises(InvalidStatus, match="403"):
        kernel_socket(server.url, kernel_id)
    assert fetch(server.url, f"/api/kernels/{kernel_id}").status == 403
    assert fetch(server.url, f"/voila/api/shutdown/{kernel_id}", "POST").status == 403

    refused = fetch(server.url, START, headers=cookie)
    assert refused.status == 503
    assert "limit of open pages (1)" in refused.text

    with kernel_socket(server.url, kernel_id, additional_headers=cookie) as socket:
        socket.close(1001)
    wait_until(lambda: not is_running(kernel), "the kernel ends")
    wait_until(
        lambda: fetch(server.url, f"/api/kernels/{kernel_id}", headers=cookie).status == 404,
        "its place is free",
    )
    assert "Kernel does not exist" not in server.log  # a closed tab is no news for the lecturer


def test_a_student_types_the_token_and_reaches_the_page(server, browser):
    with tab(browser, server.url) as page:
        page.goto(server.url)
        page.get_by_label("Token").fill("guess")
        page.keyboard.press("Enter")
        page.get_by_text("That token is not right").wait_for()
        page.get_by_label("Token").fill(server.token)
        with page.expect_navigation(url=server.url + START):
            page.keyboard.press("Enter")
        page.locator(FIGURE).first.wait_for()
    assert server.log.count(server.token) == 1
