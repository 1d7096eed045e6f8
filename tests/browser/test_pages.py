"""Every page, on a phone in the dark and on a laptop in the light."""

import re

import pytest
from playwright.sync_api import expect

from testkit.servers import wait_until
from tests.browser.reader import (
    assert_in_order,
    choose,
    curves,
    drawing,
    press,
    reading,
    view,
    wait_for_views,
)


def pressing(name):
    return lambda part: press(part, name)


def choosing(label, option):
    return lambda part: choose(part, label, option)


def sliding(part):
    part.get_by_role("slider").first.press("ArrowRight")


CHANGES = {
    "index": [(sliding, "n=512"), (sliding, "n=1024")],
    "02_polarization": [(pressing("Next"), "layers=4"), (sliding, "eps=0.51")],
    "06_layers": [(pressing("Next"), "step=5"), (pressing("Next"), "step=6")],
    "07_swap_scores": [(choosing("Layer size", "16"), "layer=16"), (sliding, "eps=0.51")],
    "08_scaling": [
        (choosing("Perfect: H below", "0.1"), "low=0.1"),
        (choosing("Fit from n", "2¹ = 2"), "from=2"),
    ],
    "03_encoding": [(pressing("Restart"), "step=0"), (sliding, "k=9")],
    "05_list_decoding": [(pressing("Restart"), "step=0"), (pressing("Next"), "step=1")],
    "09_construction": [
        (choosing("Channel", "Erasures (BEC)"), "channel=bec"),
        (choosing("Length n", "2048"), "n=2048"),
    ],
    "10_simulation": [
        (choosing("Compare polar with", "ABS and ABS+"), "abs%2B"),
        (choosing("Protection", "No CRC"), "variant=plain"),
    ],
}
"""What a reader does on the phone and then on the laptop, and what the address then holds."""


_REDRAWN_WIDER = """() => [...document.querySelectorAll(".abs-view")[0]
  .querySelectorAll(".abs-canvas > svg, .bqplot > svg")].some((svg) => svg.clientWidth > 400)"""


def settled(part):
    """The drawing, once no job runs and it has stopped changing."""
    expect(part.locator(".abs-job:visible")).to_have_count(0)
    seen = [None]

    def steady():
        part.page.wait_for_timeout(200)
        seen.append(drawing(part))
        return seen[-1] == seen[-2] and seen[-1]

    return wait_until(steady, "the figure is drawn")


def use(page, change, setting):
    before = settled(view(page))
    for chart in page.locator(".abs-chart:visible").all():
        expect(curves(chart).first).to_be_attached()
    change(view(page))
    expect(page).to_have_url(re.compile(setting))
    wait_until(lambda: settled(view(page)) != before, "the figure changes")
    expect(page.locator(".abs-message[data-kind=error]")).to_have_count(0)


@pytest.mark.parametrize("lesson", CHANGES)
def test_a_page_draws_and_a_control_changes_its_figure(browser, app_url, lesson):
    on_phone, on_laptop = CHANGES[lesson]
    with reading(browser, app_url, lesson, width=390, scheme="dark") as page:
        expect(page.locator("body")).to_have_css("background-color", "rgb(18, 22, 28)")
        use(page, *on_phone)
        assert_in_order(page)
        page.set_viewport_size({"width": 1366, "height": 800})
        page.locator("#switch-theme").click()
        expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        page.wait_for_function(_REDRAWN_WIDER)
        use(page, *on_laptop)


def test_swaps_by_keyboard_survive_in_the_link(browser, app_url):
    with reading(browser, app_url, "06_layers") as page:
        layers, game = view(page), view(page, 1)
        layers.get_by_label("Reed-Muller").check()
        expect(layers.locator(".abs-picture:visible")).to_have_count(4)
        layers.get_by_label("Step").last.press("End")
        ticks = layers.locator(".bqplot .axis[text-anchor=middle] .tick")
        expect(ticks).to_have_text(["2", "8", "32", "128", "512"])
        game.get_by_label("Swap bits 3 and 4 of 8").press("Enter")
        expect(game.get_by_role("alert")).to_contain_text("even position")
        page.keyboard.press("ArrowRight")
        page.keyboard.press("Enter")
        expect(page).to_have_url(re.compile("swaps=8-4"))
        page.reload()
        wait_for_views(page)
        expect(game.get_by_label("Undo the swap of bits 4 and 5 of 8")).to_be_visible()
        task = view(page, 2)
        task.get_by_role("textbox").fill("6, 10")
        press(task, "Check")
        expect(task.get_by_role("status")).to_contain_text("Right")


def test_a_bad_link_is_explained_and_the_circuit_still_plays(browser, app_url):
    with reading(browser, app_url, "03_encoding", "n=<img src=x>") as page:
        circuit = view(page)
        expect(circuit.get_by_role("alert")).to_contain_text("not '<img src=x>'")
        expect(page.locator("#lesson img")).to_have_count(0)
        press(circuit, "Play")
        expect(circuit.locator("output")).not_to_have_text("Column 6 of 6")
        expect(circuit.locator("output")).to_have_text("Column 6 of 6")
        circuit.locator("[data-node='6-15'] circle").last.hover(force=True)
        expect(circuit.locator(".abs-lit")).to_have_count(7)  # x16 is u16, through six columns
