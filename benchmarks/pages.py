"""How soon each page shows its first figure, and how fast its controls answer.

    python -m benchmarks.pages [--loads 3]

Starts its own server on loopback and drives Chromium, which must be on PATH. The server is warm:
the engine is compiled, the browser has cached the scripts, and a spare kernel waits. An answer is
timed in the browser, from the input to the frame after the last change that it causes.
"""

import argparse
import contextlib
import shutil
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from typing import Any

from playwright.sync_api import Page, sync_playwright

from abs_explorer._serving.warmup import warm_up
from testkit.servers import SERVE, running

FIRST_FIGURE_SECONDS, ANSWER_MS = 4, 200
REST_MS = 5000
"""Long enough for the server to prepare its next spare kernel."""
REPEATS = 6

Control = tuple[int, str]
"""The number of a view on its page, and the label of a button, slider or drop-down in it."""
CONTROLS: dict[str, list[Control]] = {
    "index": [(0, "Number of channels")],
    "02_polarization": [(0, "Next"), (0, "Erasure"), (1, "Send a frame"), (2, "Message bits")],
    "06_layers": [(0, "Next"), (0, "Erasure"), (1, "Erasure")],
    "07_swap_scores": [(0, "Layer size"), (0, "Erasure"), (1, "Back")],
    "08_scaling": [(0, "Perfect"), (0, "Fit from")],
    "03_encoding": [(0, "Back"), (0, "Message bits")],
    "05_list_decoding": [(0, "Back"), (0, "List size"), (0, "Family")],
    "09_construction": [(1, "Outputs allowed"), (1, "Quantizer")],
    "10_simulation": [(0, "Read the gain"), (0, "Compare polar")],
}

_FIGURE = ".abs-canvas > svg, .bqplot .curve path.line[d^=M]"
_ANSWER = """async (view, [label, turn]) => {
  const named = (selector) =>
    [...view.querySelectorAll(selector)].find((each) => each.textContent.includes(label));
  const button = named("button"), control = named(".abs-control");
  const select = control?.querySelector("select"), back = turn % 2;
  const figures = ".abs-picture, .abs-chart, .widget-html";
  let last = 0;
  const observer = new MutationObserver((changes) => {
    if (changes.some(({ target }) => (target.parentElement ?? target).closest?.(figures))) {
      requestAnimationFrame(() => setTimeout(() => (last = performance.now())));
    }
  });
  observer.observe(view, { subtree: true, childList: true, attributes: true });
  const start = performance.now();
  if (button) button.click();
  else if (select) {
    select.selectedIndex = (select.selectedIndex + (back ? -1 : 1) + select.length) % select.length;
    select.dispatchEvent(new Event("change", { bubbles: true }));
  } else {
    const key = back ? "ArrowLeft" : "ArrowRight";
    control.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", { key }));
  }
  while (last ? performance.now() - last < 400 : performance.now() - start < 30000) {
    await new Promise((resume) => setTimeout(resume, 50));
  }
  observer.disconnect();
  if (!last) throw new Error(`${label} changed nothing`);
  return last - start;
}"""


@contextlib.contextmanager
def browsing() -> Iterator[tuple[Page, str]]:
    """A tab of Chromium, and the address under which a new server has the lessons."""
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if not chromium:
        sys.exit("This needs chromium or google-chrome on PATH.")
    warm_up()
    with running(*SERVE) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1366, "height": 800})
        page.set_default_timeout(120_000)
        yield page, f"{server.url}/voila/render/"


def first_figure(page: Page, address: str) -> float:
    """Seconds from asking for a page to data in its first view."""
    page.goto("about:blank")
    page.wait_for_timeout(REST_MS)
    start = time.perf_counter()
    page.goto(address, wait_until="commit")
    page.wait_for_function(
        "(figure) => document.querySelector('.output')?.querySelector(figure)?.checkVisibility()",
        arg=_FIGURE,
        polling=20,
    )
    return time.perf_counter() - start


def answers(page: Page, controls: Sequence[Control]) -> dict[str, float]:
    """The median milliseconds of each control, once the page's background work has ended."""
    page.wait_for_timeout(REST_MS)
    page.wait_for_function("() => !document.querySelector('.abs-job:not(.abs-hidden)')")
    medians = {}
    for index, label in controls:
        view: Any = page.locator(".abs-view").nth(index)
        view.scroll_into_view_if_needed()
        times = [view.evaluate(_ANSWER, [label, turn]) for turn in range(REPEATS)]
        medians[label] = max(statistics.median(times), medians.get(label, 0))
    return medians


def main(arguments: Sequence[str] = ()) -> None:
    """Print a Markdown table with a row for each page."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--loads", type=int, default=3, help="loads of each page (default: 3)")
    loads = max(parser.parse_args(arguments).loads, 1)
    with browsing() as (page, lessons):
        first_figure(page, f"{lessons}02_polarization.ipynb")
        print(
            f"| Page | First figure (target {FIRST_FIGURE_SECONDS} s) "
            f"| Step (target {ANSWER_MS} ms) | Slowest control (target {ANSWER_MS} ms) |"
        )
        print("|---|---:|---:|---|")
        for lesson, controls in CONTROLS.items():
            address = f"{lessons}{lesson}.ipynb"
            seconds = statistics.median(first_figure(page, address) for _ in range(loads))
            times = answers(page, controls)
            step = times.pop("Next", None) or times.pop("Back", None)
            slowest = max(times, key=times.__getitem__)
            print(
                f"| `{lesson}` | {seconds:.1f} s | {f'{step:.0f} ms' if step else '–'} "
                f"| {times[slowest]:.0f} ms ({slowest}) |",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
