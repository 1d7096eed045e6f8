"""The packages that the widget libraries import, and that the site leaves out or fetches late."""

import lzma
import sys
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

import abs_worker

# ipywidgets and bqplot import these names for features that no page uses.
_UNUSED: dict[str, dict[str, Any]] = {
    "IPython": {"get_ipython": lambda: None},
    "IPython.core": {},
    "IPython.core.interactiveshell": {"InteractiveShell": None},
    "IPython.display": {"clear_output": None, "display": None},
    "pandas": {"DataFrame": type("DataFrame", (), {}), "Series": type("Series", (), {})},
}


class _SympyOnDemand:
    """sympy is as large as NumPy, and only one folded figure needs it."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name == "sympy":
            archive = Path("/lib/sympy.zip")
            archive.write_bytes(lzma.decompress(abs_worker.fetchNow("sympy.bin").to_bytes()))
            sys.path.append(str(archive))
            sys.meta_path.remove(self)
        return None


def stand_in() -> None:
    """Call this before the widget libraries are imported."""
    for name, members in _UNUSED.items():
        module = sys.modules[name] = ModuleType(name)
        vars(module).update(members)
    sys.meta_path.insert(0, _SympyOnDemand())
