"""Every page, on a phone in the dark, and on a laptop and a projector in the light."""

import re

import pytest
from playwright.sync_api import expect

from abs_explorer.views._kit.course import outline
from testkit.servers import wait_until
from tests.browser.reader import (
    assert_fits_paper,
    assert_in_order,
    choose,
    drawing,
    press,
    reading,
    view,
    wait_for_kernel,
    wait_for_views,
)
from tests.browser.task_settings import TASK_SETTINGS, make_setting
from tests.views.lessons import PAGES

TALLEST = 700
"""What a screen of 720 px leaves a figure, with its Reset and Link above it."""

SCROLLING = {"figure-Simulation"}
"""Unfolded, the workbench is taller than any screen. Only its chart has to be whole."""

_SMALLEST_TYPE = """(figure) => Math.min(...[...figure.querySelectorAll(":not(sub, sup, tspan)")]
  .filter((each) => each.checkVisibility() &&
    [...each.childNodes].some((node) => node instanceof Text && node.data.trim()))
  .map((each) => parseFloat(getComputedStyle(each).fontSize) * each.currentCSSZoom))"""
_FITS = """(slide, mayScroll) => (mayScroll || slide.scrollHeight <= slide.clientHeight) &&
  [...slide.querySelectorAll(".abs-canvas")].every((it) => it.scrollWidth <= it.clientWidth + 1) &&
  [...slide.querySelectorAll(".abs-canvas, .abs-chart")].every(
    (it) => it.getBoundingClientRect().bottom + slide.scrollTop <= innerHeight)"""
_HEIGHTS = "(views) => Object.fromEntries(views.map((view) => [view.id, view.offsetHeight]))"
_NOTE_TEXTS = """(element) => {
  window.texts = [];
  new MutationObserver(() => texts.push(element.textContent))
    .observe(element, { childList: true, characterData: true, subtree: true });
}"""
_MOVING = """() => document.getAnimations().filter((each) =>
  each.playState === "running" && each.effect.target.closest(".abs-view")).length"""


def settled(part):
    """What a view shows, once no job runs and it has stopped changing."""
    expect(part.locator(".abs-job:visible")).to_have_count(0)
    seen = [None]

    def steady():
        part.page.wait_for_timeout(150)
        wait_for_kernel(part.page)  # a slow kernel must not pass for a steady figure
        seen.append((drawing(part), part.inner_text()))
        return seen[-1] == seen[-2] and seen[-1]

    return wait_until(steady, "the figure is drawn")


def change_and_reset(page):
    """Move the page's first slider, of a stepper or otherwise, and press its figure's Reset."""
    sliders = "input[type=range]:visible:enabled, [role=slider]:visible"
    part = page.locator(".figure .abs-view").filter(has=page.locator(sliders)).first
    if not part.count():
        return
    before, slider = settled(part), part.locator(sliders).first
    at_start = slider.evaluate(
        "(it) => +(it.value ?? it.ariaValueNow) === +(it.min ?? it.ariaValueMin)"
    )
    slider.press("ArrowRight" if at_start else "ArrowLeft")
    expect(page).to_have_url(re.compile(rf"\?\w.*#{part.get_attribute('id')}$"))
    wait_until(lambda: settled(part) != before, "the figure changes")
    assert page.evaluate(_MOVING) == 0
    part.locator(".abs-page").get_by_role("button", name="Reset").click()
    expect(page).not_to_have_url(re.compile(r"\?\w"))
    wait_until(lambda: settled(part)[0] == before[0], "the figure is as it was")


def assert_fit_a_laptop(page, but=()):
    page.locator(".abs-view details").evaluate_all("(all) => all.map((one) => (one.open = false))")
    wait_for_kernel(page)  # the pictures are drawn again, for a new width
    expect(page.locator(".abs-job:visible, [data-kind=error]")).to_have_count(0)
    figures = page.locator(".figure .abs-view")
    heights = figures.evaluate_all(_HEIGHTS)
    assert {name: px for name, px in heights.items() if px > TALLEST and name not in but} == {}
    expect(figures).to_have_count(len(heights))  # each has an address of its own
    expect(page.locator(".abs-page > :text-is('Reset')")).to_have_count(len(heights))


def assert_fits_the_projector(slide, name, setting):
    expect(slide.locator(".abs-job:visible")).to_have_count(0)
    wait_until(lambda: slide.evaluate(_FITS, name in SCROLLING), f"{name} fits with {setting}")
    assert slide.evaluate(_SMALLEST_TYPE) >= 18, (name, setting)


def project_every_figure(page, task_settings):
    """Each as it opens, and then at the settings of the tasks, which it keeps."""
    slide, left = page.locator(".output.current"), dict(task_settings)
    page.evaluate("scrollTo(0, 0)")
    press(page, "Present")
    for _ in range(page.locator(".output.figure").count()):
        name = slide.locator(".abs-view").get_attribute("id")
        wait_for_kernel(page)
        for setting in [{}, *left.pop(name.removeprefix("figure-"), [])]:
            make_setting(slide, setting)
            assert_fits_the_projector(slide, name, setting)
        page.keyboard.press("PageDown")
    assert not left, "these figures are not on the page"
    page.keyboard.press("Escape")


@pytest.mark.parametrize("lesson", PAGES)
def test_a_page_works_on_a_phone_and_its_figures_fit_a_laptop_and_a_projector(
    browser, course_url, lesson
):
    name = PAGES[lesson].removesuffix(".ipynb")
    with reading(browser, course_url, name, width=390, scheme="dark") as page:
        expect(page.locator("body")).to_have_css("background-color", "rgb(18, 22, 28)")
        assert_in_order(page)
        change_and_reset(page)
        page.set_viewport_size({"width": 1280, "height": 720})
        page.locator("#switch-theme").click()
        expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        if PAGES[lesson] == outline.GLOSSARY:
            assert_fits_paper(page)
            return
        assert_fit_a_laptop(page)
        assert_fits_paper(page)
        project_every_figure(page, TASK_SETTINGS[lesson])
        assert_fit_a_laptop(page, but=SCROLLING)


def test_swaps_by_keyboard_survive_in_the_link(browser, course_url):
    with reading(browser, course_url, "06_layers") as page:
        layers, game = view(page, "Layers"), view(page, "SwapGame")
        layers.get_by_label("Reed-Muller").check()
        expect(layers.locator(".abs-picture:visible")).to_have_count(4)
        layers.get_by_label("Step").last.press("End")
        expect(layers.locator(".abs-picture", has_text="Layer size")).to_contain_text("512")
        game.get_by_label("Swap bits 3 and 4 of 8").press("Enter")
        expect(game.get_by_role("alert")).to_contain_text("even position")
        page.keyboard.press("ArrowRight")
        page.keyboard.press("Enter")
        expect(page).to_have_url(re.compile("swaps=8-4"))
        page.reload()
        wait_for_views(page)
        expect(game.get_by_label("Undo the swap of bits 4 and 5 of 8")).to_be_visible()
        task = page.locator("#task-beat")
        task.get_by_role("textbox").fill("6, 10")
        press(task, "Check")
        expect(task.get_by_role("status")).to_contain_text("Right")


def test_a_bad_link_is_explained_and_the_circuit_still_plays(browser, course_url):
    with reading(browser, course_url, "03_encoding", "n=<img src=x>") as page:
        circuit = view(page, "Encoder")
        expect(circuit.get_by_role("alert")).to_contain_text("not '<img src=x>'")
        expect(page.locator("#lesson img")).to_have_count(0)
        circuit.locator("output").evaluate(_NOTE_TEXTS)
        press(circuit, "Play")
        page.wait_for_function("() => texts.some((text) => text !== 'Column 6 of 6')")
        expect(circuit.locator("output")).to_have_text("Column 6 of 6")
        circuit.locator("[data-node='6-15'] circle").last.hover(force=True)
        expect(circuit.locator(".abs-lit")).to_have_count(7)  # x16 is u16, through six columns
        press(circuit, "Play")
        press(circuit, "Reset")
        assert circuit.locator(".abs-stepper button").last.inner_text() == "Play"


def test_a_click_counts_although_the_picture_is_redrawn_during_it(browser, app_url):
    with reading(browser, app_url, "05_list_decoding", "side=received") as page:
        decoder = view(page, "ListDecoder")
        decoder.get_by_label("LLR of bit 1").fill("7")
        decoder.get_by_label(re.compile("^x₅ = ")).hover()
        page.mouse.down()
        expect(decoder.get_by_label(re.compile(r"^x₁ = .*\(edited\)"))).to_be_visible()
        page.mouse.up()
        decoder.get_by_label("LLR of bit 5").fill("-3")
        decoder.get_by_label(re.compile("^x₉ = ")).click()
        expect(page).to_have_url(re.compile("edits=1%3A7_5%3A-3&at=9"))

        choose(decoder, "Beside the tree", "Code and channel")
        choose(decoder, "Length n", "64")
        expect(decoder.locator(".abs-tip").first).to_contain_text("With a shorter list or code")
