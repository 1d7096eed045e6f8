"""What is done before any page is asked for, so that no page has to do it."""

import contextlib
import gc
import importlib
import json
import os
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import ipywidgets
from jupyter_client.localinterfaces import local_ips

import abs_explorer.views as views
from abs_explorer.views._kit.answers import all_tasks
from abs_explorer.views._kit.course import figures, outline
from abs_explorer.views._kit.job import Job
from abs_explorer.views._kit.sharing.memory import release_memory
from abs_explorer.views._kit.sharing.prepared import preparing
from abs_explorer.views._kit.sharing.turns import give_way
from abs_explorer.views._kit.view import View

from .course import notebooks
from .warmup import warm_up

# ipykernel imports these only as it starts.
_KERNEL_MODULES = ("ipykernel.debugger", "IPython.core.debugger", "IPython.extensions.storemagic")
_SERVER = int(os.environ.get("JPY_PARENT_PID") or os.getppid())
_JOB_SECONDS = _THREAD_SECONDS = 60.0


def import_pages() -> None:
    """Import every view and task, since any page may be asked for."""
    for name in views.__all__:
        getattr(views, name)
    for lesson in outline.offering("figures"):
        figures.figures_of(lesson)
    all_tasks()
    for name in _KERNEL_MODULES:
        importlib.import_module(name)
    local_ips()  # looked up once by each process


def rehearse() -> None:
    """Load the engine, compiling it if need be, and run every page once. What is cached stays."""
    with ThreadPoolExecutor(1, initializer=give_way) as thread:  # the kernels keep our priority
        work = thread.submit(_rehearse_all)
        while not wait([work], 0.5).done:
            if os.getppid() != _SERVER:
                os._exit(0)  # the server was killed
        work.result()
    for other in threading.enumerate():
        if other is not threading.main_thread():
            other.join(_THREAD_SECONDS)
            if other.is_alive():  # a fork could inherit a lock that it holds
                raise RuntimeError(f"the thread {other.name} does not end")
    gc.collect()
    release_memory()


def _rehearse_all() -> None:
    import_pages()
    warm_up()
    for page in notebooks():
        with contextlib.suppress(Exception):  # the page itself reports the same error
            _run(page)


def _run(page: Path) -> None:
    """Run a page at its opening settings, and discard its widgets."""
    made: list[ipywidgets.Widget] = []
    names: dict[str, object] = {}
    ipywidgets.Widget.on_widget_constructed(made.append)
    try:
        with preparing():
            for cell in json.loads(page.read_bytes())["cells"]:
                tags = cell["metadata"].get("tags", [])
                if cell["cell_type"] == "code" and "worksheet" not in tags:
                    exec("".join(cell["source"]), names)
            for job in [widget for widget in made if isinstance(widget, Job)]:
                job.wait(_JOB_SECONDS)
            for view in [widget for widget in made if isinstance(widget, View)]:
                view.draw_for_paper()
    finally:
        for job in [widget for widget in made if isinstance(widget, Job)]:
            job.cancel()
        ipywidgets.Widget.on_widget_constructed(None)
        ipywidgets.Widget.close_all()
