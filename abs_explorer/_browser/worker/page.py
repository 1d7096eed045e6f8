"""Running a notebook's cells, and passing its widgets' messages to and from the page.

A page opens in the same way when the site is built and in a reader's browser: at its opening
settings, and with the same names for its widgets. So the page can show the widgets as the build
recorded them, and Python later takes over widgets that are already on the screen.
"""

import ast
import gc
import itertools
import json
import os
from typing import Any

import abs_worker
import comm
from ipywidgets import Widget
from pyodide.ffi import to_js

from abs_explorer._runtime.errors import log_fault
from abs_explorer._runtime.host.browser import finish_background_work
from abs_explorer.views._kit.paper import still
from abs_explorer.views._kit.sharing.prepared import adopt, export, preparing
from abs_explorer.views._kit.view import View

_numbers = itertools.count()
_views: list[View] = []


class _Comm(comm.BaseComm):
    live = False
    """Whether the page is told of changes. Those made while it opens are in its record."""

    def __init__(self, **options: Any) -> None:
        super().__init__(comm_id=f"widget-{next(_numbers)}", **options)

    def publish_msg(
        self,
        msg_type: str,
        data: Any = None,
        metadata: Any = None,
        buffers: Any = None,
        **keys: Any,
    ) -> None:
        if self.live:
            content = _to_json({"comm_id": self.comm_id, "data": data or {}, **keys})
            parts = to_js([bytes(buffer) for buffer in buffers or ()])
            abs_worker.publish(msg_type, content, json.dumps(metadata or {}), parts)


def _to_json(value: Any) -> str:
    return json.dumps(value, allow_nan=False, default=lambda number: number.item())


def _run_cell(source: str, names: dict[str, Any]) -> Any:
    """As in Jupyter, the result is the value of the last line."""
    statements = ast.parse(source)
    last = statements.body.pop() if isinstance(statements.body[-1], ast.Expr) else None
    exec(compile(statements, "<cell>", "exec"), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
    return None


def _open(cells: list[str]) -> list[Any]:
    """Run the cells, and the jobs that they start. Returns each cell's result."""
    comm.create_comm = _Comm
    os.environ["SERVER_SOFTWARE"] = "voila"  # the views then take this for a page, not a notebook
    made: list[Widget] = []
    Widget.on_widget_constructed(made.append)
    names: dict[str, Any] = {}
    results = [_run_cell(source, names) for source in cells]
    Widget.on_widget_constructed(None)
    _views.extend(widget for widget in made if isinstance(widget, View))
    for view in _views:
        view.on_screen.set()
    gc.freeze()
    gc.enable()
    finish_background_work()
    return results


def record(cells: str) -> Any:
    """Open a page for the build: what each cell shows, the widgets, and the prepared results."""
    with preparing():
        results = _open(json.loads(cells))
    for view in _views:
        if view.message.kind in ("error", "bug"):
            raise RuntimeError(f"{view!r} does not open in the browser: {view.message.text}")
    shown = [
        {"widget": result.model_id, "still": still(result)} if hasattr(result, "comm") else None
        for result in results
    ]
    return to_js([_to_json(shown), widgets(), export()])


def widgets() -> str:
    """The state of every widget, as JSON."""
    # Widgets of a kind repeat the same scripts and styles, which compress well only side by side.
    states = Widget.get_manager_state()["state"].items()
    return _to_json(dict(sorted(states, key=lambda pair: pair[1]["state"].get("_esm", ""))))


def start(cells: str, results: Any, query: str) -> None:
    """Open a page as the build did, and then give it the settings of the reader's link."""
    adopt(results.to_bytes())
    _open(json.loads(cells))
    _Comm.live = True
    for view in _views:
        view.open_link(query)


def receive(content: str, buffers: Any) -> None:
    """Hand a ``comm_msg`` from the page to its widget."""
    message = {"content": json.loads(content), "buffers": [one.to_bytes() for one in buffers]}
    if target := comm.get_comm_manager().comms.get(message["content"]["comm_id"]):
        try:
            target.handle_msg(message)
        except Exception as error:  # a view shows its own errors, so this came from a widget
            log_fault(error)
