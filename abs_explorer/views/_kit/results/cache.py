"""Numbers that take seconds to work out from the stored study, kept on disk for every page."""

import contextlib
import json
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any

import platformdirs

from abs_explorer._formats.text import write_atomically
from abs_explorer._runtime.digest import digest

_PACKAGE = Path(__file__).parents[3]


def _folder() -> Path:
    base = Path(platformdirs.user_cache_dir("abs-explorer", appauthor=False))
    return base / "pages" / digest(_PACKAGE)[:16]


@cache
def _stamp() -> str:
    """Changes when any source or stored result of the package does."""
    paths = sorted(path for path in _PACKAGE.rglob("*") if path.suffix in (".py", ".csv", ".json"))
    return digest(*((path.name, (stat := path.stat()).st_size, stat.st_mtime_ns) for path in paths))


def kept(compute: Callable[..., Any]) -> Callable[..., Any]:
    """Remember a function of plain values. Its result comes back as JSON would return it.

    A file that is stale, damaged or cannot be written costs only the time to compute again.
    """

    @cache
    @wraps(compute)
    def recall(*arguments: object) -> Any:
        path = _folder() / f"{digest(compute.__module__, compute.__name__, *arguments)[:24]}.json"
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            return json.loads(path.read_bytes())[_stamp()]
        text = json.dumps({_stamp(): compute(*arguments)})
        with contextlib.suppress(OSError, ValueError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, text.encode())
        return json.loads(text)[_stamp()]

    return recall
