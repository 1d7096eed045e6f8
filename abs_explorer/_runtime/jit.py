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
from numba.core.compiler import Compiler

Kernel = Callable[..., Any]

_COMPILES = re.compile(rb"^(from [\w.]*\.jit import|from numba|import numba)", re.MULTILINE)
_CONSTANTS = ("transforms.py", "schedule.py")
"""Files without kernels, whose values are compiled into kernels."""


def _cache_folder() -> str:
    """A folder named after every source that is compiled into a kernel.

    numba notices a change only in a kernel's own file, not in the files of what it calls.
    """
    package = Path(__file__).parents[1]
    digest = hashlib.sha256()
    for path in sorted(package.glob("_*/**/*.py")):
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


class _HelperCompiler(Compiler):
    """Leaves a helper as LLVM IR, for the kernel that calls it to optimise and assemble.

    numba would do both for every helper, and again at every level above it: a third of the time
    to compile. It has no option against that, so this reaches into its internals.
    """

    def define_pipelines(self) -> Any:
        context = self.state.targetctx = self.state.targetctx.subtarget()
        library = context.codegen().create_library(self.state.func_id.func_qualname)

        def link_only(*_: Any) -> Any:
            library.finalize()
            return [].append  # never called: numba files the helper under a distinct built-in

        library._optimize_final_module = lambda: None
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        self.state.library, context.get_executable = library, link_only
        return super().define_pipelines()


_CHECKED_NUMBA = ((0, 68),)
"""The versions whose internals ``_HelperCompiler`` is known to fit. Others compile without it."""


def inline(function: Kernel) -> Kernel:
    """Compile a helper into the kernels that call it. It cannot allocate or be run from Python."""
    return numba.njit(
        error_model="numpy",
        forceinline=True,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
        pipeline_class=_HelperCompiler if numba.version_info.short in _CHECKED_NUMBA else Compiler,
    )(function)
