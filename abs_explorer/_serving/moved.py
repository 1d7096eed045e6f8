"""The lessons' earlier addresses, which still lead to them.

This is also an extension of Jupyter Server, for Binder and ``abs-explorer lab``.
"""

import re
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

from tornado import httputil, routing, web

from .course import RENAMED

_ROW_WEIGHTS = {"rows_n", "rows_family", "rows_k", "lightest", "rows_frames"}
_FOR_ANY_PAGE = {"theme", "token", "present"}
_OLD_NAME = "|".join(map(re.escape, RENAMED))


def new_address(name: str, query: str) -> str:
    """Where an old link leads, relative to its folder.

    >>> new_address("2_layers.ipynb", "step=7")
    '06_layers.ipynb?step=7'

    The figure of light rows has left its lesson, and takes its links along.

    >>> new_address("5_encoding.ipynb", "k=3&rows_k=100")
    '11_distance.ipynb?rows_k=100'
    """
    page, pairs = RENAMED[name], parse_qsl(query, keep_blank_values=True)
    if name == "5_encoding.ipynb" and any(key in _ROW_WEIGHTS for key, _ in pairs):
        page = "11_distance.ipynb"
        query = urlencode([pair for pair in pairs if pair[0] in _ROW_WEIGHTS | _FOR_ANY_PAGE])
    return f"{page}?{query}" if query else page


class MovedHandler(web.RequestHandler):
    """Needs no token: it reveals nothing, and the page that it leads to asks for one."""

    def get(self, name: str) -> None:
        self.redirect(new_address(name, self.request.query))


ROUTE = (f"/voila/render/({_OLD_NAME})", MovedHandler)


class _Renamed(routing.Matcher):
    """An old name, in a folder that has the new notebook and no file of the old name."""

    def __init__(self, base_url: str, root: Path) -> None:
        opener = r"(?:voila/render|notebooks|(?:lab|doc)(?:/workspaces/[\w-]+)?/tree)"
        self._pattern = re.compile(rf"{re.escape(base_url)}{opener}/((?:[\w-]+/)*)({_OLD_NAME})")
        self._root = root

    def match(self, request: httputil.HTTPServerRequest) -> dict[str, Any] | None:
        if found := self._pattern.fullmatch(request.path):
            folder, name = self._root / found[1], found[2]
            if (folder / RENAMED[name]).exists() and not (folder / name).exists():
                return {"path_args": [name.encode()], "path_kwargs": {}}
        return None


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    matcher = _Renamed(server.base_url, Path(server.root_dir))
    # In front of the routes of Voila and JupyterLab, whichever was loaded first.
    router = server.web_app.default_router
    router.rules.insert(0, routing.Rule(matcher, MovedHandler))
