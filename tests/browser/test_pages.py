"""Every page, on a laptop in the light and on a phone in the dark."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.reader import choose, curves, drawing, press, reading, view, wait_for_views
from tests.serving.servers import wait_until

CHANGES = {
    "index": (lambda part: part.get_by_role("slider").press("ArrowRight"), "n=512"),
    "1_polarization": (lambda part: press(part, "Next"), "layers=4"),
    "2_layers": (lambda part: press(part, "Next"), "step=5"),
    "3_swap_scores": (lambda part: choose(part, "Layer size", "16"), "=16"),
    "4_scaling": (lambda part: choose(part, "Perfect: H below", "0.1"), "low=0.1"),
    "5_encoding": (lambda part: press(part, "Restart"), "step=0"),
    "6_list_decoding": (lambda part: press(part, "Restart"), "step=0"),
    "7_construction": (lambda part: choose(part, "Channel", "Erasures (BEC)"), "channel=bec"),
    "8_simulation": (lambda part: choose(part, "Compare polar with", "ABS and ABS+"), "abs%2B"),
}
BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(18, 22, 28)"}


def settled(part):
    """The drawing, once no job runs and it has stopped changing."""
    expect(part.locator(".abs-job:visible")).to_have_count(0)
    seen = [None]

    def steady():
        part.page.wait_for_timeout(200)
        seen.append(drawing(part))
        return seen[-1] == seen[-2] and seen[-1]

    return wait_until(steady, "the figure is drawn")


@pytest.mark.parametrize(("width", "scheme"), [(1366, "light"), (390, "dark")])
@pytest.mark.parametrize("lesson", CHANGES)
def test_a_page_draws_and_a_control_changes_its_figure(browser, app_url, lesson, width, scheme):
    change, setting = CHANGES[lesson]
    with reading(browser, app_url, lesson, width=width, scheme=scheme) as page:
        first = view(page)
        before = settled(first)
        for chart in page.locator(".abs-chart:visible").all():
            expect(curves(chart).first).to_be_attached()
        expect(page.locator("body")).to_have_css("background-color", BACKGROUNDS[scheme])
        change(first)
        expect(page).to_have_url(re.compile(setting))
        assert settled(first) != before
        expect(page.locator(".abs-message[data-kind=error]")).to_have_count(0)


def test_swaps_by_keyboard_survive_in_the_link(browser, app_url):
    with reading(browser, app_url, "2_layers") as page:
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
    with reading(browser, app_url, "5_encoding", "n=<img src=x>") as page:
        circuit = view(page)
        expect(circuit.get_by_role("alert")).to_contain_text("not '<img src=x>'")
        expect(page.locator("#lesson img")).to_have_count(0)
        press(circuit, "Play")
        expect(circuit.locator("output")).not_to_have_text("Column 6 of 6")
        expect(circuit.locator("output")).to_have_text("Column 6 of 6")
        circuit.locator("[data-node='6-15'] circle").last.hover(force=True)
        expect(circuit.locator(".abs-lit")).to_have_count(7)  # x16 is u16, through six columns
