"""The wheel is complete, and serves from a read-only folder. check_installs.py goes further."""

import os
import sys
import zipfile

import pytest

from testkit.servers import COMMAND, SERVE, running
from tests.serving.installs import CHECKOUT, LESSONS, files_in, make_read_only, run
from tests.serving.visitors import open_lesson, tab

_LEFT_OUT = (".pyc", ".lock")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with the unpacked wheel, built by way of the source archive."""
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, CHECKOUT)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def names_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix not in _LEFT_OUT)
    return {path.relative_to(folder).as_posix() for path in files}


def test_the_wheel_holds_the_package_and_the_course(site):
    course = {f"_notebooks/{name}" for name in LESSONS}
    assert names_in(site / "abs_explorer") == names_in(CHECKOUT / "abs_explorer") | course


def test_a_read_only_copy_serves_and_hands_out_the_course(site, tmp_path, browser):
    prefix, before = make_read_only(site), files_in(site)
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    with running(*prefix, *SERVE, **options) as server, tab(browser, server.url) as page:
        open_lesson(page, server.url)
        assert server.kernels()[0].cwd() == str(site / "abs_explorer" / "_notebooks")
    run(*prefix, *COMMAND, "notebooks", "mine", **options)
    assert sorted(path.name for path in (tmp_path / "mine").iterdir()) == LESSONS
    assert all(path.stat().st_mode & 0o200 for path in (tmp_path / "mine").iterdir())
    if prefix:
        assert files_in(site) == before
