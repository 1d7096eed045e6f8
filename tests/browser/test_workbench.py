"""A full round at the workbench, and the slides of the lesson on construction."""

import re

from playwright.sync_api import expect

from abs_explorer import AWGN, construct, simulate
from abs_explorer._files.loading import parse
from tests.browser.reader import choose, press, reading, saved, upload, view, wait_for_kernel

ALL = "All curves (ZIP)"
_CLIPPED_TEXTS = """(figure) => [...figure.querySelectorAll(".abs-canvas text")].filter((text) => {
  const [own, all] = [text, text.closest("svg")].map((each) => each.getBoundingClientRect());
  return own.left < all.left - 1 || own.right > all.right + 1;
}).map((text) => text.textContent)"""


def run(part, errors, list_size):
    press(part, "Run")
    expect(
        part.get_by_role("cell", name=re.compile(f"^ABS .* L={list_size} from n=32$"))
    ).to_be_visible()
    expect(part.get_by_role("status").filter(has_text=f"at least {errors} errors")).to_be_visible()


def test_a_full_round_loses_nothing_and_goes_on_from_the_file(browser, course_url):
    settings = "codes=own&n=32&sent=24&crc=4&L=2&fer=0.1&gain=0.1&errors=20"
    with reading(browser, course_url, "10_simulation", settings) as page:
        part = view(page, "Simulation")
        run(part, 20, 2)
        choose(part, "List size L", "1")
        run(part, 20, 1)
        upload(part, "theirs.csv", b"Eb/N0,FER\n1.0,0.5\n3.0,0.05\n")
        expect(part.locator("[data-part^=curve]")).to_have_count(5)
        first = saved(page, part, ALL)

    with reading(browser, course_url, "10_simulation", "fer=0.1", width=390) as page:
        part = view(page, "Simulation")
        upload(part, "curves.zip", first)
        expect(part).to_contain_text("5 curves opened. The controls now have the settings of")
        expect(part.get_by_label("Bits sent (0: all n)")).to_have_value("24")
        choose(part, "Go down to FER", "10⁻¹")
        run(part, 100, 1)
        expect(part.get_by_role("cell", name="of yours")).to_have_count(2)
        expect(part.locator("[data-part^=curve]")).to_have_count(5)
        second = parse(saved(page, part, ALL))

    def untouched(points):
        return [(p.label, p.ebn0_db, p.fer, p.failures) for p in points if p.list_size != 1]

    assert untouched(second) == untouched(parse(first))
    assert {point.list_size for point in second} == {0, 1, 2}
    for family in ("polar", "abs"):
        code = construct(32, AWGN(2.0, 0.5), family).code(12, 4, length=24)
        own = [p for p in second if p.list_size == 1 and p.label.lower().startswith(family)]
        whole = simulate(code, [p.ebn0_db for p in own], list_size=1, adaptive=True)
        assert own[0].frame_errors == 100
        for point, expected in zip(own, whole, strict=True):
            assert point.failures == expected.failures[: point.frame_errors]


def test_the_slides_on_construction_are_large_and_whole(browser, course_url):
    query = "present=1&merge=2&channel=bec&n=65536&family=abs%2B"
    with reading(browser, course_url, "09_construction", query) as page:
        expect(page.locator("#slide-count")).to_have_text("3 / 6")
        page.wait_for_function(
            "() => document.querySelector('.current svg').getBoundingClientRect().height > 550"
        )
        expect(view(page, "cells").get_by_text("Loss, for the pair")).to_be_in_viewport(ratio=1)
        for _ in range(3):
            page.keyboard.press("PageDown")
        part = view(page, "Construction")
        expect(part).to_contain_text("Built n = 65536")
        wait_for_kernel(page)
        assert part.evaluate(_CLIPPED_TEXTS) == []
