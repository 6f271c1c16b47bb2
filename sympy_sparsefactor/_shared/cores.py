"""How many cores this process may use, which is the default number of threads."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

MOST_THREADS = 1024


def core_counter(proc: Path = Path("/proc/self")) -> Callable[[], int]:
    """A quick function that counts the cores. Only the affinity mask is read again at each call.

    A count given to Python overrides all else, as it does in `os.process_cpu_count`.
    """
    requested = _requested_count()
    most = min(requested or min(cpu_quota(proc) or MOST_THREADS, _pool_limit() or MOST_THREADS), MOST_THREADS)
    if requested or most == 1:
        return lambda: most
    if not hasattr(os, "sched_getaffinity"):
        return lambda: min(os.cpu_count() or 1, most)

    def count() -> int:
        cores = len(os.sched_getaffinity(0))
        return cores if cores < most else most  # quicker than min

    return count


def _requested_count() -> int | None:
    """That of `-X cpu_count` or PYTHON_CPU_COUNT, which Python itself reads only from 3.13 on."""
    from_environment = None if sys.flags.ignore_environment else os.environ.get("PYTHON_CPU_COUNT")
    with suppress(ValueError):
        count = int(str(sys._xoptions.get("cpu_count", from_environment)))
        return count if count > 0 else None
    return None


def _pool_limit() -> int | None:
    """Return the first count in OMP_NUM_THREADS, which pools such as joblib's and Dask's set for their workers."""
    with suppress(ValueError):
        return max(int(os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]), 0)
    return None


def cpu_quota(proc: Path) -> int | None:
    """The tightest CPU quota of a process's cgroups and their ancestors, rounded up to whole cores.

    `proc` is the process's folder in /proc. Files that are missing or malformed set no quota.
    """
    return min(filter(None, (_quota_of(folder, kind) for folder, kind in _group_folders(proc))), default=None)


def _group_folders(proc: Path) -> Iterator[tuple[Path, str]]:
    """The folders of the groups that may limit the CPU, each with its file system: "cgroup" (v1) or "cgroup2"."""
    groups = {}
    for line in _read(proc / "cgroup").splitlines():
        with suppress(ValueError):
            _, controllers, group = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                groups["cgroup" if controllers else "cgroup2"] = PurePosixPath(group)
    for line in _read(proc / "mountinfo").splitlines():
        with suppress(ValueError):
            mount, file_system = line.split(" - ")
            kind, *_, flags = file_system.split()
            if kind in groups and (kind == "cgroup2" or "cpu" in flags.split(",")):
                # A container mounts only its own part of the hierarchy, from `root` down.
                root, mount_point = map(_unescaped, mount.split()[3:5])
                inside = groups[kind].relative_to(root)
                if ".." not in inside.parts:
                    yield from ((Path(mount_point, group), kind) for group in [inside, *inside.parents])


def _quota_of(folder: Path, kind: str) -> int | None:
    names = ["cpu.max"] if kind == "cgroup2" else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
    with suppress(ValueError):
        quota, period = (int(word) for name in names for word in _read(folder / name).split())
        if quota > 0 and period > 0:
            return -(-quota // period)
    return None


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except (OSError, ValueError):
        return ""


def _unescaped(field: str) -> str:
    """mountinfo writes a space in a path as a backslash and three octal digits."""
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), field)
