"""A reader at a page of the course: what they wait for, and what they must never see."""

import contextlib
import re

from playwright.sync_api import expect

from tests.serving.visitors import tab

expect.set_options(timeout=120_000)

_ALL_SHOWN = """() => {
  const outputs = [...document.querySelectorAll(".output")];
  return outputs.length && outputs.every((output) => output.querySelector(".abs-view, .failed"));
}"""
_NOTHING_STICKS_OUT = """() => document.documentElement.scrollWidth <= innerWidth &&
  [...document.querySelectorAll(".abs-view, mjx-container[display]")].every(
    (part) => part.scrollWidth <= part.clientWidth)
"""
_FAULTS_ON_PAPER = """(tallest) => {
  dispatchEvent(new Event("beforeprint"));
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) =>
    each.checkVisibility());
  const named = (fault) => (each) => `${each.closest(".abs-view[id]")?.id}: ${fault}`;
  const box = (each) => each.getBoundingClientRect();
  const faults = [
    ...shown("button, input, select, progress, nav, [role=slider]").map(named("a control")),
    ...shown(".abs-view, .abs-canvas, .abs-table, .prose table, mjx-container[display]")
      .filter((each) => each.scrollWidth > each.clientWidth + 1).map(named("cropped")),
    ...shown(".abs-table").filter((each) => each.scrollHeight > each.clientHeight + 1)
      .map(named("rows left out")),
    ...shown("main:not(.glossary-page) .abs-view").filter((each) => box(each).height > tallest)
      .map(named("taller than a sheet")),
  ];
  dispatchEvent(new Event("afterprint"));
  return faults;
}"""
_RAW_LATEX = re.compile(r"\$|\\[a-zA-Z]{2,}")


def address(url, lesson):
    """Where a lesson is on the static site, whose ``url`` ends in a slash, or else on the app."""
    return f"{url}{lesson}.html" if url.endswith("/") else f"{url}/voila/render/{lesson}.ipynb"


@contextlib.contextmanager
def reading(browser, url, lesson, query="", width=1280, scheme="light"):
    """A page that has drawn itself. Leaving checks that it is still in good order."""
    with tab(browser, url) as page:
        page.set_viewport_size({"width": width, "height": 720})
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        page.goto(f"{address(url, lesson)}?{query}")
        wait_for_views(page)
        yield page
        assert_in_order(page)
        page.goto("about:blank")  # which ends the kernel


def wait_for_views(page):
    page.locator("#lesson").wait_for()
    expect(page.locator("#lesson .failed")).to_have_count(0)
    page.wait_for_function(_ALL_SHOWN)
    page.wait_for_function("() => document.body.dataset.python !== 'starting'")  # on the site
    assert page.locator("#python .failed:visible").all_inner_texts() == []


def wait_for_kernel(page):
    """Until the kernel has answered all that the page has asked so far."""
    page.evaluate("""async () => {
      const frame = () => new Promise((go) => requestAnimationFrame(() => setTimeout(go, 50)));
      for (let round = 0; round < 2; round++) {
        await frame();
        await jupyterapp.widgetManager.kernel.requestKernelInfo();
      }
      await frame();
    }""")


def assert_in_order(page):
    """No traceback, failed callback, raw LaTeX or sideways overflow, with every answer unfolded."""
    page.evaluate(
        "document.querySelectorAll('#lesson details').forEach((each) => (each.open = true))"
    )
    lesson = page.locator("#lesson")
    expect(lesson).not_to_contain_text(_RAW_LATEX, use_inner_text=True)
    assert "Traceback" not in lesson.inner_text()
    expect(page.locator("mjx-merror, [data-kind=bug], #trouble:visible")).to_have_count(0)
    page.wait_for_function(_NOTHING_STICKS_OUT)


def assert_fits_paper(page):
    """Within the margins of A4: no control, and nothing cropped or taller than a sheet."""
    screen = page.viewport_size
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 703, "height": 1009})
    assert page.evaluate(_FAULTS_ON_PAPER, 1009) == []
    page.set_viewport_size(screen)
    page.emulate_media(media="screen")


def view(page, name):
    """A public view by its name, such as "Layers", or a small figure by its own."""
    return page.locator(f"#figure-{name}")


def press(part, name):
    part.get_by_role("button", name=name).first.click()


def choose(part, label, option):
    part.get_by_label(label, exact=True).select_option(label=option)


def curves(part):
    """The lines and bars that the charts have drawn."""
    return part.locator(".bqplot .curve path.line[d^=M]")


def drawing(part):
    """The outlines of everything that a view draws."""
    shapes = part.locator(".abs-canvas path, .abs-canvas rect, .bqplot .curve path.line")
    return shapes.evaluate_all(
        "(all) => all.map((shape) => ['d', 'y', 'height'].map((name) => shape.getAttribute(name)))"
    )


def saved(page, part, format):
    """The file that Download gives in one format."""
    choose(part, "Download as", format)
    with page.expect_download() as download:
        press(part, "Download")
    return download.value.path().read_bytes()


def upload(part, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    part.locator("input[type=file]").set_input_files(file)
