"""One kernel for one notebook, run by nbgrader in a scratch folder."""

import logging
import os
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute

from .watchdog import Watchdog

_MAX_OUTPUTS = 10
_ARGUMENTS = ("--InteractiveShell.xmode=Minimal", "--IPKernelApp.capture_fd_output=False")
_ENVIRONMENT = {
    "MPLBACKEND": "Agg",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # A notebook from Colab may begin by installing packages.
    "PIP_DRY_RUN": "1",
    "PIP_NO_INDEX": "1",
}
_QUIET = logging.Logger("grading", logging.CRITICAL)


class Run(NamedTuple):
    """What became of a cell."""

    cell: NotebookNode
    seconds: float
    complaint: str
    """Why it was stopped, if it was."""
    fatal: bool
    """The kernel is gone."""


class _Execute(Execute):
    """Keeps a cell's last few outputs, so that a flood of them cannot fill our own memory."""

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> Any:
        kind = msg["msg_type"]
        printed = kind == "stream" and msg["content"]["name"] == "stdout"
        if printed or kind in ("status", "error", "execute_result"):
            del cell.outputs[:-_MAX_OUTPUTS]
            return super().process_message(msg, cell, cell_index)
        return None


class Kernel:
    def __init__(self, client: Execute, watchdog: Watchdog) -> None:
        self._client, self._watchdog = client, watchdog

    def run(self, source: str, seconds: float) -> Run:
        cell, fatal = v4.new_code_cell(source), False
        self._client.nb.cells = [cell]
        self._watchdog.allow(seconds)
        try:
            self._client.execute_cell(cell, 0)
        except (DeadKernelError, TimeoutError):
            fatal = True
        complaint = self._watchdog.complaint or ("crashed Python" if fatal else "")
        return Run(cell, self._watchdog.spent, complaint, fatal)


@contextmanager
def open_kernel(megabytes: int, cancelled: threading.Event) -> Iterator[Kernel]:
    """A kernel of this very Python, whatever kernels and profiles the user has installed."""
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        (scratch / "work").mkdir()
        sockets = {"transport": "ipc", "ip": str(scratch / "k")} if os.name == "posix" else {}
        client = _Execute(log=_QUIET, timeout=None, record_timing=False)
        client.extra_arguments, client.shutdown_kernel = list(_ARGUMENTS), "immediate"
        client.nb, client.iopub_timeout = v4.new_notebook(), 60
        manager = client.km = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(scratch / "kernel.json"),
            log=_QUIET,
            **sockets,
        )
        starting = client.setup_kernel(
            cleanup_kc=True,
            cwd=scratch / "work",
            env={**os.environ, **_ENVIRONMENT, "IPYTHONDIR": str(scratch / "ipython")},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            stack.enter_context(starting)
        except RuntimeError as error:
            raise OSError(f"a kernel for marking did not start: {error}") from None
        watchdog = Watchdog(manager.provisioner.pid, megabytes, cancelled)  # type: ignore[union-attr]
        stack.callback(watchdog.close)
        yield Kernel(client, watchdog)
