"""How many cores this process may really use."""

import contextlib
import math
import os
from pathlib import Path
from typing import Any

from . import checks
from .limits import MAX_WORKERS

_QUOTA_FILES = (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"))


def usable_cores(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores we are scheduled on, capped by a container's CPU quota (as on Binder)."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    for names in _QUOTA_FILES:
        with contextlib.suppress(OSError, ValueError):  # no such cgroup, or a quota of "max"
            text = " ".join((cgroup / name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                cores = min(cores, math.ceil(quota / period))
    return cores


def worker_count(workers: Any) -> int:
    """Check a ``workers`` argument; ``None`` means every usable core."""
    if workers is None:
        return usable_cores()
    return checks.integer("workers", workers, 1, MAX_WORKERS)


def spare_cores() -> int:
    """The workers for a page's job, which leave a core for the pages themselves."""
    return max(usable_cores() - 1, 1)
