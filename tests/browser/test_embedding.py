"""One figure alone, at a link of its own and in another site's frame."""

import contextlib
import html
import re

from playwright.sync_api import expect

from testkit.hosts import hosting
from tests.browser.reader import press, reading, view, wait_for_kernel, wait_for_views
from tests.serving.visitors import fetch, tab

LESSON = "/voila/render/02_polarization.ipynb"


def test_an_embed_link_shows_its_figure_live_in_another_sites_frame(browser, site_url, tmp_path):
    with reading(browser, site_url, "02_polarization", "layers=3&k=4") as page:
        names = page.locator(".output.figure").evaluate_all(
            """(all) => all.map((each) =>
              [`figure-${each.dataset.name}`, each.querySelector(".abs-view").id])"""
        )
        assert len(names) > 5 and all(given == drawn for given, drawn in names)
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        press(view(page, "Polarization"), "Embed")
        link = page.evaluate("navigator.clipboard.readText()")
    assert link.startswith(f"{site_url}02_polarization.html?figure=Polarization&")
    assert "k=" not in link

    frame = f'<iframe src="{html.escape(link)}" width="1100" height="740"></iframe>'
    (tmp_path / "index.html").write_text(f'<p style="height: 500px">Week 2</p>{frame}')
    with (
        hosting(tmp_path) as other,
        contextlib.closing(browser.new_context()) as context,
    ):
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.goto(other.url.replace("127.0.0.1", "localhost"))
        inside = page.frames[1]
        wait_for_views(inside)
        figure = inside.locator(".abs-view")
        expect(figure).to_have_id("figure-Polarization")
        expect(figure).to_contain_text("3 layers")
        expect(inside.locator(".prose:visible, nav:visible")).to_have_count(0)
        wait_for_kernel(inside)
        assert page.evaluate("scrollY") == 0
        assert inside.evaluate("document.documentElement.scrollHeight <= innerHeight")

        press(figure, "Next")
        inside.wait_for_function("() => location.search.includes('layers=4')")
        with context.expect_page() as opened:
            inside.locator("#source a").click()
        expect(opened.value).to_have_url(re.compile(r"html\?eps=.*layers=4.*#figure-Polarization"))


def test_an_unknown_name_is_answered_with_the_pages_figures(browser, app_url):
    with tab(browser, app_url) as page:
        page.goto(f"{app_url}{LESSON}?figure=<b>x")
        notice = page.locator("#no-figure")
        expect(notice).to_contain_text("no figure called “<b>x”. It has: split, Polarization,")
        with page.expect_navigation():
            notice.get_by_role("link", name="gamma").click()
        expect(page.locator(".abs-view")).to_have_id("figure-gamma")


def test_no_other_site_may_frame_a_page_of_the_app(app_url):
    policy = fetch(app_url, f"{LESSON}?figure=gamma").headers["Content-Security-Policy"]
    assert "frame-ancestors 'self'" in policy
