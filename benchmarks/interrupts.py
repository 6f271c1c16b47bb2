"""Measures how long Ctrl-C may have to wait: the longest CPU time between two chances for a signal handler to run.

Python's garbage collector is off meanwhile. Its pauses depend on all that the process holds, and come in any code.
"""

from __future__ import annotations

import argparse
import gc
import random
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from time import thread_time
from types import FrameType
from typing import Any

import numpy as np
import sympy

import sympy_sparsefactor as sf

from . import problems
from .suites import SUITES

PROMISED_SECONDS, TICK_SECONDS = 0.2, 0.004
LARGEST_PRIME = 2**8192 - 2439  # within the limit

Call = Callable[[], Any]


class Stopwatch:
    """A signal handler that notes its longest absence, and interrupts the call after `cap` seconds."""

    def __init__(self, cap: float) -> None:
        self.start = self._last = thread_time()
        self.longest, self.place, self._cap = 0.0, "", cap

    def __call__(self, number: int, frame: FrameType | None) -> None:
        now = thread_time()
        if now - self._last > self.longest:
            while frame is not None and not _is_ours(frame):
                frame = frame.f_back
            self.longest = now - self._last
            self.place = f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}" if frame else "returning"
        self._last = now
        if now - self.start > self._cap:
            self._cap = float("inf")
            raise KeyboardInterrupt


def _is_ours(frame: FrameType) -> bool:
    module = frame.f_globals.get("__name__", "")
    return module.startswith("sympy_sparsefactor") and not module.endswith(".native")


def watch(call: Call, cap: float) -> Stopwatch:
    gc.collect()
    gc.disable()
    stopwatch = Stopwatch(cap)
    signal.signal(signal.SIGPROF, stopwatch)
    signal.setitimer(signal.ITIMER_PROF, TICK_SECONDS, TICK_SECONDS)
    try:
        with suppress(KeyboardInterrupt), sf.options(strict=True, threads=1, seed=0):
            _result = call()  # held, since freeing it is the caller's time
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    with suppress(KeyboardInterrupt):
        stopwatch(0, None)
    gc.enable()
    return stopwatch


def _arrays(nvars: int, degree: int, terms: int) -> tuple[Any, Any]:
    generator = np.random.default_rng([nvars, degree, terms])
    return generator.integers(0, degree + 1, (terms, nvars), np.int32), generator.integers(1, 1000, terms)


def _sparse(nvars: int, degree: int, terms: int, modulus: int | None = None) -> sf.SparsePoly:
    return sf.SparsePoly.from_arrays(*_arrays(nvars, degree, terms), modulus)


def _named(terms: int) -> sf.SparsePoly:
    return sf.SparsePoly.from_arrays(*_arrays(8, 30, terms), gens="x:8")


def _dense(degree: int, bits: int, modulus: int | None = None) -> sf.SparsePoly:
    rng = random.Random(degree)
    return sf.SparsePoly.from_dict({(e,): rng.getrandbits(bits) + 1 for e in range(degree + 1)}, modulus)


def _heavy(nvars: int, terms: int, bits: int) -> sf.SparsePoly:
    rng = random.Random(terms)
    return sf.SparsePoly.from_arrays(_arrays(nvars, 4, terms)[0], [rng.getrandbits(bits) for _ in range(terms)])


def _lopsided(degree: int) -> sf.SparsePoly:
    """Of a high degree in one variable, and with no single term at either end in the other."""
    exponents, coefficients = _arrays(2, degree, 40)
    return sf.SparsePoly.from_arrays(exponents % [degree, 3], coefficients)


def _factoring(make: Callable[..., sf.SparsePoly], size: int, *shape: Any) -> Call:
    """Of a product of two polynomials, which differ in their first parameter."""
    return (make(size, *shape) * make(size + 1, *shape)).factor_list


def _gcd(a: sf.SparsePoly, b: sf.SparsePoly) -> Call:
    return partial((a * b).gcd, a * (b + 1))


def _square(f: sf.SparsePoly) -> Call:
    return lambda: f * f


def _toeplitz(n: int) -> Call:
    symbols = sympy.symbols(f"x:{n}")
    return partial(sf.factor_det, sympy.Matrix(n, n, lambda i, j: symbols[abs(i - j)]), sparse=True)


def _expanding(power: int) -> Call:
    return partial(sf.cancel, (sum(sympy.symbols("x:6")) + 1) ** power + 1)


# Inputs that are extreme in one way each. Many would run for hours.
EXTREMES: dict[str, Callable[[], Call]] = {
    "from-arrays": lambda: partial(sf.SparsePoly.from_arrays, *_arrays(8, 30, 10**7)),
    "from-dict": lambda: partial(sf.SparsePoly.from_dict, _sparse(8, 30, 10**6).to_dict()),
    "from-text": lambda: partial(sf.SparsePoly.from_text, str(_named(10**6))),
    "to-text": lambda: _named(10**6).__str__,
    "to-arrays": lambda: _sparse(8, 30, 10**7).to_arrays,
    "to-dict": lambda: _sparse(8, 30, 10**6).to_dict,
    "product-sparse": lambda: _square(_sparse(12, 30, 10**4)),
    "product-dense": lambda: _square(_dense(10**5, 1000)),
    "product-heavy": lambda: _square(_heavy(3, 10, 10**7)),
    "power": lambda: partial(pow, _sparse(4, 1, 8), 150),
    "power-of-binomial": lambda: lambda: sf.SparsePoly.from_dict({(1, 0): 1, (0, 1): 1}) ** 60_000 + 1,
    "expansion": lambda: _expanding(25),
    "univariate-long": lambda: _factoring(_dense, 20_000, 20),
    "univariate-heavy": lambda: _factoring(_dense, 100, 200_000),
    "univariate-modular": lambda: _dense(500_000, 30, 2**31 - 1).factor_list,
    "univariate-large-prime": lambda: _dense(3000, 255, 2**255 - 19).factor_list,
    "univariate-gcd": lambda: _gcd(_dense(100_000, 100), _dense(100_001, 100)),
    "univariate-gcd-modular": lambda: _gcd(_dense(400_000, 30, 2**31 - 1), _dense(400_001, 30, 2**31 - 1)),
    "high-degree": lambda: (_sparse(3, 2000, 10) * _sparse(3, 2000, 11)).factor_list,
    "high-degree-gcd": lambda: _gcd(_sparse(3, 100_000, 10), _sparse(3, 100_000, 11)),
    "high-degree-mod-3": lambda: (_sparse(3, 700, 20, 3) * _sparse(3, 700, 21, 3)).factor_list,
    "many-variables": lambda: (_sparse(2000, 1, 30) * _sparse(2000, 1, 31)).factor_list,
    "heavy-coefficients": lambda: (_heavy(3, 10, 10**5) * _heavy(3, 11, 10**5)).factor_list,
    "heavy-gcd": lambda: _gcd(_heavy(3, 10, 10**5), _heavy(3, 11, 10**5)),
    "large-prime": lambda: (_sparse(6, 9, 500, 2**521 - 1) * _sparse(6, 9, 501, 2**521 - 1)).factor_list,
    "huge-prime": lambda: (_sparse(4, 9, 60, LARGEST_PRIME) * _sparse(4, 9, 61, LARGEST_PRIME)).factor_list,
    "huge-prime-gcd": lambda: _gcd(_sparse(4, 9, 60, LARGEST_PRIME), _sparse(4, 9, 61, LARGEST_PRIME)),
    "huge-prime-dense": lambda: (_sparse(2, 40, 500, LARGEST_PRIME) * _sparse(2, 40, 501, LARGEST_PRIME)).factor_list,
    "huge-prime-univariate": lambda: _factoring(_dense, 30, 8000, LARGEST_PRIME),
    "lopsided-degrees": lambda: (_lopsided(3000) * _lopsided(3001)).factor_list,
    "determinant": lambda: _toeplitz(14),
}


def _of_suite(suite: str, name: str) -> Call:
    return SUITES[suite].ours(problems.load(name, 0)).run


def main() -> bool:
    """Fails if a wait is longer than promised."""
    parser = argparse.ArgumentParser("python -m benchmarks.interrupts", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="such as 'extreme/*' or 'gcd/*' (default: all)")
    parser.add_argument("--cap", type=float, default=10, metavar="SECONDS", help="then interrupt (default: 10)")
    arguments = parser.parse_args()
    cases = {f"extreme/{name}": make for name, make in EXTREMES.items()}
    for suite in "factor", "gcd", "modular", "expression":
        cases |= {f"{suite}/{name}": partial(_of_suite, suite, name) for name in SUITES[suite].names}
    waits = []
    print(f"{'':44}{'ran, s':>8}{'wait, s':>9}  ended at")
    for name in problems.matching(cases, arguments.patterns):
        stopwatch = watch(cases[name](), arguments.cap)
        waits.append((stopwatch.longest, name))
        seconds = thread_time() - stopwatch.start
        print(f"{name:44}{seconds:8.2f}{stopwatch.longest:9.3f}  {stopwatch.place}", flush=True)
    if not waits:
        parser.error("no problem matches")
    print("The longest wait is {:.3f} s, in {}.".format(*max(waits)))
    return max(waits)[0] > PROMISED_SECONDS


if __name__ == "__main__":
    sys.exit(main())
