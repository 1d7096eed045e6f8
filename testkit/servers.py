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

from abs_explorer._serving.environment import process_name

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

    def processes(self):
        """The server's own, and then all that it has started."""
        own = psutil.Process(self.process.pid)
        return [own, *own.children(recursive=True)]

    def kernels(self, kernel_id=""):
        """The kernel processes, or just the one with this id."""
        found = []
        for child in self.processes()[1:]:
            with contextlib.suppress(psutil.Error):
                command = " ".join(child.cmdline())
                in_jupyter = "ipykernel_launcher" in command and kernel_id in command
                if in_jupyter or child.name().startswith(process_name(kernel_id)):
                    found.append(child)
        return found


def wait_until_idle(server, seconds=600):
    """Until a server's processes have rested for three seconds. Returns when that began."""

    def work_done():
        total = 0.0
        for process in server.processes():
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.cpu_times().user
        return total

    def rest():
        before, start = work_done(), time.perf_counter()
        time.sleep(3)
        return abs(work_done() - before) < 0.1 and start

    return wait_until(rest, "the server rests", seconds)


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
