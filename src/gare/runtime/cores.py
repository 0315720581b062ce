"""How many workers the machine can run at once."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath


def available_cores() -> int:
    """The cores that this process may use, and that its container's quota lets it keep busy."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, math.ceil(min(cores, cpu_quota())))


def cpu_quota(root: Path = Path("/")) -> float:
    """In cores: the least quota of this process's cgroup and of those above it."""
    quota = math.inf
    for folder, files in _cgroups(root):
        with suppress(OSError, ValueError):  # no quota reads "max" in version 2, and -1 in version 1
            allowed, period = map(int, " ".join((folder / file).read_text() for file in files).split())
            if allowed > 0 and period > 0:
                quota = min(quota, allowed / period)
    return quota


def _cgroups(root: Path) -> Iterator[tuple[Path, tuple[str, ...]]]:
    """Each folder that may hold a quota, and its files. A container often sees its own cgroup as the topmost."""
    try:
        lines = os.fsdecode((root / "proc/self/cgroup").read_bytes()).splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
            own = PurePosixPath(name.lstrip("/"))
            for group in (own, *own.parents):
                yield root / "sys/fs/cgroup" / ("cpu" if controllers else "") / group, files
