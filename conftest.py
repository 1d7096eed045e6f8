"""Fixtures for every test: the running app, a browser, and other people's reference files."""

import gc
import os
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from abs_explorer._simulation.runner import Limits
from testkit.clocks import work_clock
from testkit.hosts import hosting
from testkit.servers import COMMAND, SERVE, running

collect_ignore_glob = ["abs_explorer/_runtime/host/browser.py", "abs_explorer/_browser/worker/*"]
"""These import only in a browser."""

_CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")

# The same examples on every run, however busy the machine is.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector the many modules and tests, which all stay until the end."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _docs_run_in_a_temporary_folder(request):
    """The examples in a page of the docs may write files."""
    if request.node.path.suffix == ".md":
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


@pytest.fixture
def a_second_a_batch(monkeypatch):
    """For ``simulate``, time passes only when a batch of frames is counted."""
    work_clock(monkeypatch, ["_simulation.runner"], Limits, "cut", 1.0)


@pytest.fixture(scope="session")
def app_server():
    """A running ``abs-explorer serve`` on a free loopback port."""
    with running(*SERVE) as server:
        yield server


@pytest.fixture(scope="session")
def app_url(app_server):
    """The app's address, without a trailing slash."""
    return app_server.url


def _lacking(reason):
    if os.environ.get("ABS_REQUIRE_BROWSER") == "1":
        pytest.fail(f"{reason}, and ABS_REQUIRE_BROWSER=1")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    """What ``abs-explorer site`` writes, built once for all the processes of a test run."""
    if not (find_spec("ziglang") and shutil.which("node") and shutil.which("npm")):
        _lacking('building the site needs the extra "site", and Node.js with npm')
    base = tmp_path_factory.getbasetemp()
    root = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "host"
    folder = root / "a course" / "polar"
    with FileLock(root.with_suffix(".lock")):
        if not folder.exists():
            subprocess.run([*COMMAND, "site", folder], check=True)
    return folder


@pytest.fixture(scope="session")
def site_url(site_folder):
    """The site under a sub-path of a plain host. Unlike the app's address, it ends in a slash."""
    with hosting(site_folder.parents[1]) as host:
        yield f"{host.url}/a%20course/polar/"


@pytest.fixture(params=["app", "site"])
def course_url(request):
    """For what must work on both: the served app, and the static site."""
    return request.getfixturevalue(f"{request.param}_url")


@pytest.fixture(scope="session")
def firefox_program():
    """The path of Firefox."""
    return shutil.which("firefox") or shutil.which("firefox-esr") or _lacking("no Firefox on PATH")


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium, driven by Playwright."""
    executable = next(filter(None, map(shutil.which, _CHROMIUM_NAMES)), None)
    if executable is None:
        _lacking(f"no Chromium on PATH (looked for {', '.join(_CHROMIUM_NAMES)})")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def reference_dir():
    """The folder of other programs' constructions, test vectors and error rates."""
    name = os.environ.get("ABS_REFERENCE_DIR")
    if not name:
        pytest.skip("ABS_REFERENCE_DIR does not name a folder of reference files")
    if not Path(name).is_dir():
        pytest.fail(f"ABS_REFERENCE_DIR is {name!r}, which is not a folder")
    return Path(name)
