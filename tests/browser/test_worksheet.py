"""A lesson as a worksheet in JupyterLab."""

import os
import re

from playwright.sync_api import expect

from testkit.servers import COMMAND, running
from tests.browser.reader import curves, press, view
from tests.serving.visitors import tab


def test_a_lesson_runs_from_top_to_bottom(browser, tmp_path):
    names = ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")
    environment = {**os.environ, **dict.fromkeys(names, str(tmp_path / "jupyter"))}
    command = (*COMMAND, "lab", str(tmp_path / "course"), "--no-browser", "--port", "0")
    with running(*command, env=environment) as server, tab(browser, server.url) as page:
        page.set_viewport_size({"width": 1366, "height": 6000})  # Lab draws only cells in sight
        page.goto(f"{server.url}/lab/tree/02_polarization.ipynb?token={server.token}")
        page.get_by_text(re.compile(r"^Python.*\| Idle")).wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        notebook = page.locator(".jp-Notebook")
        expect(notebook.locator(".abs-view")).to_have_count(4)
        expect(notebook.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(
            0
        )
        expect(notebook.locator("mjx-container").first).to_be_visible()
        expect(curves(view(page)).first).to_be_attached()
        press(view(page), "Next")
        expect(view(page)).to_contain_text("4 layers, n = 16")
