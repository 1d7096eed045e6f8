"""Install the last commit into new environments and use every page: ``make check-installs``.

Too slow for ``make test``, so pytest does not find this file by itself. It needs the package
index, git, Node.js, and Python 3.11 and 3.14, either on PATH or from pyenv.
"""

import os
import re
import shutil
import subprocess
import sys

import psutil
import pytest

from testkit.hosts import hosting
from testkit.servers import running
from tests.browser.reader import assert_in_order, press, reading, view, wait_for_views
from tests.serving.installs import (
    BASE_URL,
    CHECKOUT,
    LESSONS,
    SCRIPTS,
    files_in,
    find_python,
    jupyter_server,
    make_read_only,
    new_user,
    run,
)
from tests.serving.visitors import FIGURE, open_lesson, tab

# What repo2docker 2026.4.0 puts in an image before it runs postBuild.
BINDER_BASE = (
    "ipykernel==7.0.1 ipywidgets==8.1.7 jupyter_client==8.6.3 jupyter_server==2.17.0 "
    "jupyterlab==4.4.9 jupyterlab_server==2.27.3 jupyterlab_widgets==3.0.15 tornado==6.5.2"
)


def new_environment(folder, version, *requirements):
    """Returns the folder of its commands."""
    run(find_python(version), "-m", "venv", folder)
    run(folder / SCRIPTS / "python", "-m", "pip", "install", *requirements)
    return folder / SCRIPTS


def resident_megabytes(server):
    parent = psutil.Process(server.process.pid)
    return sum(each.memory_info().rss for each in [parent, *parent.children(recursive=True)]) / 1e6


def use_lesson(page, address):
    """Wait for every view and its background work. In the lesson on simulation, run one."""
    simulating = "10_simulation" in address
    if simulating:
        address += f"{'&' if '?' in address else '?'}codes=own&n=256&fer=1e-06&errors=1000"
    if "glossary" in address:  # it has no figure
        page.goto(address)
    else:
        open_lesson(page, address)
    wait_for_views(page)
    page.wait_for_function("() => !document.querySelector('.abs-job:not(.abs-hidden)')")
    if simulating:
        press(view(page, "Simulation"), "Run")
        page.locator(".abs-job", has_text="frames").wait_for()
        press(view(page, "Simulation"), "Stop")
    assert page.locator("[data-kind=error]").all_inner_texts() == []
    assert_in_order(page)


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", "--quiet", CHECKOUT, tmp_path / "clone")
    return tmp_path / "clone"


@pytest.mark.parametrize(("source", "version"), [("wheel", "3.14"), ("git", "3.11")])
def test_a_read_only_install_serves_every_page(source, version, clone, tmp_path, browser):
    requirement = f"git+{clone.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, clone)
        (requirement,) = tmp_path.glob("*.whl")
    scripts = new_environment(tmp_path / "venv", version, requirement)
    shutil.rmtree(clone, ignore_errors=True)
    (package,) = (tmp_path / "venv").glob("**/site-packages/abs_explorer")
    prefix, before = make_read_only(package), files_in(package)
    attempt = [*prefix, sys.executable, "-c", "import sys; open(sys.argv[1], 'x')", package / "x"]
    assert b"PermissionError" in subprocess.run(attempt, capture_output=True).stderr

    # The environment is not activated: its commands are not on PATH.
    options = {"cwd": tmp_path / "home", "env": new_user(tmp_path / "home", os.defpath)}
    command = (*prefix, scripts / "abs-explorer")
    with running(*command, "--no-browser", "--port", "0", **options) as server:
        with tab(browser, server.url) as page:
            for name in LESSONS:
                use_lesson(page, f"{server.url}/voila/render/{name}")
        assert "Traceback" not in server.log
    with running(*command, "lab", "--no-browser", "--port", "0", **options) as server:
        run_in_lab(browser, server, f"{server.url}/lab/tree/index.ipynb")
    copy = tmp_path / "home" / "abs-explorer-notebooks"
    assert sorted(path.name for path in copy.glob("*.ipynb")) == LESSONS
    assert files_in(package) == before


def test_a_read_only_wheel_builds_the_site_from_nothing(clone, tmp_path, browser):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, clone)
    (wheel,) = tmp_path.glob("*.whl")
    scripts = new_environment(tmp_path / "venv", "3.14", f"{wheel}[site]")
    shutil.rmtree(clone, ignore_errors=True)
    prefix = make_read_only(*(tmp_path / "venv").glob("**/site-packages/abs_explorer"))
    own = {"PYTHONPATH": "", "ABS_EXPLORER_SITE_CACHE": str(tmp_path / "cache")}
    command = (*prefix, scripts / "abs-explorer", "site", "--no-answers", "www")
    subprocess.run(command, cwd=tmp_path, env=os.environ | own, check=True)
    with hosting(tmp_path / "www") as host, reading(browser, f"{host.url}/", "06_layers") as page:
        assert page.locator("summary", has_text="Answer").count() == 0


def run_in_lab(browser, server, address):
    with tab(browser, server.url) as page:
        page.set_viewport_size({"width": 1366, "height": 6000})  # Lab draws only cells in sight
        page.goto(f"{address}?token={server.token}")
        page.get_by_text(re.compile(r"^Python.*\| Idle")).wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        page.locator(FIGURE).first.wait_for()


def test_repo2docker_accepts_the_repository(clone, tmp_path):
    scripts = new_environment(tmp_path / "venv", "3.11", "jupyter-repo2docker")
    options = ("--no-build", "--user-id", "1000", "--user-name", "jovyan")
    dockerfile = run(scripts / "jupyter-repo2docker", *options, clone)
    # The name of the lock file, py-3.11, is written with its punctuation escaped.
    for expected in ("py-2d3-2e11", "binder/postBuild", "binder/start"):
        assert expected in dockerfile


@pytest.mark.skipif(sys.platform != "linux", reason="Binder runs on Linux")
def test_binders_scripts_give_every_page_on_one_core_with_nothing_to_compile(clone, browser):
    scripts = new_environment(clone.parent / "venv", "3.11", *BINDER_BASE.split())
    # As on Binder, the repository is the home folder.
    options = {"cwd": clone, "env": new_user(clone, f"{scripts}{os.pathsep}{os.defpath}")}
    run(clone / "binder" / "postBuild", **options)
    cache = clone / ".cache" / "abs-explorer"
    compiled = set(cache.rglob("*.nbc"))
    assert compiled

    one_core = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
    command = (*one_core, clone / "binder" / "start", "python", *jupyter_server())
    with running(*command, **options) as server:
        memory = []
        with tab(browser, server.url) as page:
            for name in LESSONS:
                address = f"{server.url}{BASE_URL}/voila/render/notebooks/{name}"
                use_lesson(page, f"{address}?token={server.token}")
                memory.append(resident_megabytes(server))
        run_in_lab(browser, server, f"{server.url}{BASE_URL}/lab/tree/notebooks/index.ipynb")
        memory.append(resident_megabytes(server))
    print(f"most memory in use: {max(memory):.0f} MB")
    assert max(memory) < 2000
    assert set(cache.rglob("*.nbc")) == compiled
