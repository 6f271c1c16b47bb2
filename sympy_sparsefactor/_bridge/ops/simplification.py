"""Hooks on `simplify`, `dotprodsimp` and `Expr.equals`, for rational functions. Each converts its expression once."""

from __future__ import annotations

from functools import partial
from typing import Any

import sympy
from sympy import Derivative, Expr, Indexed, IndexedBase, Integer, MatrixSymbol, Symbol, Tuple, cacheit

from ..expr.sizes import OPERATIONS
from ..passes import simplification, values
from ..passes.contents import factor_terms
from ..passes.exchange import read, write
from ..passes.expansion import expand
from ..patch.internals import AppliedUndef, MatrixElement, Str

_PARTS_OF_UNKNOWNS = (
    *(Symbol, type(sympy.pi), Integer, AppliedUndef, Derivative, Tuple),
    *(Indexed, IndexedBase, MatrixElement, MatrixSymbol, Str),
)


@cacheit
def _is_unknown(gen: Any) -> bool:
    """Whether it is a symbol in all but name, as f(t) is. SymPy knows identities of sin(t)."""
    return all(isinstance(part, _PARTS_OF_UNKNOWNS) for part in sympy.preorder_traversal(gen)) and gen.doit() == gen


def simplify(
    expr: Any,
    ratio: Any = 1.7,
    measure: Any = sympy.count_ops,
    rational: Any = False,
    inverse: Any = False,
    doit: Any = True,
    **kwargs: Any,
) -> Any:
    """Without floats or special functions, the other options make no difference."""
    if type(expr) not in OPERATIONS or measure is not sympy.count_ops or not isinstance(ratio, int | float):
        return NotImplemented
    forest, term = read(expr)
    if forest.roots or not all(map(_is_unknown, forest.gens[1:])):
        return NotImplemented
    return write(forest, simplification.simplify(forest, term, ratio, doit))


def dotprodsimp(expr: Any, withsimp: bool = False) -> Any:
    if withsimp or type(expr) not in OPERATIONS:
        return NotImplemented
    forest, term = read(expr)
    expansion = expand(forest, term)
    if not simplification.is_cancelled_by_dotprodsimp(forest, expansion):
        return write(forest, expansion)
    if not forest.has_i:
        order = partial(simplification.dummy_order, forest, expansion)
        return write(forest, simplification.cancel(forest, expansion if forest.has_surds else term, order))
    if any(gen.args for gen in forest.gens) or (result := sympy.cancel(expr)).is_number:
        return NotImplemented
    return result


def equals(expr: Any, /, other: Any, failing_expression: bool = False) -> Any:
    """SymPy tries points, and may not decide if a sum has denominators. Those that it would meet are left to it."""
    if type(expr) not in OPERATIONS or not (isinstance(other, Expr) or type(other) is int):
        return NotImplemented
    forest, term = read(expr - other)
    if forest.roots or not all(isinstance(gen, Symbol) for gen in forest.gens[1:]):
        return NotImplemented
    if not values.value(forest, term):
        return True
    if not simplification.is_polynomial(forest, term):
        term = factor_terms(forest, simplification.simplify(forest, term))
    return False if all(simplification.is_polynomial(forest, base.power()) for base, _ in term[2]) else NotImplemented
