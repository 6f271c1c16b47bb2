"""When the address space runs out, GMP and BLAS end the process. The package must raise a MemoryError before that."""

from ..bridge.processes import python
from .processes import needs_memory_cap

# In a fresh interpreter no library has made its buffers yet. The ballast takes what memory has been freed.
# All modules are loaded first, since Python's own importer reports a lack of memory as any of several errors.
SWEEP = """if True:
    from benchmarks.forks import load_backend
    from tests.safety.problems import hungry_calls
    from tests.safety.processes import with_room
    load_backend()
    calls, ballast = hungry_calls(), [bytearray(size) for size in (2**15, 2**8) for _ in range(2**24 // size)]
    for name, call in calls.items():
        room = 2**18
        while isinstance(outcome := with_room(room, lambda: bool(call())), MemoryError):
            room = room * 2
        print(name, outcome if room > 2**18 else "needs no memory")
"""


@needs_memory_cap
def test_every_amount_of_room():
    result = python("-c", SWEEP, MALLOC_MMAP_THRESHOLD_="65536", OPENBLAS_NUM_THREADS="1")
    lines = result.stdout.splitlines()
    assert (result.stderr, [line for line in lines if not line.endswith(" True")]) == ("", [])
    assert lines
