"""A lesson as a worksheet in JupyterLab."""

import json
import os
import re

from playwright.sync_api import expect

from abs_explorer.views._kit.answers import answers_in_notebook
from testkit.servers import COMMAND, running, wait_until
from tests.browser.reader import press, view
from tests.serving.visitors import tab
from tests.views.lessons import calls


def run_all(page):
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()


def test_a_lesson_runs_from_top_to_bottom(browser, tmp_path):
    names = ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")
    environment = {**os.environ, **dict.fromkeys(names, str(tmp_path / "jupyter"))}
    command = (*COMMAND, "lab", str(tmp_path / "course"), "--no-browser", "--port", "0")
    with running(*command, env=environment) as server, tab(browser, server.url) as page:
        page.set_viewport_size({"width": 1366, "height": 14000})  # Lab draws only cells in sight
        page.goto(f"{server.url}/lab/tree/02_polarization.ipynb?token={server.token}")
        page.get_by_text(re.compile(r"^Python.*\| Idle")).wait_for()
        run_all(page)
        notebook = page.locator(".jp-Notebook")
        expect(notebook.locator(".abs-view")).to_have_count(len(calls("polarization")))
        expect(notebook.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(
            0
        )
        expect(notebook.locator("mjx-container").first).to_be_visible()
        figure = view(page, "InformationSet")
        figure.get_by_label("Length n").select_option(label="128")
        expect(figure.get_by_role("slider").last).to_have_attribute("aria-valuemax", "128.0")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        press(figure, "Link")
        link = page.evaluate("navigator.clipboard.readText()")
        assert link.startswith(f"{server.url}/voila/render/02_polarization.ipynb?code_n=128&")
        press(figure, "Reset")
        expect(figure.get_by_role("slider").last).to_have_attribute("aria-valuemax", "64.0")

        task = page.locator("#task-path")
        task.get_by_role("textbox").fill("0.138")
        page.keyboard.press("Control+s")  # from inside the box, of which the kernel knows nothing
        file = tmp_path / "course" / "02_polarization.ipynb"
        saved = wait_until(
            lambda: answers_in_notebook(json.loads(file.read_bytes())), "it is saved"
        )
        assert saved == {"polarization/path": "0.138"}
        press(task, "Check")
        expect(task).to_contain_text("Right")
        task.evaluate("(old) => old.removeAttribute('id')")
        run_all(page)
        expect(task).to_contain_text("Right")
