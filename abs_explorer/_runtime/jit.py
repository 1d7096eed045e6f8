"""How kernels are compiled and cached.

Kernels are serial and release the GIL, so a thread pool runs them in parallel and a page stays
responsive. None uses fast-math: results are the same on every instruction set.
"""

import contextlib
import hashlib
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.compiler import Compiler

Kernel = Callable[..., Any]

_COMPILES = re.compile(rb"^(@kernel|@inline|@intrinsic)", re.MULTILINE)
_ALSO_COMPILED = ("transforms.py", "schedule.py", "loops.py", "jit.py", "native.py")
"""Files without kernels, whose content is compiled into kernels."""


def kernel_sources() -> Iterator[bytes]:
    """The content of every file that is compiled into a kernel."""
    for path in sorted(Path(__file__).parents[1].glob("_*/**/*.py")):
        source = path.read_bytes()
        if _COMPILES.search(source) or path.name in _ALSO_COMPILED:
            yield source


def _cache_folder() -> str:
    """A folder named after the kernels' sources.

    numba notices a change only in a kernel's own file, not in the files of what it calls.
    """
    digest = hashlib.sha256(b"".join(kernel_sources()))
    base = numba.config.CACHE_DIR or platformdirs.user_cache_dir("abs-explorer", appauthor=False)
    return str(Path(base) / digest.hexdigest()[:16])


_CACHE_FOLDER = _cache_folder()


class _ForgivingCache(FunctionCache):
    """A cache only saves time: a damaged entry is compiled again, and a full disk is no error."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(Exception):  # saving reads the index, which may still be damaged
            super().save_overload(signature, compiled)


def kernel(function: Kernel) -> Kernel:
    """Compile an entry point on first call, and cache it on disk where a folder is writable.

    A kernel takes arrays, scalars and tuples of them, and allocates nothing, so that it also
    compiles for the browser.
    """
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE_FOLDER
    try:
        with contextlib.suppress(RuntimeError):  # numba found nowhere to write
            compiled._cache = _ForgivingCache(function)
    finally:
        numba.config.CACHE_DIR = previous
    return compiled


class _CompileListener(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self.tell = notify
        self.depth = 0

    def on_start(self, event: Any) -> None:
        self.depth += 1
        self.tell()

    def on_end(self, event: Any) -> None:
        self.depth = max(self.depth - 1, 0)  # it may have begun before we listened


def when_compiling(notify: Callable[[], None]) -> contextlib.AbstractContextManager[Any]:
    """Call ``notify`` whenever numba starts to compile inside the block, on any thread.

    The value of the ``with`` has a ``depth``, which is above 0 while numba compiles.
    """
    return event.install_listener("numba:compile", _CompileListener(notify))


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
"""The versions whose internals ``inline`` is known to fit. Others use only documented options."""


def inline(function: Kernel) -> Kernel:
    """Compile a helper into the kernels that call it. It cannot allocate or be run from Python."""
    internal = {"_nrt": False, "pipeline_class": _HelperCompiler}  # _nrt counts references
    return numba.njit(
        error_model="numpy",
        forceinline=True,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        **(internal if numba.version_info.short in _CHECKED_NUMBA else {}),
    )(function)
