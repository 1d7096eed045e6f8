"""The wheel beside other versions of its dependencies: the lowest that we allow, and Colab's.

These need the package index, so pytest does not find this file by itself. ``make check-lowest``
runs the first, as CI does, and ``make check-installs`` runs both.
"""

import json
import os
import re
import shlex
import shutil
import sys
import sysconfig
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from testkit.servers import running
from tests.browser.reader import assert_in_order, press, wait_for_views
from tests.serving.installs import CHECKOUT, SCRIPTS, find_python, new_user, run
from tests.serving.visitors import open_lesson, tab

# From pip-freeze.txt of googlecolab/backend-info, October 2026, on Python 3.13.
COLAB_KERNEL = (
    "ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1 jupyter-client==7.4.9 jupyter-core==5.9.1 "
    "pyzmq==27.0.2 tornado==6.6 traitlets==5.7.1 matplotlib-inline==0.2.2 nbclient==0.10.4"
)
COLAB_NUMERICS = "numpy==2.1.3 scipy==1.16.3 matplotlib==3.10.0 sympy==1.14.0 tqdm==4.67.3"
COLAB_NUMBA = "numba==0.61.2"

_USE_THE_ENGINE = """
from abs_explorer import AWGN, construct, simulate
code = construct(64, AWGN(2.0, 0.5), quantizer="draft").code(32, crc=4)
assert 0.01 < simulate(code, 2.0, list_size=4, max_errors=50)[0].fer < 0.3
"""
_RUN_NOTEBOOK = """
import sys, nbclient, nbformat
notebook = nbformat.read(sys.argv[1], 4)
nbclient.execute(notebook, timeout=None)
outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
print(sum("image/png" in output.get("data", {}) for output in outputs))
print(sum(output.get("text", "").startswith("\\N{CHECK MARK}") for output in outputs))
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--no-isolation", "--wheel", "--outdir", folder, CHECKOUT)
    return next(folder.glob("*.whl"))


def uv(*words):
    search = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    # With the system's certificates, which a company's or a university's proxy needs.
    return run(shutil.which("uv", path=search), "--native-tls", "--no-python-downloads", *words)


def environment_with(folder, python, *words):
    """Returns its Python."""
    uv("venv", "--python", python, folder)
    uv("pip", "install", "--python", folder, "--only-binary", ":all:", *words)
    return folder / SCRIPTS / "python"


def versions_in(python):
    listing = json.loads(uv("pip", "list", "--python", python, "--format", "json"))
    return {each["name"]: each["version"] for each in listing}


def test_the_lowest_versions_open_a_page(wheel, tmp_path, browser):
    project = CHECKOUT / "pyproject.toml"
    lowest = ("--resolution", "lowest-direct", "--requirements", project)
    python = environment_with(tmp_path / "venv", sys.executable, *lowest, wheel)
    installed = versions_in(python)
    for line in tomllib.loads(project.read_text(encoding="utf-8"))["project"]["dependencies"]:
        wanted = Requirement(line)
        for floor in (each.version for each in wanted.specifier if each.operator == ">="):
            assert Version(installed[wanted.name]) == Version(floor), wanted

    options = {"cwd": tmp_path / "home", "env": new_user(tmp_path / "home", os.defpath)}
    run(python, "-c", _USE_THE_ENGINE, **options)
    command = (python.with_name("abs-explorer"), "--no-browser", "--port", "0")
    with running(*command, **options) as server, tab(browser, server.url) as page:
        open_lesson(page, f"{server.url}/voila/render/02_polarization.ipynb")
        wait_for_views(page)
        task = page.locator(".abs-task").first
        press(task, "Check")
        task.get_by_text("Type an answer first").wait_for()
        assert_in_order(page)
        assert server.kernels()[0].cwd().startswith(str(tmp_path))
        assert "Traceback" not in server.log


def test_the_steps_for_colab_leave_its_kernel_alone_and_run_the_labs(wheel, tmp_path):
    kept = f"{COLAB_KERNEL} {COLAB_NUMERICS}".split()
    python = environment_with(tmp_path / "venv", find_python("3.13"), *kept, COLAB_NUMBA, "pip")
    before = versions_in(python)
    path = f"{python.parent}{os.pathsep}{os.defpath}"
    options = {"cwd": tmp_path / "home", "env": new_user(tmp_path / "home", path)}
    manual = (CHECKOUT / "docs" / "labs.md").read_text(encoding="utf-8")
    steps = re.findall(r"^%pip (.*)$", manual, re.MULTILINE)
    assert steps
    for step in steps:
        words = [wheel if word.endswith(".whl") else word for word in shlex.split(step)]
        run(python, "-m", "pip", *words, **options)
    after = versions_in(python)
    assert {name for name in before if after[name] != before[name]} <= {"numba", "llvmlite"}

    run(python, "-c", _USE_THE_ENGINE, **options)
    run("abs-explorer", "labs", "solved", "--solutions", **options)
    labs = sorted((tmp_path / "home" / "solved").iterdir())
    assert len(labs) >= 6
    for lab in labs:
        figures, ticks = map(int, run(python, "-c", _RUN_NOTEBOOK, lab, **options).split())
        assert figures >= ticks == lab.read_text(encoding="utf-8").count("BEGIN HIDDEN TESTS") > 0
