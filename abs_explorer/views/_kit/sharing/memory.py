"""Handing back the memory that a long job has freed."""

import ctypes
import sys


def release_memory() -> None:
    """glibc keeps freed memory for its process: after a large design, hundreds of megabytes."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
