"""Times reading and writing text, beside python-flint's parser: python -m benchmarks.text"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import flint
import numpy as np
from sympy.core.cache import clear_cache

import sympy_sparsefactor as sf

# The number of variables, the degree in each, the bits of a coefficient, and whether the terms are shuffled.
SHAPES = {
    "8 variables": (8, 12, 30, False),
    "8 variables, shuffled": (8, 12, 30, True),
    "3 variables, short terms, shuffled": (3, 150, 4, True),
    "5 variables, 200 bits": (5, 30, 200, False),
}

# A fresh process has no freed memory to use again. Linux resets the peak on request.
_PEAK = """
import pathlib, re, sys
import sympy_sparsefactor as sf
def kilobytes(field):
    return int(re.search(field + r":\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
text = pathlib.Path(sys.argv[1]).read_text()
sf.SparsePoly.from_text("x + 1")
pathlib.Path("/proc/self/clear_refs").write_text("5")
before = kilobytes("VmRSS")
sf.SparsePoly.from_text(text)
print(1024 * (kilobytes("VmHWM") - before))
"""


def random_polynomial(terms: int, nvars: int, degree: int, bits: int, seed: int = 0) -> sf.SparsePoly:
    rng, shape = np.random.default_rng(seed), (degree + 1,) * nvars
    exponents = np.transpose(np.unravel_index(rng.choice((degree + 1) ** nvars, terms, replace=False), shape))
    signs, size = rng.choice([-1, 1], terms).tolist(), bits // 8 + 1
    data = rng.bytes(size * terms)
    numbers = [int.from_bytes(data[i : i + size], "little") % 2**bits + 1 for i in range(0, len(data), size)]
    return sf.SparsePoly.from_arrays(exponents, [s * c for s, c in zip(signs, numbers)], gens=list("abcdefgh"[:nvars]))


def text_of(f: sf.SparsePoly, is_shuffled: bool) -> str:
    """As compact as other systems write it."""
    terms = str(f).replace("**", "^").replace(" - ", " + -").split(" + ")
    if is_shuffled:
        terms = [terms[i] for i in np.random.default_rng(0).permutation(len(terms)).tolist()]
    return "+".join(terms).replace("+-", "-")


def timed(call: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    """The least CPU time, and the result."""
    times = []
    for _ in range(repeats):
        clear_cache()
        start = time.process_time()
        result = call()
        times.append(time.process_time() - start)
    return min(times), result


def peak_over_size(text: str) -> str:
    """The memory that `from_text` adds at its peak, result included, in sizes of the text."""
    if sys.platform != "linux":
        return "-"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "text").write_text(text)
        return f"{int(subprocess.check_output([sys.executable, '-c', _PEAK, Path(folder, 'text')])) / len(text):.1f}x"


def reading(terms: int, nvars: int, degree: int, bits: int, is_shuffled: bool) -> list[str]:
    f, read = random_polynomial(terms, nvars, degree, bits), sf.SparsePoly.from_text
    text, tenth = text_of(f, is_shuffled), text_of(random_polynomial(terms // 10, nvars, degree, bits), is_shuffled)
    # In turn, and ten short texts at a time, so that a changing load meets both alike.
    rounds = [
        (timed(partial(read, text), 1)[0], timed(lambda: [len(read(tenth)) for _ in range(10)], 1)[0]) for _ in range(5)
    ]
    (ours, ten_tenths), found = map(min, zip(*rounds)), read(text)
    context = flint.fmpz_mpoly_ctx.get(tuple(map(str, f.gens or ())), "lex")
    theirs, expected = timed(partial(flint.fmpz_mpoly, text, context), 1)
    if found != f or list(map(int, expected.coeffs())) != found.to_arrays()[1].tolist():
        raise AssertionError("the parsers disagree")
    growth = 10 * ours / ten_tenths
    seconds = [f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.1f}x"]
    return [
        f"{len(text) / 1e6:.0f} MB",
        *seconds,
        peak_over_size(text),
        f"{growth:.1f}x",
        f"{timed(f.__str__, 1)[0]:.2f} s",
    ]


def factoring(terms: int) -> str:
    a, b = (random_polynomial(round(terms**0.5) + 1, 6, 9, 20, seed) + 1 for seed in (1, 2))
    seconds, (content, factors) = timed(partial(sf.factor_list, text_of(a * b, False)), 1)
    for factor, multiplicity in factors:
        content = sf.SparsePoly.from_sympy(factor) ** multiplicity * content
    if content != a * b or len(factors) < 2:
        raise AssertionError("the factors are wrong")
    return f"sf.factor_list(text) on {len(a * b):,} terms: {seconds:.2f} s"


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.text", description=__doc__)
    parser.add_argument("--terms", type=int, default=1_000_000, help="(default: %(default)s)")
    terms = parser.parse_args(arguments).terms
    print(factoring(terms // 50), end="\n\n")
    heads = [f"{terms:,} terms", "text", "from_text", "python-flint", "speed", "memory", "growth", "str"]
    print("|", " | ".join(heads), "|\n" + "| --- " * len(heads) + "|")
    for name, shape in SHAPES.items():
        print("|", " | ".join([name, *reading(terms, *shape)]), "|", flush=True)


if __name__ == "__main__":
    main()
