"""How kernels are compiled and cached.

Kernels are serial and release the GIL, so a thread pool runs them in parallel and a page stays
responsive. None uses fast-math: results are the same on every instruction set.
"""

import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import platformdirs

Kernel = Callable[..., Any]

_COMPILES = re.compile(rb"^(from \.+_jit import|from numba|import numba)", re.MULTILINE)
_CONSTANTS = ("_transforms.py", "schedule.py")
"""Files without kernels, whose values are compiled into kernels."""


def _cache_folder() -> str:
    """A folder named after every source that is compiled into a kernel.

    numba notices a change only in a kernel's own file, not in the files of what it calls.
    """
    package = Path(__file__).parent
    digest = hashlib.sha256()
    for path in sorted([*package.glob("*.py"), *package.glob("_*/*.py")]):
        source = path.read_bytes()
        if _COMPILES.search(source) or path.name in _CONSTANTS:
            digest.update(source)
    base = numba.config.CACHE_DIR or platformdirs.user_cache_dir("abs-explorer", appauthor=False)
    return str(Path(base) / digest.hexdigest()[:16])


_CACHE_FOLDER = _cache_folder()


def kernel(function: Kernel) -> Kernel:
    """Compile an entry point on first call, and cache it on disk where a folder is writable."""
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE_FOLDER
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # numba found nowhere to write
        return numba.njit(**options)(function)
    finally:
        numba.config.CACHE_DIR = previous


def inline(function: Kernel) -> Kernel:
    """Compile a helper into the kernels that call it. It cannot allocate or be run from Python."""
    return numba.njit(
        error_model="numpy",
        forceinline=True,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
    )(function)
