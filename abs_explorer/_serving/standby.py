"""A process that gets ready for pages, and then forks their kernels or becomes one.

It reads orders from the server, one line of JSON each, and answers each with a line.
"""

import contextlib
import gc
import json
import os
import signal
import sys
import traceback
from pathlib import Path
from typing import Any, TextIO

import comm
import ipywidgets
import numpy as np
from ipykernel.comm.comm import BaseComm
from ipykernel.kernelapp import IPKernelApp

from . import preload

_CHORES = {"import": preload.import_pages, "rehearse": preload.rehearse}


class _PageComm(BaseComm):
    """Sends nothing until the browser has spoken, since it then asks for every widget anyway."""

    heard = False

    @classmethod
    def greet(cls, control: Any, message: dict[str, Any]) -> None:
        """The browser opens the channel on which it asks for all widgets at once."""
        cls.heard = True
        ipywidgets.Widget.handle_control_comm_opened(control, message)

    def handle_msg(self, message: dict[str, Any]) -> None:
        _PageComm.heard = True
        super().handle_msg(message)

    def publish_msg(self, *arguments: Any, **options: Any) -> None:
        self.kernel = IPKernelApp.instance().kernel  # a widget sends only on a comm that has one
        if _PageComm.heard:
            super().publish_msg(*arguments, **options)


def _be_kernel(name: str, arguments: list[str], variables: dict[str, str], **options: Any) -> None:
    os.environ.update(variables)
    with contextlib.suppress(OSError):
        Path("/proc/self/comm").write_text(name, encoding="ascii")  # as top and ps show it
    comm.create_comm = _PageComm
    ipywidgets.register_comm_target()  # it does so itself only when imported inside a kernel
    comm.get_comm_manager().register_target("jupyter.widget.control", _PageComm.greet)
    IPKernelApp.launch_instance(arguments, **options)


def _fork(pipes: tuple[TextIO, ...], **kernel: Any) -> int:
    gc.freeze()  # or a kernel's collector writes to every object, and so copies all shared memory
    parent = os.getpid()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # ended kernels leave no zombies
    if child := os.fork():
        return child
    try:
        for pipe in pipes:
            pipe.close()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        np.random.seed()
        _be_kernel(**kernel, parent_handle=parent)
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(0)  # the parent's exit handlers are not this kernel's


def _take_pipes() -> tuple[TextIO, TextIO]:
    """The standard input and output, moved to where no other code reads or prints."""
    pipes = os.fdopen(os.dup(0), "r"), os.fdopen(os.dup(1), "w")
    with Path(os.devnull).open() as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return pipes


def main() -> None:
    """Follow orders until the server is gone. Forked kernels end when this process does."""
    pipes = orders, replies = _take_pipes()
    while line := orders.readline():
        order, details = json.loads(line)
        reply: int | str | None = None
        if order == "become":
            print(os.getpid(), file=replies, flush=True)
            return _be_kernel(**details)
        if order == "fork":
            try:
                reply = _fork(pipes, **details)
            except OSError as error:
                reply = f"no process could be made for it ({error.strerror})"
        else:
            try:
                _CHORES[order]()
            except Exception as error:  # a page that needs the same thing says more
                reply = repr(error)
        try:
            print(json.dumps(reply), file=replies, flush=True)
        except BrokenPipeError:
            os._exit(0)
