"""A lesson on paper: the PDF that Chromium prints, and the layout that it prints from."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.reader import press, reading, view, wait_for_kernel

A4 = (595, 842)


def printed(page):
    """The text of each sheet."""
    wait_for_kernel(page)
    sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    for sheet in sheets:
        assert (sheet.mediabox.width, sheet.mediabox.height) == pytest.approx(A4, abs=1)
    return ["".join(sheet.extract_text().split()) for sheet in sheets]


def on_one_sheet(sheets, *texts):
    return any(all("".join(text.split()) in sheet for text in texts) for sheet in sheets)


def test_a_lesson_prints_its_figures_at_a_step_worth_seeing_or_as_set(browser, course_url):
    with reading(browser, course_url, "02_polarization", scheme="dark") as page:
        sheets, figure = printed(page), view(page, "Polarization")
        assert 3 <= len(sheets) <= 7
        assert on_one_sheet(sheets, "10 layers, n = 1024", "Number of bit-channels", "Average H")
        assert on_one_sheet(sheets, "Length n: 16", "Frame 1,001", "counted in 1,001 frames")
        for control in ("Restart", "Reset", "Embed", "Send 1,000", "Glossary", "Next ›"):
            assert not on_one_sheet(sheets, control), control
        expect(figure).to_contain_text("0 layers")
        expect(page.locator(".abs-paper")).to_have_count(0)

        press(figure, "Next")
        task = page.locator("#task-largest_k")
        task.get_by_role("textbox").fill("14")
        press(task, "Check")
        expect(task).to_contain_text("Right")
        expect(figure).to_contain_text("1 layer,")
        press(page, "Present")
        sheets = printed(page)
        page.keyboard.press("Escape")
        assert on_one_sheet(sheets, "1 layer, n = 2", "Number of bit-channels", "Average H")
        assert on_one_sheet(sheets, "for n = 64: 14")
