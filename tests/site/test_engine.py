"""The engine in Chromium gives what the native engine gives."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import Error

from tests.browser.reader import reading
from tests.site import cases

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def in_browser(browser, site_url):
    """Evaluates a Python expression in a page's worker, with the names of ``cases``."""
    with reading(browser, site_url, "glossary") as page:
        (worker,) = page.workers

        def run(source):
            return worker.evaluate("(source) => pyodide.runPython(source)", source)

        run("import json, abs_explorer._browser.worker.page as page; page._Comm.live = False")
        run("import os; del os.environ['SERVER_SOFTWARE']")  # as in a notebook, all unfolds
        run(Path(cases.__file__).read_text(encoding="utf-8"))
        yield lambda expression: json.loads(run(f"json.dumps({expression})"))


@pytest.mark.parametrize(("kind", "name"), cases.CASES)
def test_both_engines_agree(in_browser, kind, name):
    native = json.loads(json.dumps(getattr(cases, kind)(name)))
    assert in_browser(f"{kind}({name!r})") == native


def test_a_file_of_results_goes_back_and_forth(in_browser, tmp_path):
    begun, _ = cases.go_on(tmp_path / "begun.csv", "", 5)
    middle, _ = in_browser(f"go_on('middle.csv', {begun!r}, 10)")
    last, counts = cases.go_on(tmp_path / "last.csv", middle, 15)
    assert last.startswith(middle) and middle.startswith(begun)
    assert len(begun) < len(middle) < len(last)
    assert counts == cases.go_on(tmp_path / "whole.csv", "", 15)[1]


def test_a_signature_that_was_not_compiled_is_named(in_browser):
    with pytest.raises(Error, match=r"no kernel \S+decode_frames\(<f4"):
        in_browser("CODES['polar']().decode(np.ones(128), list_size=64)")
