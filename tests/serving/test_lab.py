"""``abs-explorer lab`` gives a student JupyterLab on a copy that is theirs."""

import json
import os
import sys

import pytest

from testkit.servers import COMMAND, running
from tests.serving.visitors import (
    START,
    drain,
    execute_request,
    fetch,
    kernel_socket,
    open_lesson,
    send,
    tab,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my course")
    (folder / "02_polarization.ipynb").write_text("my work")
    (folder / "2_layers.ipynb").write_text("my earlier work")
    return folder


@pytest.fixture(scope="module")
def lab(folder, tmp_path_factory):
    """JupyterLab for a user whose own ``python3`` kernel is some other program."""
    data = tmp_path_factory.mktemp("jupyter")
    spec = data / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["missing"], "display_name": "x", "language": "python"}))
    names = ("JUPYTER_PATH", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")
    environment = {**os.environ, **dict.fromkeys(names, str(data))}
    command = (*COMMAND, "lab", str(folder), "--no-browser", "--port", "0")
    with running(*command, env=environment) as server:
        yield server


def test_work_is_kept_and_the_rest_is_added(lab, folder):
    assert (folder / "02_polarization.ipynb").read_text() == "my work"
    assert "Kept your version of 02_polarization.ipynb" in lab.log
    listing = json.loads(fetch(lab.url, f"/api/contents?token={lab.token}").text)
    assert "index.ipynb" in [entry["name"] for entry in listing["content"]]


def test_an_earlier_name_is_redirected_unless_the_student_has_that_file(lab):
    assert fetch(lab.url, "/lab/tree/4_scaling.ipynb").headers["Location"] == "08_scaling.ipynb"
    assert fetch(lab.url, f"/lab/tree/2_layers.ipynb?token={lab.token}").status == 200


def test_lab_needs_its_token(lab):
    assert fetch(lab.url, "/api/contents").status == 403


@pytest.mark.parametrize("binary", [False, True], ids=["json", "binary"])
def test_code_runs_in_this_interpreter(lab, tmp_path, binary):
    headers = {"Authorization": f"token {lab.token}"}
    kernel = json.loads(fetch(lab.url, "/api/kernels", "POST", headers, '{"name": "python3"}').text)
    answer = tmp_path / "answer"
    code = f"import pathlib, sys; pathlib.Path({str(answer)!r}).write_text(sys.executable)"
    with kernel_socket(lab.url, kernel["id"], binary=binary, additional_headers=headers) as socket:
        send(socket, "shell", "execute_request", execute_request(code))
        drain(socket, "shell")
    assert answer.read_text() == sys.executable


def test_a_notebook_can_be_previewed_as_a_page(lab, browser):
    with tab(browser, lab.url) as page:
        open_lesson(page, f"{lab.url}{START}?token={lab.token}")
