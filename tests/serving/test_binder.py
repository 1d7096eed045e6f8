"""Binder's configuration, with Voila inside Jupyter Server. check_installs.py runs postBuild."""

import os
import shutil
import sys

import pytest

from abs_explorer._serving.environment import install_template
from testkit.servers import is_running, running, wait_until
from tests.serving.installs import BASE_URL, CHECKOUT, jupyter_server, run
from tests.serving.visitors import fetch, kernel_of, open_lesson, reconnect_after, tab

BINDER = CHECKOUT / "binder"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("binder")
    install_template(folder)
    shutil.copy(BINDER / "jupyter_server_config.json", folder)
    shutil.copytree(CHECKOUT / "notebooks", folder / "repository" / "notebooks")
    names = ("JUPYTER_PATH", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")
    environment = {**os.environ, **dict.fromkeys(names, str(folder))}
    command = (sys.executable, *jupyter_server())
    with running(*command, cwd=folder / "repository", env=environment) as server:
        yield server


def test_the_app_works_inside_jupyter_server(server, browser):
    pages = f"{server.url}{BASE_URL}/voila/render/notebooks"
    with tab(browser, server.url) as page:
        open_lesson(page, f"{pages}/index.ipynb?token={server.token}")
        (first,) = server.kernels(kernel_of(page.content()))
        next_lesson = page.locator("a[rel=next]").evaluate("link => link.href")
        assert next_lesson == f"{pages}/01_first_bits.ipynb"
        open_lesson(page, f"{pages}/1_polarization.ipynb?eps=0.5")
        assert page.url.startswith(f"{pages}/02_polarization.ipynb?eps=0.5")
        page.locator("mjx-container:visible").first.wait_for()
        wait_until(lambda: not is_running(first), "the first page's kernel ends", seconds=45)

        def cull():
            """As Binder does to a kernel that has been idle for ten minutes."""
            kernel = f"{BASE_URL}/api/kernels/{kernel_of(page.content())}"
            token = {"Authorization": f"token {server.token}"}
            assert fetch(server.url, kernel, "DELETE", token).status == 204

        reconnect_after(page, cull)
        server.kernels(kernel_of(page.content()))[0].kill()
        page.get_by_role("alert").filter(has_text="has stopped").wait_for()


@pytest.mark.parametrize("opener", ["voila/render", "lab/tree", "doc/workspaces/auto-a/tree"])
def test_earlier_addresses_lead_to_the_lessons(server, opener):
    reply = fetch(server.url, f"{BASE_URL}/{opener}/notebooks/2_layers.ipynb?family=abs%2B")
    assert (reply.status, reply.headers["Location"]) == (302, "06_layers.ipynb?family=abs%2B")


@pytest.mark.skipif(sys.platform != "linux", reason="Binder runs on Linux")
def test_start_chooses_a_processor_that_numba_can_compile_for(tmp_path):
    code = "import numba; print(numba.config.CPU_NAME, numba.njit(lambda x: x * x)(1.5))"
    environment = {**os.environ, "HOME": str(tmp_path)}
    printed = run(BINDER / "start", sys.executable, "-c", code, env=environment)
    assert printed in ("x86-64-v3 2.25\n", "generic 2.25\n")
