"""A visitor to the app can use its pages, and cannot run code or read files."""

import os
import re
from pathlib import Path
from urllib.parse import quote

import pytest
from websockets.exceptions import InvalidStatus

from abs_explorer._serving.course import course_folder
from tests.serving.visitors import (
    START,
    drain,
    execute_request,
    fetch,
    kernel_of,
    kernel_socket,
    messages,
    send,
)

SECRET = "the-answers-to-the-exam"
FILE_ROUTES = [
    "/",
    "/files/",
    "/api/contents/",
    "/voila/api/contents/",
    "/voila/api/themes/",
    "/voila/files/",
    "/voila/labextensions/",
    "/voila/render/",
    "/voila/static/",
    "/voila/templates/lab/static/",
    "/voila/templates/abs-explorer/static/",
    "/voila/tree/",
]


@pytest.fixture(scope="module")
def kernel_id(app_url):
    kernel_id = kernel_of(fetch(app_url, "/voila/render/08_scaling.ipynb").text)
    with kernel_socket(app_url, kernel_id) as socket:
        yield kernel_id
        socket.close(1001)


def test_the_root_leads_to_the_start_page(app_url):
    reply = fetch(app_url, "/")
    assert (reply.status, reply.headers["Location"]) == (302, START)


@pytest.mark.parametrize("binary", [False, True], ids=["json", "binary"])
@pytest.mark.parametrize("channel", ["shell", "control"])
def test_the_kernel_runs_nothing_a_visitor_sends(app_url, kernel_id, tmp_path, channel, binary):
    # test_lab.py shows that the same request does run where it is allowed.
    evidence = tmp_path / "ran"
    code = f"open({str(evidence)!r}, 'w').close()"
    requests = {
        "execute_request": {**execute_request(code), "user_expressions": {"x": code}},
        "complete_request": {"code": f"{code}.", "cursor_pos": len(code) + 1},
        "inspect_request": {"code": "open", "cursor_pos": 4, "detail_level": 1},
        "history_request": {"hist_access_type": "tail", "n": 5, "output": False, "raw": True},
        "debug_request": {"type": "request", "seq": 1, "command": "debugInfo"},
        "create_subshell_request": {},
    }
    with kernel_socket(app_url, kernel_id, binary=binary) as socket:
        sent = [send(socket, channel, kind, content) for kind, content in requests.items()]
        answers = drain(socket, channel)
    assert not evidence.exists()
    assert [message for message in sent if message in answers] == []


@pytest.mark.parametrize("binary", [False, True], ids=["json", "binary"])
def test_widget_messages_pass_with_their_arrays(app_url, kernel_id, binary):
    control = {"comm_id": f"control-{binary}", "target_name": "jupyter.widget.control", "data": {}}
    with kernel_socket(app_url, kernel_id, binary=binary) as socket:
        send(socket, "shell", "comm_open", control, version="1.0.0")
        send(socket, "shell", "comm_msg", {**control, "data": {"method": "request_states"}})
        states = next(filter(lambda text: "update_states" in text, messages(socket)))
    assert re.search(r'"buffer_paths": ?\[\[', states)


def test_a_link_cannot_carry_code(app_url, tmp_path):
    evidence = tmp_path / "ran"
    touch = f"open(bytes({list(os.fsencode(evidence))}),chr(119))".replace(" ", "")
    query = f"a='+str({touch})+'&b=\"+str({touch})+\"&c=\\&d={{{touch}}}&e=${{HOME}}"
    reply = fetch(app_url, f"{START}?{query}")
    with kernel_socket(app_url, kernel_of(reply.text)) as socket:
        drain(socket, "shell")
        socket.close(1001)
    assert not evidence.exists()


@pytest.mark.parametrize("route", FILE_ROUTES)
def test_no_route_reads_a_file(app_url, tmp_path, route):
    for name in ("secret.txt", "secret.svg", "secret.css", "secret.ipynb"):
        file = tmp_path / name
        file.write_text(SECRET)
        climb = "../" * 20 + file.relative_to(file.anchor).as_posix()
        for path in (file.as_posix(), climb, quote(climb, safe=""), climb.replace("..", "%2e%2e")):
            reply = fetch(app_url, route + path)
            assert reply.status in (400, 403, 404), path
            assert SECRET not in reply.text


@pytest.mark.parametrize("route", [route for route in FILE_ROUTES if route != "/voila/render/"])
def test_no_route_lists_or_downloads_the_notebooks(app_url, route):
    assert Path(course_folder(), "index.ipynb").exists()
    assert fetch(app_url, route + "index.ipynb").status in (403, 404)
    assert "index.ipynb" not in fetch(app_url, route).text


@pytest.mark.parametrize("path", ["/api/kernels", "/api/sessions", "/api/terminals", "/lab"])
def test_kernels_can_be_neither_listed_nor_started(app_url, path):
    assert fetch(app_url, path).status == 404
    assert fetch(app_url, path, "POST", body="{}").status in (403, 404, 405)


def test_another_web_site_cannot_reach_the_server(app_url, kernel_id):
    assert fetch(app_url, START, headers={"Host": "elsewhere.invalid"}).status == 403
    with pytest.raises(InvalidStatus, match="403"):
        kernel_socket(app_url, kernel_id, origin="http://elsewhere.invalid")


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("/voila/render/9_missing.ipynb", 404, "No such page"),
        ("/<script>", 404, "No such page"),
        (f"{START}?theme=%3Cscript%3E", 400, "light or dark"),
        (f"{START}?n={'1' * 20_000}", 414, "too long"),
    ],
    ids=["lesson", "address", "theme", "length"],
)
def test_a_bad_address_is_explained(app_url, path, status, words):
    reply = fetch(app_url, path)
    assert reply.status == status
    assert words in reply.text
    assert "<script>" not in reply.text
