"""Running a call in a forked child, where a crash or a limit harms nothing else."""

import os
import pickle
import signal
import sys
import warnings
from pathlib import Path

import pytest

is_sanitized = "san.so" in os.environ.get("LD_PRELOAD", "")
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
needs_memory_cap = pytest.mark.skipif(
    sys.platform != "linux" or is_sanitized, reason="needs Linux's cap on address space, which sanitizers outgrow"
)

# Only so that a hang ends as a failure.
PATIENCE_SECONDS = 120


def in_child(call):
    """What the call returns or raises, or the signal or exit code that killed the child."""
    reader, writer = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # of forking beside other threads, which is the point
        child = os.fork()
    if not child:
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(PATIENCE_SECONDS)
            try:
                outcome = call()
            except Exception as error:
                outcome = error
            with open(writer, "wb") as pipe:
                pickle.dump(outcome, pipe)
            os._exit(0)
        finally:
            os._exit(99)
    os.close(writer)
    with open(reader, "rb") as pipe:
        data = pipe.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return pickle.loads(data) if code == 0 else f"the child died with code {code}"


def with_room(room, call):
    """As `in_child`, in an address space that may grow by `room` bytes."""
    import resource

    def capped():
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        before = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (used + room, before[1]))
        try:
            return call()
        finally:
            resource.setrlimit(resource.RLIMIT_AS, before)

    return in_child(capped)
