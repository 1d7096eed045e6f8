"""The main pages in Firefox. It is kept from suspending WebAssembly, as older browsers cannot."""

import json

import pytest

from abs_explorer import AWGN, construct, simulate
from testkit.firefox import firefox

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def tab(firefox_program, site_url):
    with firefox(firefox_program, {"javascript.options.wasm_js_promise_integration": False}) as one:
        yield one


def visit(tab, address):
    tab.goto(address)
    assert tab.wait_for("document.body.dataset.python?.replace('starting', '')") == "live"
    assert not tab.evaluate("'Suspending' in WebAssembly")
    tab.wait_for("!document.querySelector('.abs-opening')")


def text(view):
    return f"document.querySelector('#{view}').innerText"


def press(tab, view, label):
    buttons = f"[...document.querySelectorAll('#{view} button')]"
    found = f"{buttons}.find((one) => one.checkVisibility() && one.innerText.includes({label!r}))"
    tab.wait_for(f"Boolean({found})")
    tab.evaluate(f"{found}.click()")


def wait_for_text(tab, view, words):
    tab.wait_for(f"{text(view)}.includes({json.dumps(words)})")


@pytest.mark.parametrize("lesson", ["02_polarization", "05_list_decoding", "07_swap_scores"])
def test_a_lesson_steps_and_checks_a_task(tab, site_url, lesson):
    visit(tab, f"{site_url}{lesson}.html")
    view = tab.wait_for("document.querySelector('.abs-view:has(.abs-next)')?.id")
    caption = f"document.querySelector('#{view} output').innerText"
    before = tab.evaluate(caption)
    press(tab, view, "Next")
    tab.wait_for(f"{caption} !== {json.dumps(before)}")
    task = tab.wait_for("document.querySelector('.abs-task').id")
    press(tab, task, "Check")
    wait_for_text(tab, task, "Type an answer first")
    assert tab.evaluate("document.querySelectorAll('[data-kind=bug], mjx-merror').length") == 0


def test_the_start_page_shows_its_pictures(tab, site_url):
    visit(tab, site_url)
    assert tab.wait_for("document.querySelectorAll('.abs-view image').length") >= 4


def test_a_long_build_lets_other_controls_in_and_stops(tab, site_url):
    visit(tab, f"{site_url}09_construction.html?n=2048&quantizer=fine")
    wait_for_text(tab, "figure-Construction", "of 2048")
    task = tab.wait_for("document.querySelector('.abs-task').id")
    press(tab, task, "Check")
    wait_for_text(tab, task, "Type an answer first")
    press(tab, "figure-Construction", "Stop")
    wait_for_text(tab, "figure-Construction", "Build with these settings")


def test_a_simulation_that_is_interrupted_counts_as_the_native_one(tab, site_url):
    settings = "codes=own&n=16&crc=4&L=4&fer=1e-06&errors=1000&frames=100000000"
    visit(tab, f"{site_url}10_simulation.html?{settings}")
    press(tab, "figure-Simulation", "Run")
    wait_for_text(tab, "figure-Simulation", "ABS (16,8) CRC-4 L=4")
    task = tab.wait_for("document.querySelector('.abs-task').id")
    press(tab, task, "Check")
    wait_for_text(tab, task, "Type an answer first")
    rows = (
        "[...document.querySelectorAll('#figure-Simulation tr')]"
        ".map((row) => [...row.cells].map((cell) => cell.textContent))"
        ".filter((row) => row[2] === '20')"
    )
    tab.wait_for(f"{rows}.length > 1")
    press(tab, "figure-Simulation", "Stop")
    wait_for_text(tab, "figure-Simulation", "Stopped")
    code = construct(16, AWGN(2.0, 0.5), "polar").code(8, 4)  # the table is of the first curve
    for ebn0_db, frames, *_ in tab.evaluate(rows)[:2]:
        noise = [float(ebn0_db.replace("−", "-"))]
        (point,) = simulate(code, noise, list_size=4, adaptive=True, max_errors=20)
        assert f"{point.frames:,}" == frames
