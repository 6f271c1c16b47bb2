"""Makes each call on stock SymPy and under plain enable(), and compares the results, the times and the memory."""

from __future__ import annotations

import argparse
import subprocess
import sys
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from importlib.util import find_spec
from typing import Any

from ..forks import Outcome, choose_ground_types, in_child, load_backend, run

# Under enable() a call may take this multiple of stock's time or memory, and this much more.
TIME_RATIO, SPARE_SECONDS = 1.5, 0.02
MEMORY_RATIO, SPARE_BYTES = 2, 30e6
# A call that seems too slow is made this often, and the best time of each side counts.
MOST_RUNS = 3


def faults(stock: Outcome | None, ours: Outcome | None) -> list[str]:
    """What is worse under enable(). Where stock gives no answer, any outcome will do."""
    if stock is None or isinstance(stock.result, str):
        return []
    if ours is None:
        return ["NO ANSWER"]
    found = {
        f"RAISES {ours.result}" if isinstance(ours.result, str) else "DIFFERS": ours.result != stock.result,
        "SLOW": ours.seconds > TIME_RATIO * stock.seconds + SPARE_SECONDS,
        "LARGE": ours.peak_bytes > MEMORY_RATIO * stock.peak_bytes + SPARE_BYTES,
    }
    return [fault for fault, present in found.items() if present]


def compare(build: Callable[[], Callable[[], Any]], cap: float) -> tuple[Outcome | None, Outcome | None]:
    call = build()
    stock, ours = (in_child(partial(run, call, enabled), cap * (1 + enabled)) for enabled in (False, True))
    for _ in range(MOST_RUNS - 1):
        if stock and ours and faults(stock, ours) == ["SLOW"]:
            stock = min(stock, in_child(partial(run, call, False), cap) or stock)
            ours = min(ours, in_child(partial(run, call, True), 2 * cap) or ours)
    return stock, ours


def cells(outcome: Outcome | None) -> str:
    if outcome is None or isinstance(outcome.result, str):
        return f"{outcome.result if outcome else 'no answer':>21.21}"
    return f"{1000 * outcome.seconds:9.1f} ms {outcome.peak_bytes / 1e6:5.0f} MB"


def report(patterns: list[str], cap: float) -> int:
    """Prints a line for each call, under this process's ground types. Returns how many were made worse."""
    from sympy.external.gmpy import GROUND_TYPES

    from .calls import CALLS

    load_backend()

    print(f"\n{'ground types: ' + GROUND_TYPES:<54}{'stock':>21}{'enable()':>22}{'ours/stock':>12}")
    names, worse = [name for name in CALLS if any(fnmatchcase(name, pattern) for pattern in patterns)], 0
    for name in names:
        outcomes = in_child(partial(compare, CALLS[name], cap))
        stock, ours = outcomes or (None, None)
        found = faults(stock, ours) if outcomes else ["NOT BUILT"]
        ratio = f"{ours.seconds / stock.seconds:10.2f}x" if stock and ours else ""
        print(f"{name:<54.54}{cells(stock)} {cells(ours)} {ratio:>11}  {', '.join(found)}".rstrip(), flush=True)
        worse += bool(found)
    print(f"{worse} of {len(names)} calls are worse under enable()")
    return worse


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.regressions", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="names of calls, or patterns (default: all)")
    parser.add_argument("--flint", choices=("with", "without"), help="python-flint for SymPy (default: both in turn)")
    parser.add_argument("--cap", type=float, default=20, metavar="SECONDS", help="for stock; twice that for ours")
    arguments = parser.parse_args(argv)
    if arguments.flint is None:
        # SymPy chooses its ground types once, on import.
        modes = ["without", "with"] if find_spec("flint") else ["without"]
        codes = [subprocess.call([sys.executable, "-m", __package__, *argv, "--flint", mode]) for mode in modes]
        return any(codes)
    choose_ground_types(arguments.flint == "with")
    return report(arguments.patterns, arguments.cap) > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
