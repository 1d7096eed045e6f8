"""How many cores this process may really use."""

import contextlib
import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import checks
from .limits import MAX_WORKERS


def _cgroups(root: Path) -> Iterator[tuple[Path, tuple[str, ...]]]:
    """Each cgroup that holds this process, directly or not, and the files of its CPU quota."""
    try:
        lines = (root / "proc/self/cgroup").read_text("utf-8", "surrogateescape").splitlines()
    except OSError:
        lines = ["0::/", "1:cpu:/"]
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        mount, own = root / "sys/fs/cgroup", Path(name.lstrip("/"))
        # A container may see only its own cgroup, mounted as the root.
        for group in (own, *own.parents):
            if not controllers:
                yield mount / group, ("cpu.max",)
            elif "cpu" in controllers.split(","):
                for folder in {"cpu", controllers}:
                    yield mount / folder / group, ("cpu.cfs_quota_us", "cpu.cfs_period_us")


def usable_cores(root: Path = Path("/")) -> int:
    """The cores we are scheduled on, capped by the CPU quota of a container or a systemd unit."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    for group, names in _cgroups(root):
        with contextlib.suppress(OSError, ValueError):  # no such cgroup, or a quota of "max"
            quota, period = map(int, " ".join((group / name).read_text() for name in names).split())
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
