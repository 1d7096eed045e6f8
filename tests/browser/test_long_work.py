"""Building, simulating, stopping, and files, in the browser."""

from playwright.sync_api import expect

from abs_explorer import BEC, construct
from abs_explorer._files.loading import parse
from tests.browser.reader import (
    assert_in_order,
    choose,
    press,
    reading,
    saved,
    upload,
    view,
    wait_for_views,
)


def test_a_design_is_stopped_downloaded_and_opened(browser, course_url):
    with reading(browser, course_url, "09_construction", "n=16384") as page:
        part = view(page, "Construction")
        choose(part, "Quantizer", "Fine")
        expect(part.locator(".abs-job")).to_contain_text("of 2048")
        press(part, "Stop")
        expect(part.get_by_role("button", name="Build with these settings")).to_be_visible()
        choose(part, "Channel", "Erasures (BEC)")
        expect(part).to_contain_text("Built n = 2048 for a BEC")
        content = saved(page, part, "abs-explorer JSON")
        assert parse(content).swaps == construct(2048, BEC(0.35)).swaps
        upload(part, "<img src=x>.json", content)
        expect(part).to_contain_text("Showing <img src=x>.json")
        expect(part.locator("img")).to_have_count(0)
        upload(part, "huge.json", b" " * 12_000_000)
        expect(part.get_by_role("alert")).to_contain_text("the file has 12,000,000 bytes")


def test_a_simulation_runs_stops_resumes_and_shows_a_failed_frame(browser, course_url):
    endless = "codes=own&n=16&crc=4&L=4&fer=1e-06&errors=1000&frames=100000000"
    with reading(browser, course_url, "10_simulation", endless) as page:
        part = view(page, "Simulation")
        lines = part.locator(".abs-canvas path[data-part]")
        expect(lines).to_have_count(2)  # the two limits
        press(part, "Run")
        expect(part.get_by_role("cell", name="ABS (16,8) CRC-4 L=4")).to_be_visible()
        press(part, "Stop")
        expect(part.get_by_role("status").filter(has_text="Stopped")).to_be_visible()
        choose(part, "Go down to FER", "10⁻²")
        press(part, "Run")
        expect(part).to_contain_text("Done: every chosen curve is below the target")
        expect(part.locator("[data-part^=curve]")).to_have_count(2)
        points = parse(saved(page, part, "Counts (CSV)"))
        assert points[0].frame_errors == 1000
        assert b"<svg" in saved(page, part, "Figure (SVG)")

        with page.context.expect_page() as opened:
            part.locator("td a").first.click()
        decoder = opened.value
        wait_for_views(decoder)
        expect(view(decoder, "ListDecoder").get_by_label("Frame", exact=True)).to_have_value(
            str(points[0].failures[0].frame)
        )
        expect(view(decoder, "ListDecoder")).to_contain_text("Decoded wrongly")
        expect(view(decoder, "ListDecoder")).to_be_in_viewport(ratio=0.3)
        assert_in_order(decoder)
        decoder.goto("about:blank")
