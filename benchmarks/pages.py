"""How soon each page shows its first figure, and how fast its controls answer.

    python -m benchmarks.pages [--loads 3] [--controls] [PAGE ...]

Starts its own server on loopback and drives Chromium, which must be on PATH. The server is warm:
the engine is compiled, the server has prepared, and the browser has cached the scripts. An answer
is timed in the browser, from the input to the frame after the last change that it causes. Every
control of every figure is tried. One that starts long work has answered when its progress shows.
"""

import argparse
import contextlib
import shutil
import statistics
import sys
import time
from collections.abc import Iterator, Sequence

from playwright.sync_api import Page, sync_playwright

from abs_explorer._serving.course import notebooks
from abs_explorer._serving.warmup import warm_up
from testkit.servers import SERVE, running, wait_until_idle

FIRST_FIGURE_SECONDS, ANSWER_MS = 3, 200
REST_MS = 5000
"""Long enough for the server to prepare its next spare kernel."""
REPEATS = 4

_FIGURE = ".abs-canvas > svg, .bqplot .curve path.line[d^=M], dl"
_ALL_SHOWN = """() => [...document.querySelectorAll(".output")].every((output) =>
  output.querySelector(".abs-view"))"""
_AT_REST = "() => !document.querySelector('.abs-job:not(.abs-hidden)')"
_CONTROLS = (
    ".noUi-handle, .abs-stepper .abs-next, select, input[type=checkbox], .jupyter-button, "
    ".abs-canvas:has([data-key])"
)
_LABEL = """(control) => control.matches(".abs-canvas") ? "a click in the picture" :
  ((control.closest(".abs-control, .widget-checkbox")?.querySelector("label") ?? control)
  .textContent.trim())"""
_NOT_TIMED = ("Download", "Stop")
_ANSWER = """async (control, turn) => {
  const view = control.closest(".abs-view"), back = turn % 2;
  const figures = ".abs-picture, .abs-chart, .widget-html";
  const working = () => view.querySelector(".abs-job:not(.abs-hidden)");
  let last = 0;
  const observer = new MutationObserver((changes) => {
    if (changes.some(({ target }) => (target.parentElement ?? target).closest?.(figures))) {
      requestAnimationFrame(() => setTimeout(() => (last = performance.now())));
    }
  });
  observer.observe(view, { subtree: true, childList: true, attributes: true });
  const start = performance.now();
  if (control.matches("select")) {
    const count = control.length;
    control.selectedIndex = (control.selectedIndex + (back ? -1 : 1) + count) % count;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  } else if (control.matches(".noUi-handle")) {
    const key = back ? "ArrowLeft" : "ArrowRight";
    control.dispatchEvent(new KeyboardEvent("keydown", { key }));
  } else if (control.matches(".abs-canvas")) {
    const targets = control.querySelectorAll("[data-key]");
    targets[turn % targets.length]?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  } else {
    (back && control.matches(".abs-next") ? control.previousElementSibling : control).click();
  }
  await jupyterapp.widgetManager.kernel.requestKernelInfo(); // answered after the control
  const answered = performance.now();
  do await new Promise((resume) => setTimeout(resume, 30));
  while (!(last && working()) && performance.now() - Math.max(last, answered) < 250);
  observer.disconnect();
  working()?.querySelector("button").click();
  return last ? last - start : null;
}"""


@contextlib.contextmanager
def browsing() -> Iterator[tuple[Page, str]]:
    """A tab of Chromium, and the address under which a new server has the lessons."""
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if not chromium:
        sys.exit("This needs chromium or google-chrome on PATH.")
    warm_up()
    with running(*SERVE) as server, sync_playwright() as playwright:
        wait_until_idle(server)
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1366, "height": 800})
        page.set_default_timeout(120_000)
        yield page, f"{server.url}/voila/render/"


def load(page: Page, address: str) -> tuple[float, float]:
    """Seconds from asking for a page to data in its first view, and to having all its views."""
    page.goto("about:blank")
    page.wait_for_timeout(REST_MS)
    start = time.perf_counter()
    page.goto(address, wait_until="commit")
    page.wait_for_function(
        "(figure) => document.querySelector('.output')?.querySelector(figure)?.checkVisibility()",
        arg=_FIGURE,
        polling=20,
    )
    first = time.perf_counter() - start
    page.wait_for_function(_ALL_SHOWN, polling=20)
    return first, time.perf_counter() - start


def answers(page: Page) -> list[tuple[float, str]]:
    """The median milliseconds and the name of each control that changes its figure."""
    page.wait_for_timeout(REST_MS)
    page.wait_for_function(_AT_REST)
    found = []
    for view in page.locator(".figure .abs-view").all():
        view.scroll_into_view_if_needed()
        figure = str(view.get_attribute("id")).removeprefix("figure-")
        for control in view.locator(_CONTROLS).element_handles():
            label = control.evaluate(_LABEL)
            if label.startswith(_NOT_TIMED) or not (control.is_visible() and control.is_enabled()):
                continue
            times = [control.evaluate(_ANSWER, turn) for turn in range(REPEATS)]
            if any(times):
                found.append((statistics.median(filter(None, times)), f"{figure}: {label}"))
            view.locator(".abs-page button").first.click()  # Reset
            page.wait_for_timeout(300)
            page.wait_for_function(_AT_REST)
    return found


def main(arguments: Sequence[str] = ()) -> None:
    """Print a Markdown table with a row for each page."""
    names = [path.stem for path in notebooks()]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("pages", nargs="*", metavar="PAGE", help="such as 06 (default: all)")
    parser.add_argument("--loads", type=int, default=3, help="loads of each page (default: 3)")
    parser.add_argument("--controls", action="store_true", help="also list every control")
    options = parser.parse_args(arguments)
    chosen = [name for name in names if name.startswith(tuple(options.pages) or "")]
    if not chosen:
        parser.error(f"the pages are {', '.join(names)}")
    with browsing() as (page, lessons):
        load(page, f"{lessons}{chosen[0]}.ipynb")
        print(
            f"| Page | First figure (target {FIRST_FIGURE_SECONDS} s) | All figures | Controls "
            f"| Their median | The slowest (target {ANSWER_MS} ms) |"
        )
        print("|---|---:|---:|---:|---:|---|")
        for name in chosen:
            loads = [load(page, f"{lessons}{name}.ipynb") for _ in range(max(options.loads, 1))]
            first, whole = map(statistics.median, zip(*loads, strict=True))
            row = f"| `{name}` | {first:.1f} s | {whole:.1f} s |"
            if times := sorted(answers(page), reverse=True):
                median, (most, slowest) = statistics.median(ms for ms, _ in times), times[0]
                print(f"{row} {len(times)} | {median:.0f} ms | {most:.0f} ms ({slowest}) |")
            else:
                print(f"{row} 0 | – | – |")
            for ms, control in times if options.controls else ():
                print(f"| | | | | | {ms:.0f} ms ({control}) |")
            sys.stdout.flush()


if __name__ == "__main__":
    main(sys.argv[1:])
