"""The one place that asks where Python runs: on a computer, or in a reader's browser.

A computer has numba, threads and file locks. A browser has none of them: its kernels were compiled
ahead to WebAssembly, and its work takes turns on one thread. ``native`` and ``browser`` offer the
same names, and the rest of the package takes them from here.
"""

import sys

if sys.platform == "emscripten":
    from .browser import *  # noqa: F403
    from .browser import __getattr__  # noqa: F401
else:
    from .native import *  # noqa: F403
