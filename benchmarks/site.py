"""The static site in Chromium: starting, controls, Stop, decoding, memory and size.

The site is built first, and served from loopback by a plain host that compresses nothing. A first
visit has a new browser profile. A later lesson is one that this profile has not opened yet.
"""

import contextlib
import gzip
import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import psutil
from playwright.sync_api import Page, Playwright, sync_playwright

from abs_explorer._browser.build import build_site
from abs_explorer._serving.course import notebooks
from testkit.hosts import hosting

from .inputs import Inputs
from .pages import REST_MS, answers
from .timing import medians, show

_FIRST_VISITS = ("index", "06_layers", "10_simulation")
# Seconds from asking for the page to: the first frame with its whole HTML, which holds the text and
# every picture; its controls and charts; and Python.
_WATCH = """window.reached = {};
(function look() {
  const outputs = [...document.querySelectorAll(".output")];
  const all = (kind) => window.cellLoaded && outputs.every((one) => one.querySelector(kind));
  const states = {
    shown: window.cellLoaded && outputs[0].querySelector(".abs-opening, .abs-view"),
    drawn: all(".abs-view"),
    live: document.body?.dataset.python === "live",
  };
  for (const name in states) if (states[name]) reached[name] ??= performance.now() / 1000;
  if (!(reached.live && reached.drawn)) requestAnimationFrame(() => setTimeout(look, 20));
})();"""
_STOP = """async (view) => {
  const start = performance.now();
  view.querySelector(".abs-job button").click();
  await jupyterapp.widgetManager.kernel.requestKernelInfo(); // answered after the click
  return performance.now() - start;
}"""
_DECODE = """
import time, numpy as np
from abs_explorer import AWGN, load
code = load("code.json")
messages = np.random.default_rng(0).integers(0, 2, (1000, code.k))
llrs = AWGN(2.0, code.rate).transmit(code.encode(messages), seed=0)
def seconds_per_frame():
    started = time.perf_counter()
    code.decode(llrs, 32)
    return (time.perf_counter() - started) / len(llrs)
"""


@contextlib.contextmanager
def _new_reader(playwright: Playwright) -> Iterator[Page]:
    with (
        tempfile.TemporaryDirectory() as profile,
        playwright.chromium.launch_persistent_context(
            profile,
            executable_path=shutil.which("chromium") or shutil.which("google-chrome"),
            viewport={"width": 1366, "height": 800},
        ) as context,
    ):
        context.set_default_timeout(120_000)
        context.add_init_script(_WATCH)
        yield context.pages[0]


def _load(page: Page, address: str) -> list[str]:
    page.goto("about:blank")
    page.wait_for_timeout(2000)
    page.goto(address, wait_until="commit")
    page.wait_for_function("() => window.reached?.live && reached.drawn", polling=200)
    reached = page.evaluate("reached")
    return [f"{reached[name]:.1f} s" for name in ("shown", "drawn", "live")]


def _tab_megabytes() -> float:
    """The largest renderer's share of memory. The page's worker is a thread of that process."""
    children = psutil.Process().children(recursive=True)
    renderers = [one for one in children if "--type=renderer" in " ".join(one.cmdline())]
    return max(one.memory_full_info().pss for one in renderers) / 1e6


def _lesson_row(page: Page, url: str, name: str) -> list[object]:
    times = _load(page, f"{url}/{name}.html")
    controls = sorted(answers(page), reverse=True) or [(float("nan"), "")]
    median, (most, slowest) = statistics.median(ms for ms, _ in controls), controls[0]
    memory = f"{_tab_megabytes():.0f}"
    return [f"`{name}`", *times, f"{median:.0f}", f"{most:.0f} ({slowest})", memory]


def _long_work(page: Page, url: str) -> None:
    jobs = {
        "Building n = 2048": ("09_construction.html?n=2048", "Construction", None),
        "Scaling to n = 2^20": ("08_scaling.html?eps=0.3&plus=1", "Scaling", None),
        "Simulating (1024,512)": ("10_simulation.html?n=1024&fer=1e-06", "Simulation", "Run"),
        "Estimating (1024,512)": ("10_simulation.html?n=1024&fer=1e-06", "Simulation", "Estimate"),
    }
    rows = []
    for name, (address, figure, button) in jobs.items():
        _load(page, f"{url}/{address}")
        view, memory = page.locator(f"#figure-{figure}"), []
        if button:
            view.get_by_role("button", name=button, exact=True).click()
        view.locator(".abs-job").wait_for()
        end = time.monotonic() + 6
        while time.monotonic() < end:
            page.wait_for_timeout(300)
            memory.append(_tab_megabytes())
        rows.append([name, f"{view.evaluate(_STOP):.0f}", f"{max(memory):.0f}"])
    show(["Job, stopped after 6 s", "ms to Stop (target 1000)", "MB (target 600)"], rows)


def _decoding(page: Page, inputs: Inputs, scratch: Path) -> None:
    inputs.design(1024, 512, "abs").code(512, crc=16).save(scratch / "code.json")
    run = partial(page.workers[0].evaluate, "(source) => pyodide.runPython(source)")
    run(f"open('code.json', 'w').write({(scratch / 'code.json').read_text()!r})\n{_DECODE}")
    rivals = {
        "ours": partial(run, "seconds_per_frame()"),
        "peer": partial(inputs.peer_seconds, "abs", 2.0),
    }
    ours, peer = medians(rivals, 9).values()
    row = [f"{1e6 * ours:.0f}", f"{1e6 * peer:.0f}", f"{peer / ours:.1f}×"]
    show(["ABS (1024,512), L = 32: µs per frame", "Peer", "Speed-up (target 6×)"], [row])


def main(inputs: Inputs) -> None:
    """Print the tables of the part ``site``."""
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch, "site")
        build_site(folder, True, print)
        files = [path for path in folder.rglob("*") if path.is_file()]
        size = sum(len(gzip.compress(path.read_bytes(), 6)) for path in files)
        print(f"The whole site, which a first visit fetches: {size / 1e6:.1f} MB compressed\n")
        moments = ["Text and figures (target 1.5 s)", "Controls and charts drawn", "Live"]
        with hosting(folder) as host:
            rows = []
            for name in _FIRST_VISITS:
                with _new_reader(playwright) as page:
                    rows.append([f"`{name}`", *_load(page, f"{host.url}/{name}.html")])
            show(["First visit (live within 8 s)", *moments], rows)
            with _new_reader(playwright) as page:
                _load(page, f"{host.url}/glossary.html")
                page.wait_for_timeout(2 * REST_MS)
                _decoding(page, inputs, Path(scratch))
                names = [path.stem for path in notebooks() if path.stem != "glossary"]
                rows = [_lesson_row(page, host.url, name) for name in names]
                controls = ["Median control, ms", "Slowest (target 250)", "MB"]
                show(["Later lesson (live within 4 s)", *moments, *controls], rows)
                _long_work(page, host.url)
