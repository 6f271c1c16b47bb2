"""The memory of the process that runs a contestant."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform != "win32":
    import resource


def memory(key: str) -> int:
    """Linux's VmSize, VmRSS or VmHWM. Elsewhere the peak so far stands for each, or on Windows zero."""
    with suppress(OSError):
        return 1024 * int(Path("/proc/self/status").read_text().partition(f"{key}:")[2].split()[0])
    if sys.platform == "win32":
        return 0
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def reset_peak() -> int:
    """Forgets the peak so far, and returns the bytes that are resident now."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    return memory("VmRSS")


def peak_since(held: int) -> int:
    """The most bytes that were resident above those `held` at the last `reset_peak`."""
    return max(memory("VmHWM") - held, 0)


def limit_memory() -> None:
    """So that a runaway contestant fails alone. What is mapped already, as by a sanitizer, does not count."""
    if sys.platform != "win32":
        limit = memory("VmSize") + os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") * 3 // 4
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
