"""Inputs rebuilt from public bug reports. Each is a function without arguments that checks and returns its result.

`sympy-N` is issue N of sympy/sympy, the other names likewise, and `so-N` is a Stack Overflow post.
`CHECKS["seconds"]` grows by the processor time of the checks, so that a timer can leave it out.
"""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import sympy as sp
from sympy import Add, Matrix, Poly, Rational, cos, exp, expand, sin, symbols

x, y, z, t, w, s = symbols("x y z t w s")
a, b, c, d = symbols("a b c d")

Call = Callable[[], Any]
CASES: dict[str, Call] = {}
CHECKS = {"seconds": 0.0}


def case(name: str) -> Callable[[Call], Call]:
    def register(function: Call) -> Call:
        CASES[name] = function
        return function

    return register


@contextmanager
def checking() -> Iterator[None]:
    start = time.process_time()
    try:
        yield
    finally:
        CHECKS["seconds"] += time.process_time() - start


def point(*things: Any) -> Any:
    """Random positive rationals for the symbols of these expressions or matrices."""
    rng = random.Random(1)
    names = sorted(set().union(*(sp.sympify(e).free_symbols for e in things)), key=str)
    return {v: Rational(rng.randint(101, 997), rng.randint(401, 499)) for v in names}


def close(u: Any, v: Any, digits: int = 25) -> Any:
    if u.is_Rational and v.is_Rational:
        return u == v
    u, v = sp.N(u, 50), sp.N(v, 50)
    return bool(abs(u - v) <= (abs(u) + abs(v)) / 10**digits + Rational(1, 10**40))


def determinant(M: Any) -> Any:
    result = M.det()
    with checking():
        at = point(M)
        assert close(result.xreplace(at), M.xreplace(at).det(method="laplace" if M.rows < 6 else "bareiss"))
    return result


def inverse(M: Any, **flags: Any) -> Any:
    result = M.inv(**flags)
    with checking():
        at = point(M)
        assert Matrix(M.xreplace(at) * result.xreplace(at)) == sp.eye(M.rows)
    return result


def antiderivative(f: Any, v: Any, integrate: Any = sp.integrate) -> Any:
    result = integrate(f, v)
    with checking():
        assert not result.has(sp.Integral)
        if not result.has(sp.RootSum):
            at = point(f)
            others = {k: value for k, value in at.items() if k != v}
            assert close(result.xreplace(others).diff(v).xreplace(at), f.xreplace(at))
    return result


def eliminated(result: Any, operation: Any, polys: Any, v: Any) -> Any:
    """Compares a resultant or discriminant with that of the univariate images at a random point."""
    with checking():
        at = point(*polys)
        del at[v]
        assert result.xreplace(at) == operation(*[f.xreplace(at) for f in polys], v)
    return result


@case("toeplitz-9")
def factored_toeplitz_determinant() -> Any:
    """Not from a report: the symmetric Toeplitz matrix of Chen and Monagan's papers, as a user would factor it."""
    entries = symbols("a:9")
    M = Matrix(9, 9, lambda i, j: entries[abs(i - j)])
    result = sp.factor(M.det())
    with checking():
        assert len(result.args) == 2 and result.xreplace(point(M)) == M.xreplace(point(M)).det()
    return result


@case("sympy-11031")
def congruent_determinant() -> Any:
    C, G = Matrix(3, 3, symbols("c:9")), Matrix(3, 3, symbols("g:9")).inv()
    return determinant(G.T * C * G)


@case("so-43532405")
def determinant_of_quadratics() -> Any:
    rng = random.Random(0)
    return determinant(Matrix(15, 15, lambda i, j: Add(*[rng.randrange(20) * w**k for k in range(3)])))


@case("so-75555842")
def gram_inverse() -> Any:
    X = Matrix(10, 3, symbols("x:30"))
    return inverse(X.T * X)


def tangent_conditions() -> Any:
    """For each of two general conics, that the line of slope x and intercept y touches it."""
    conics = [symbols(f"A{i} B{i} C{i} D{i} E{i} F{i}") for i in (1, 2)]
    return [
        (2 * C * x * y + B * y + E * x + D) ** 2 - 4 * (C * x**2 + B * x + A) * (C * y**2 + E * y + F)
        for A, B, C, D, E, F in conics
    ]


@case("sympy-23604-resultant")
def common_tangents_by_resultant() -> Any:
    return eliminated(sp.resultant(*tangent_conditions(), x), sp.resultant, tangent_conditions(), x)


@case("sympy-27808")
def two_lorentzians() -> Any:
    """The antiderivative behind the report's definite integral, with both exponents 1."""
    p, q, r = symbols("p q r", positive=True)
    v, m = symbols("v m", real=True)
    return antiderivative(1 / ((p**2 * (v - m) ** 2 + q**2) * (v**2 + r**2)), v)


@case("sympy-30321")
def quartic_with_a_parameter() -> Any:
    from sympy.integrals.rationaltools import ratint

    coefficients = [z**2 + 1, z**3 + z + 1, z**4 + z**2 + 1, z**3 + 2 * z**2 + 1, z**4 + z + 1]
    return antiderivative(1 / Add(*[u * x**k for k, u in enumerate(coefficients)]), x, ratint)


@case("sympy-23766")
def exponential_of_a_power() -> Any:
    f = exp((x + 1) ** 25 + 1)
    result = sp.factor(f, deep=True)
    with checking():
        assert result.subs(x, -2) == 1
    return result


@case("maxima-power-500")
def high_power_of_a_trinomial() -> Any:
    f, g, h = (sp.Function(name)(x) for name in "fgh")
    result = sp.factor(expand((f - g - h) ** 500))
    assert result in ((f - g - h) ** 500, (g + h - f) ** 500)
    return result


def swinnerton_dyer(n: int) -> Any:
    f = Poly(x, x)
    for p in sp.primerange(sp.prime(n) + 1):
        u, v, X = Poly(0, x), Poly(0, x), Poly(x, x)  # f(x + sqrt(p)) = u + sqrt(p)*v, by Horner's rule
        for coefficient in f.all_coeffs():
            u, v = u * X + v * p + coefficient, v * X + u
        f = u**2 - v**2 * p
    return f


def two_swinnerton_dyers(n: int) -> Any:
    with checking():
        f, g = swinnerton_dyer(n), swinnerton_dyer(n + 1)
    result = (f * g).factor_list()
    assert result == (1, [(f, 1), (g, 1)])
    return result


@case("nemo-952")
def swinnerton_dyer_7_and_8() -> Any:
    return two_swinnerton_dyers(7)


# The cases from here on need more than rational functions, or swell by their nature.
RATIONAL = list(CASES)


@case("sympy-15751")
def recurrence_of_order_eight() -> Any:
    n, f = symbols("n", integer=True), sp.Function("f")
    coefficients = [1, 21, -273, -1092, 1820, 1092, -273, -21, 1]
    result = sp.rsolve(Add(*[k * f(n + i) for i, k in enumerate(coefficients)]), f(n))
    with checking():
        u = result.xreplace(dict.fromkeys(result.free_symbols - {n}, 1))
        assert u != 0 and abs(Add(*[k * sp.N(u.subs(n, i), 60) for i, k in enumerate(coefficients)])) < 1e-25
    return result


@case("sympy-27901")
def recurrence_of_order_four() -> Any:
    n, f = symbols("n", integer=True), sp.Function("f")
    result = sp.rsolve(f(n + 4) + 6 * f(n + 2) - f(n + 1) - f(n), f(n))
    assert len(result.free_symbols) == 5
    return result


@case("sympy-23600")
def triple_pendulum() -> Any:
    g, masses, lengths = symbols("g"), symbols("m:3"), symbols("l:3")
    angles = [sp.Function(f"q{i}")(t) for i in range(3)]
    across = down = lagrangian = sp.S.Zero
    for m, length, q in zip(masses, lengths, angles):
        across, down = across + length * sin(q), down + length * cos(q)
        lagrangian += 0.5 * m * (across.diff(t) ** 2 + down.diff(t) ** 2) + m * g * down
    equations = [lagrangian.diff(q) - lagrangian.diff(q.diff(t)).diff(t) for q in angles]
    result = sp.solve(equations, [q.diff(t, 2) for q in angles], simplify=False, rational=False)
    with checking():
        at = point(g, *masses, *lengths)
        at |= {q.diff(t, k): Rational(1 + i, 3 + k) for i, q in enumerate(angles) for k in (0, 1)}
        at |= {u: sp.N(v.xreplace(at), 30) for u, v in result.items()}
        assert all(abs(sp.N(e.xreplace(at))) < 1e-8 for e in equations)
    return result


@case("qa-gaussian-kernel")
def gaussian_kernel_inverse() -> Any:
    M = Matrix(6, 6, lambda i, j: exp(-((a * (i - j)) ** 2) / 25))
    result = M.inv()
    with checking():
        error = M.xreplace({a: 7}).evalf(50) * result.xreplace({a: 7}).evalf(50) - sp.eye(6)
        assert error.norm() < 1e-25
    return result


@case("sympy-23604")
def common_tangents() -> Any:
    result = sp.groebner(tangent_conditions(), x, y)
    assert sp.degree(result.exprs[-1], y) == 4
    return result
