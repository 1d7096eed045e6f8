"""What surrounds the lessons: links to figures, the projector, terms, and kept answers."""

import json
import re

from playwright.sync_api import expect

from abs_explorer.views._kit.answers import mark_answers
from abs_explorer.views._kit.course import glossary
from tests.browser.reader import address, choose, press, reading, view, wait_for_views


def test_an_earlier_link_opens_at_its_figure_which_can_be_linked_and_projected(browser, app_url):
    with reading(browser, app_url, "1_polarization", "code_n=16&k=4") as page:
        expect(page).to_have_url(re.compile("/02_polarization.ipynb"))
        figure = view(page, "InformationSet")
        expect(figure).to_be_in_viewport(ratio=0.95)

        choose(figure, "Length n", "128")
        k = figure.get_by_role("slider").last
        expect(k).to_have_attribute("aria-valuemax", "128.0")
        k.press("End")
        expect(page).to_have_url(re.compile("k=128"))
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        press(figure, "Link")
        link = page.evaluate("navigator.clipboard.readText()")
        assert link.endswith("k=128#figure-InformationSet")

        page.goto(link.replace("?", "?present=1&"))
        wait_for_views(page)
        shown = page.locator(".abs-view:visible")
        expect(shown).to_have_id("figure-InformationSet")
        expect(k).to_have_attribute("aria-valuenow", "128.0")
        count = page.locator(".output.figure").count()
        for _ in range(count):
            page.keyboard.press("ArrowLeft")
        for number in range(1, count + 1):
            expect(page.locator("#slide-count")).to_have_text(f"{number} / {count}")
            page.keyboard.press("ArrowRight")
        page.keyboard.press("Escape")
        expect(page).not_to_have_url(re.compile("present"))
        expect(page.locator("h1")).to_be_visible()


def test_a_term_explains_itself_and_an_answer_is_kept(browser, course_url):
    with reading(browser, course_url, "06_layers") as page:
        task = page.locator("#task-beat")
        task.get_by_role("textbox").fill("6, 10")
        press(task, "Check")
        expect(task).to_contain_text("Right")
        page.reload()
        wait_for_views(page)
        expect(task.get_by_role("textbox")).to_have_value("6, 10")
        expect(task).to_contain_text("Right")

        word, card = page.locator(".prose a[href^='glossary.']").first, page.locator("#term")
        anchor = word.get_attribute("href").partition("#")[2]
        for point in (word.hover, word.focus, word.click):
            point()
            expect(card).to_contain_text(glossary.by_anchor()[anchor].meaning)
            page.keyboard.press("Escape")
            expect(card).to_be_hidden()
        word.press("Enter")
        expect(page.locator(f".abs-glossary [id='{anchor}']")).to_be_in_viewport()

        page.locator(".brand").click()
        expect(page.locator("#progress")).to_contain_text("You have solved 1 of")
        with page.expect_download() as download:
            press(page, "Download my answers")
        saved = json.loads(download.value.path().read_bytes())
        assert saved == {
            "format": "abs-explorer answers",
            "version": 1,
            "answers": {"layers/beat": "6, 10"},
        }
        assert mark_answers(saved["answers"])["layers/beat"]
        other = page.context.new_page()
        other.goto(address(course_url, "06_layers"))
        task = other.locator("#task-beat")
        expect(task).to_contain_text("Right")
        page.once("dialog", lambda dialog: dialog.accept())
        press(page, "Forget them")
        expect(page.locator("#progress")).to_contain_text("You have solved 0 of")
        press(task, "Check")
        expect(page.locator("#progress")).to_contain_text("You have solved 1 of")
        other.goto("about:blank")
        wait_for_views(page)
