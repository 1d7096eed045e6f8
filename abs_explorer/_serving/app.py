"""Voila, cut down to what a visitor to the course needs."""

import asyncio
import contextlib
import logging
import os
import signal
import socket
import threading
import webbrowser
from pathlib import Path
from typing import Any

import zmq
from jupyter_server.services.kernels.handlers import KernelHandler
from tornado import web
from tornado.httpserver import HTTPServer
from tornado.ioloop import PeriodicCallback
from traitlets.config import Config
from voila.app import Voila
from voila.configuration import VoilaConfiguration
from voila.static_file_handler import TemplateStaticFileHandler

from abs_explorer.views._kit.sharing import turns

from . import environment, moved, network
from .course import course_folder
from .handlers import (
    ERROR_PAGES,
    Admission,
    ConnectionHandler,
    MissingHandler,
    PageHandler,
    StartHandler,
)
from .kernels import PageKernels
from .launcher import CAN_FORK
from .page import ReuseTemplates
from .selector import new_event_loop

# Voila's routes that stay. Its file tree, contents API and file downloads do not.
_KEPT_ROUTES = (
    "/voila/api/shutdown/",
    "/voila/api/themes/",
    "/voila/labextensions/",
    "/voila/static/",
)
# Pages keep no input history, and a class's kernels must not contend for one database.
_KERNEL_OPTIONS = ("--HistoryManager.enabled=False",)
# The notebooks are our own, and Tornado reads Jupyter's ping times as seconds, not milliseconds.
# A page that is closing may still ask after its kernel.
_FALSE_ALARMS = ("is not trusted", "websocket_ping_timeout", "Kernel does not exist")


def _configuration(answers: bool) -> Config:
    """All of the server's settings. The user's Voila configuration files are not read."""
    return Config(
        VoilaConfiguration={
            "template": environment.TEMPLATE,
            "allow_template_override": "NO",
            # These come with the extra "grade", and work only in JupyterLab.
            "extension_denylist": ["@jupyter/nbgrader", "@jupyter-notebook/lab-extension"],
            "multi_kernel_manager_class": PageKernels,
        },
        # A notebook is validated once, and not after each preprocessor.
        Exporter={"preprocessors": [ReuseTemplates], "optimistic_validation": True},
        CoursePage={"show_answers": answers},
        VoilaExecutor={
            "skip_cells_with_tag": "worksheet",
            "cell_error_instruction": "Reload the page to try again. "
            "The server's terminal shows the cause.",
        },
        # A restarted kernel would have none of its page's widgets, so report it as dead.
        KernelRestarter={"restart_limit": 0, "time_to_dead": 1.0},
        # Other users of a shared computer cannot listen in on a kernel's ports.
        MappingKernelManager={"transport_encryption": "auto" if zmq.has("curve") else "disabled"},
        NotebookNotary={"db_file": ":memory:", "secret": os.urandom(32)},
    )


def _log_request(handler: web.RequestHandler) -> None:
    """Log failures only, and never a query, which may hold the token."""
    if handler.get_status() == 500:
        logging.getLogger(__name__).error("Failed to serve %s", handler.request.path)


def _web_application(
    scratch: Path, host: str, token: str, max_pages: int, answers: bool
) -> web.Application:
    voila = Voila(config=_configuration(answers), root_dir=str(course_folder()), token=token)
    voila.log_level = logging.WARNING
    for log in (voila.log, *map(logging.getLogger, ("tornado.general", "tornado.application"))):
        log.addFilter(lambda entry: not any(text in entry.getMessage() for text in _FALSE_ALARMS))
    voila.connection_dir = str(scratch)
    voila.voila_configuration = VoilaConfiguration(parent=voila)
    voila.setup_template_dirs()
    settings: dict[str, Any] = {
        **voila.init_settings(),
        "allow_unauthenticated_access": True,  # each handler checks the token itself
        # With no token on loopback, refuse other Host names, or a web site could pose as this one.
        "allow_remote_access": bool(token) or not network.is_private(host),
        "default_handler_class": MissingHandler,
        "jinja2_env": ERROR_PAGES,
        "login_url": "/",
        "log_function": _log_request,
    }
    page_options = {
        "template_paths": voila.template_paths,
        "config": voila.config,
        "voila_configuration": voila.voila_configuration,
        "admission": Admission(max_pages),
    }
    routes: list[Any] = [
        ("/", StartHandler),
        moved.ROUTE,
        ("/voila/render/(.*)", PageHandler, page_options),
        (r"/api/kernels/(?P<kernel_id>[\w-]+)", KernelHandler),
        (r"/api/kernels/(?P<kernel_id>[\w-]+)/channels", ConnectionHandler),
        (r"/voila/templates/([\w-]+/static/(?!.*\.\.)\w[\w./-]*)", TemplateStaticFileHandler),
        *(route for route in voila.init_handlers() if route[0].startswith(_KEPT_ROUTES)),
    ]
    return web.Application(routes, **settings)


async def _run(application: web.Application, sockets: list[socket.socket], greeting: str) -> None:
    loop, stopping = asyncio.get_running_loop(), asyncio.Event()
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
            signal.signal(number, lambda *_: loop.call_soon_threadsafe(stopping.set))
    kernels: PageKernels = application.settings["kernel_manager"]
    server = HTTPServer(application, max_body_size=2**16)  # uploads go through the websocket
    server.add_sockets(sockets)
    tending = PeriodicCallback(kernels.tend, 250)
    tending.start()
    await kernels.tend()
    print(greeting, flush=True)
    try:
        await stopping.wait()
    finally:
        server.stop()
        tending.stop()
        await kernels.close()


def serve(
    sockets: list[socket.socket],
    *,
    host: str,
    token: str,
    max_pages: int,
    open_browser: bool,
    answers: bool = True,
) -> None:
    """Serve the course on listening sockets until Ctrl-C."""
    port = sockets[0].getsockname()[1]
    greeting = f"abs-explorer is running at {network.link(host, port, token)}\nCtrl-C stops it."
    if not token and not network.is_private(host):
        greeting += " There is no token: anyone who can reach this address can use it."
    if (room := environment.room_for_pages(max_pages)) < max_pages:
        max_pages = room
        greeting += (
            f"\nThe system's limit on open files leaves room for only {room} open pages. "
            "For more, raise it (ulimit -Hn)."
        )
    with contextlib.ExitStack() as stack:
        scratch = stack.enter_context(environment.jupyter_data(_KERNEL_OPTIONS))
        if not CAN_FORK:  # or else the launcher sees to it
            stack.enter_context(environment.compiling())
        os.environ[turns.FOLDER_VARIABLE] = str(scratch)
        os.environ["IPYTHONDIR"] = str(scratch)  # the user's start-up files stay out of the pages
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or every page gets a thread per core
        runner = stack.enter_context(asyncio.Runner(loop_factory=new_event_loop))
        asyncio.set_event_loop(runner.get_loop())
        application = _web_application(scratch, host, token, max_pages, answers)
        if open_browser:
            address = network.link(host, port, token, local=True)
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        runner.run(_run(application, sockets, greeting))
