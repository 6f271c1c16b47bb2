"""The scanner of plain terms, against the terms that its text was written from."""

import random

import numpy as np
import pytest

from sympy_sparsefactor._kernels import integers
from sympy_sparsefactor._kernels.text import Scanner


def taught(names, text):
    """A scanner that knows the names, and the offset of the text."""
    scanner, start = Scanner((" ".join(names) + " " + text).encode()), 0
    for variable, name in enumerate(names):
        scanner.learn(start, start + len(name.encode()), variable)
        start += len(name.encode()) + 1
    return scanner, start


@pytest.mark.parametrize("seed", range(20))
def test_runs_hold_their_terms(seed):
    rng = random.Random(seed)
    names = [rng.choice(["x{}", "x[{}]", "f({}, (y))", "\u03b1{}"]).format(v) for v in range(rng.choice([1, 3, 150]))]
    bits, count = rng.choice([5, 63, 64, 127, 700]), rng.randint(1, 60)
    numbers = [rng.choice([-1, 1]) * rng.choice([2**bits - 1, rng.getrandbits(bits)]) for _ in range(count)]
    divisors = [rng.choice([1, rng.getrandbits(bits) + 1]) for _ in range(count)]
    expected, text = np.zeros((count, len(names)), np.uint64), ""
    for row, (number, divisor) in enumerate(zip(numbers, divisors)):
        powers = [(rng.randrange(len(names)), rng.randrange(1000)) for _ in range(rng.randint(0, 5))]
        for variable, exponent in powers:
            expected[row, variable] += np.uint64(exponent)
        monomial = "".join(f"{rng.choice('* ')}{names[v]}{rng.choice(['^', ' ** '])}{e}" for v, e in powers)
        text += rng.choice([f"{number:+}/{divisor}{monomial}", f"\n+ ({number}{monomial}) / {divisor}"])
    scanner, start = taught(names, text)
    run = scanner.measure(start)
    assert (run.terms, run.end, run.digits) == (count, start + len(text.encode()), len(str(max(map(abs, numbers)))))
    assert run.degree >= expected.max()
    exponents, (above, below) = np.zeros_like(expected), np.empty((2, count, bits // 64 + 2), np.uint64)
    scanner.read([(run, 0)], 64 * np.arange(len(names), dtype=np.uint64), exponents, above, below)
    assert (exponents == expected).all()
    assert (integers.to_integers(above), integers.to_integers(below)) == (numbers, divisors)


@pytest.mark.parametrize(
    "term",
    [
        *["z", "x(1)", "x (y)", "x [1]", "x^y", "x^2^3", "x^-1", "x^", "x**", "x*", "x/", "x/y", "x/0", "2*3", "2^3"],
        *[
            "(x+y)",
            "(x)^2",
            "((x))",
            "(x",
            "1.5",
            "2e3",
            "1/2x",
            "x\ny",
            "x\0",
            "x^2147483647*y",
            "x^" + "9" * 30,
            "x[",
        ],
    ],
)
def test_a_run_stops_before_a_term_that_is_not_plain(term):
    scanner, start = taught(["x", "y", "e3"], "x*y - 2 + " + term)
    assert scanner.measure(start)[:3] == (start, start + 8, 2)
    assert scanner.measure(start + 8) is None
