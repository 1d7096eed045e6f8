"""What only the static site does: starting, offline use, and its limits."""

import gzip
import json
import re
import shutil
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from abs_explorer._browser import build, folders, pages
from abs_explorer._serving.course import course_folder
from testkit.hosts import hosting
from tests.browser.reader import choose, press, reading, saved, view, wait_for_views
from tests.serving.visitors import tab
from tests.views.lessons import PAGES

pytestmark = pytest.mark.slow

_KEPT = """async () => {
  await navigator.serviceWorker.ready;
  while (!navigator.serviceWorker.controller) await new Promise((go) => setTimeout(go, 50));
}"""
# Python's worker is told to start only when the test says so.
_HOLD_PYTHON = """
const post = Worker.prototype.postMessage;
Worker.prototype.postMessage = function (message, ...rest) {
  if (message.start) window.startPython = () => post.call(this, message);
  else post.call(this, message, ...rest);
};"""
_WIDGETS = "() => pyodide.pyimport('abs_explorer._browser.worker.page').widgets()"
# The page's messages change the widgets, so these are kept from Python.
_ONLY_START = """
const post = Worker.prototype.postMessage;
Worker.prototype.postMessage = function (message) { if (message.start) post.call(this, message); };
"""


def assets_of(folder):
    (assets,) = folder.glob("assets-*")
    return assets


def test_the_whole_site_is_small_relative_and_licensed(site_folder):
    files = dict(folders.files_in(site_folder))
    assert sum(len(gzip.compress(path.read_bytes(), 6)) for path in files.values()) < 20e6
    assert {f"{name.removesuffix('.ipynb')}.html" for name in PAGES.values()} <= files.keys()
    for page in site_folder.glob("*.html"):
        for address in re.findall(r'\s(?:href|src)="([^"#?]+)', page.read_text("utf-8")):
            assert address.startswith(("data:", "https://")) or (site_folder / address).is_file()
    licences = (assets_of(site_folder) / "licences.html").read_text("utf-8")
    for words in ("Mozilla Public License", "Python Software Foundation", "NumPy Developers"):
        assert words in licences
    assert "<pre></pre>" not in licences


@pytest.mark.parametrize("lesson", ["09_construction", "11_distance"])
def test_python_opens_a_page_exactly_as_it_was_recorded(browser, site_folder, site_url, lesson):
    with tab(browser, site_url) as page:
        page.add_init_script(_ONLY_START)
        page.goto(f"{site_url}{lesson}.html")
        wait_for_views(page)
        recorded = assets_of(site_folder) / "engine" / f"{lesson}.widgets.json"
        assert json.loads(page.workers[0].evaluate(_WIDGETS)) == json.loads(recorded.read_bytes())


def test_a_move_made_before_python_starts_is_kept(browser, site_url):
    with tab(browser, site_url) as page:
        page.add_init_script(_HOLD_PYTHON)
        page.goto(f"{site_url}06_layers.html?game_n=32")
        layers, task = view(page, "Layers"), page.locator("#task-beat")
        layers.get_by_label("Step").last.press("End")
        task.get_by_role("textbox").fill("6, 10")
        press(task, "Check")
        expect(page.locator("#python .starting")).to_be_visible()
        page.evaluate("startPython()")
        expect(task).to_contain_text("Right")
        expect(layers.locator(".abs-picture", has_text="Layer size")).to_contain_text("512")
        expect(view(page, "SwapGame").get_by_label("Swap bits 4 and 5 of 32")).to_be_visible()
        expect(page.locator("#python .starting")).to_be_hidden()


@pytest.mark.parametrize("lack", ["WebAssembly", "Python's files", "JavaScript"])
def test_without_the_engine_the_lesson_can_be_read(browser, site_url, lack):
    with browser.new_context(java_script_enabled=lack != "JavaScript") as context:
        page = context.new_page()
        if lack == "WebAssembly":
            page.add_init_script("delete window.WebAssembly")
        context.route("**/pyodide.asm.wasm", lambda route: route.fulfill(status=404))
        page.goto(f"{site_url}02_polarization.html")
        if lack == "JavaScript":
            assert "JavaScript is switched off" in page.locator("#python").inner_text()
        else:
            said = "WebAssembly is missing" if lack == "WebAssembly" else "could not be fetched"
            expect(page.locator("#python .failed")).to_contain_text(said, use_inner_text=True)
            expect(page.locator("#python .failed")).to_be_visible()
        expect(page.locator("h1")).to_be_visible()
        expect(page.locator(".output.figure:not(:has(.abs-canvas > svg))")).to_have_count(0)
        expect(page.locator(".abs-canvas > svg:visible").first).to_be_visible()


def test_the_site_works_offline_and_a_new_build_replaces_it(browser, site_folder, tmp_path):
    folder = shutil.copytree(site_folder, tmp_path / "course")
    with hosting(tmp_path) as host, tab(browser, host.url) as page:
        page.goto(f"{host.url}/course/")
        page.evaluate(_KEPT)
        assert [path for path, status in host.requests if status >= 400] == []
        (first,) = page.evaluate("caches.keys()")

        old, new = assets_of(folder).name, "assets-new"
        (folder / old).rename(folder / new)
        for path in folder.glob("*.html"):
            text = path.read_text("utf-8").replace(old, new)
            path.write_text(text.replace("Appendix: a", "Appendix, revised: a"), "utf-8")
        (folder / "offline.js").unlink()
        (folder / folders.MANIFEST).unlink()
        build._write_offline_script(folder, f"{new}/")
        page.reload()
        page.evaluate(
            "async (old) => { while (await caches.has(old)) await new Promise(setTimeout) }", first
        )

        host.stop()
        page.goto(f"{host.url}/course/07_swap_scores.html?appendix=1")  # never visited; uses sympy
        expect(page.get_by_role("heading", name="Appendix, revised")).to_be_visible()
        expect(view(page, "Formulas")).to_contain_text("✗ differs")


def test_a_figure_is_given_as_svg_and_a_pdf_is_explained(browser, site_url):
    with reading(browser, site_url, "10_simulation", "codes=own&n=16&crc=4&L=4&fer=0.01") as page:
        part = view(page, "Simulation")
        press(part, "Estimate")
        expect(part.locator("[data-part^=curve]")).to_have_count(2)
        expect(part.locator(".abs-job")).to_be_hidden()
        drawing = saved(page, part, "Figure (SVG)")
        assert "ABS (16,8)" in "".join(ElementTree.fromstring(drawing).itertext())
        assert b"var(" not in drawing
        choose(part, "Download as", "Figure (PDF)")
        press(part, "Download")
        expect(part.get_by_role("alert")).to_contain_text("cannot be made in the browser")


def test_the_answers_can_be_left_out():
    notebook = pages.nbformat.read(course_folder() / "06_layers.ipynb", as_version=4)
    for cell in notebook.cells:
        cell.get("outputs", []).clear()
    both = [pages.render("06_layers", notebook, "assets/", [], shown) for shown in (True, False)]
    assert [b"<summary>Answer" in page for page in both] == [True, False]
