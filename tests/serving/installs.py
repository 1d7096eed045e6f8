"""Shared by the tests of installed copies and of Binder."""

import os
import shutil
import stat
import subprocess
from pathlib import Path

from abs_explorer._serving.network import free_port

CHECKOUT = Path(__file__).resolve().parents[2]
LESSONS = sorted(path.name for path in (CHECKOUT / "notebooks").glob("*.ipynb"))
BASE_URL = "/user/student"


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


def make_read_only(folder):
    """Returns the prefix for a command that then cannot write in ``folder``, even for root."""
    for path in [folder, *folder.rglob("*")]:
        path.chmod(stat.S_IMODE(path.stat().st_mode) & ~0o222)
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("setpriv"):
        return ("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
    return ()


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}
