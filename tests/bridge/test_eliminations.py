"""Whole eliminations under enable() give stock SymPy's results."""

import pytest
import sympy as sp
from sympy import Matrix, Poly
from sympy.abc import a, b, x
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyElement

import sympy_sparsefactor as sf

from .agreement import outcome, shape
from .processes import python

TOEPLITZ = Matrix(4, 4, lambda i, j: sp.Symbol(f"t{abs(i - j)}") + i * x + j * (a + b + 1))
OVER_RING = DomainMatrix.from_Matrix(TOEPLITZ)
CUBIC, OTHER = (Poly(sum(c * x**k for k, c in enumerate(sp.symbols(f"{name}:4"))) + a, x) for name in "cd")
PRODUCTS = PolyElement, "__mul__"


@pytest.mark.parametrize(
    ("call", "step"),
    [
        (TOEPLITZ.det, (sp.matrices.determinant, "_dotprodsimp")),
        *((call, PRODUCTS) for call in (TOEPLITZ.inv, OVER_RING.det, OVER_RING.inv_den)),
        *((call, PRODUCTS) for call in (lambda: CUBIC.resultant(OTHER), lambda: CUBIC.subresultants(OTHER))),
        (lambda: OVER_RING.charpoly(), PRODUCTS),  # a bound method would predate the hook
        (CUBIC.discriminant, PRODUCTS),
    ],
)
def test_each_hook_spares_sympy_its_slow_step(call, step, monkeypatch):
    expected = outcome(call)
    with sf.enabled():
        monkeypatch.setattr(*step, lambda *_, **__: pytest.fail("SymPy's own algorithm ran"))
        assert shape(outcome(call)) == shape(expected)


@pytest.mark.parametrize(("ground_types", "first"), [("python", 0), ("gmpy", 100), ("flint", 200)])
def test_random_calls(ground_types, first):
    if ground_types == "flint":
        pytest.importorskip("flint")
    run = python("-m", "tests.bridge.eliminations", first, 10, SYMPY_GROUND_TYPES=ground_types)
    assert run.returncode == 0, run.stdout + run.stderr
