"""Shared by the tests of installed copies and of Binder."""

import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from abs_explorer._serving.network import free_port

CHECKOUT = Path(__file__).resolve().parents[2]
LESSONS = sorted(path.name for path in (CHECKOUT / "notebooks").glob("*.ipynb"))
BASE_URL = "/user/student"
SCRIPTS = "Scripts" if sys.platform == "win32" else "bin"


def jupyter_server():
    """Python's arguments to start it much as Binder does: under a prefix, with a token."""
    port = free_port(0)  # given port 0, Binder's older version does not print the one it chose
    return (
        *("-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"),
        f"--ServerApp.base_url={BASE_URL}/",
    )


def run(*command, **options):
    """Run a command to its end and return what it printed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def find_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    candidates = [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]
    for python in filter(None, candidates):
        if subprocess.run([python, "--version"], capture_output=True).returncode == 0:
            return python
    pytest.fail(f"Python {version} is neither on PATH nor in pyenv")


def new_user(home, path):
    """The variables of someone with no Jupyter settings and nothing compiled."""
    home.mkdir(exist_ok=True)
    ours = ("NUMBA_", "JUPYTER", "XDG_", "PYTHON", "VIRTUAL_ENV")
    kept = {name: text for name, text in os.environ.items() if not name.startswith(ours)}
    return {**kept, "HOME": str(home), "PATH": path}


def make_read_only(folder):
    """Returns the prefix for a command that then cannot write in ``folder``, even for root."""
    for path in [folder, *folder.rglob("*")]:
        path.chmod(stat.S_IMODE(path.stat().st_mode) & ~0o222)
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("setpriv"):
        return ("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
    return ()


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}
