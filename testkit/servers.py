"""Start a server as a user would, wait for the address it prints, and stop it afterwards."""

import contextlib
import re
import socket
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil

COMMAND = (sys.executable, "-m", "abs_explorer")
SERVE = (*COMMAND, "serve", "--no-browser", "--port", "0")
_ADDRESS = re.compile(r"(http://127\.[\d.]+:\d+)/\S*?(?:token=(\S+))?\s")


def wait_until(condition, what, seconds=90):
    """Return the first true value of ``condition()``."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.1)
    return value


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@dataclass
class Server:
    process: subprocess.Popen
    log_file: Path
    url: str = ""
    token: str | None = None

    @property
    def log(self):
        return self.log_file.read_text(encoding="utf-8", errors="replace")

    def kernels(self, kernel_id=""):
        """The kernel processes, or just the one with this id."""
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                command = " ".join(child.cmdline())
                if "ipykernel_launcher" in command and kernel_id in command:
                    found.append(child)
        return found


def _listens(url):
    address = urlsplit(url)
    with socket.socket() as probe:
        return probe.connect_ex((address.hostname, address.port)) == 0


@contextlib.contextmanager
def running(*command, **options):
    """Run a server; ``options`` go to ``subprocess.Popen``."""
    with tempfile.TemporaryDirectory() as folder:
        log_file = Path(folder, "server.log")
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options
            )
        server = Server(process, log_file)

        def address():
            if process.poll() is not None:
                raise RuntimeError(f"the server ended with {process.returncode}:\n{server.log}")
            return _ADDRESS.search(server.log)

        try:
            server.url, server.token = wait_until(address, "the server prints its address").groups()
            wait_until(lambda: _listens(server.url), "it listens")  # Jupyter prints first
            yield server
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()
                print(server.log)  # pytest shows it beside a failure
