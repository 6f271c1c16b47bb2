"""Factoring determinants and black boxes, which are never expanded."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from sympy import Basic
from sympy.polys.polyerrors import GeneratorsError, PolynomialError

from .._errors import NotPolynomial
from .._limits import check_exponent, check_variables
from .._packed.poly import Factors
from .._phases import phase
from .._probing.boxes import FunctionBox
from .._sparse_poly import SparsePoly
from .._unexpanded.black_box import check_options, factor_box
from .._unexpanded.determinant import factor_determinant
from .expressions import writer
from .expressions.matrices import is_symbol, read_matrix
from .hooks.factoring import Factor, factor_key
from .scope import every_size


def factor_det(matrix: Any, *gens: Any, sparse: bool = False) -> tuple[Any, list[tuple[Any, int]]]:
    """`sympy.factor_list(matrix.det(), *gens)`, without expanding the determinant.

    The entries of the Matrix or DomainMatrix are rational functions over QQ. The factors of a denominator come last,
    with negative multiplicities. With `sparse`, the factors are SparsePolys in `gens`, which by default are the
    matrix's symbols in the order that Poly would give them.

    >>> from sympy import Matrix
    >>> from sympy.abc import x, y, z
    >>> factor_det(Matrix([[x, y, z], [y, x, y], [z, y, x]]))
    (1, [(x - z, 1), (x**2 + x*z - 2*y**2, 1)])
    """
    check_options()
    with every_size():
        entries, variables = read_matrix(matrix, _read_generators(gens[0] if _is_one_list(gens) else gens))
    try:
        content, factors = factor_determinant(entries)
    except NotPolynomial as reason:
        raise ValueError(f"the determinant is beyond the limits: {reason}") from None
    return _written(content, factors, variables, bool(gens), sparse)


def factor_blackbox(
    probe: Callable[[Any, int], Any],
    gens: Any,
    *,
    degrees: int | Iterable[int | None] | None = None,
    batched: bool = False,
    sparse: bool = False,
) -> tuple[Any, list[tuple[Any, int]]]:
    """`sympy.factor_list(f, *gens)` for the polynomial f over QQ whose value modulo a prime p is `probe(point, p)`.

    The point is a tuple of integers in range(p), one for each generator, and p is below 2^50. If `batched`, the probe
    gets a uint64 array with a point in each row, and returns a value for each. `degrees` may bound the degree in every
    generator, or in each. With `sparse`, the factors are SparsePolys in `gens`.

    >>> from sympy.abc import x, y
    >>> factor_blackbox(lambda point, p: (2 * point[0]**2 - 2 * point[1]**2) % p, [x, y])
    (2, [(x - y, 1), (x + y, 1)])
    """
    check_options()
    if not callable(probe):
        raise TypeError(f"the probe must be callable, not {type(probe).__name__}")
    variables = _read_generators(gens if isinstance(gens, Iterable) and not is_symbol(gens) else [gens])
    if not variables:
        raise GeneratorsError("a black box needs at least one generator")
    try:
        content, factors = factor_box(FunctionBox(probe, _read_bounds(degrees, len(variables)), batched))
    except NotPolynomial as reason:
        hint = "; note that a product of two coordinates overflows uint64" if batched else ""
        raise PolynomialError(f"the probe is no polynomial: {reason}{hint}") from None
    return _written(content, factors, variables, True, sparse)


def _is_one_list(gens: tuple[Any, ...]) -> bool:
    return len(gens) == 1 and isinstance(gens[0], list | tuple)


def _read_generators(gens: Iterable[Any]) -> tuple[Any, ...]:
    if isinstance(gens, set | frozenset):
        raise GeneratorsError("the generators must come in an order, and not as a set")
    gens = tuple(gens)
    check_variables(len(gens))
    for gen in gens:
        if not is_symbol(gen):
            raise GeneratorsError(f"a generator must be a commutative symbol, not {gen!r}")
    if len(set(gens)) < len(gens):
        raise GeneratorsError(f"duplicated generators: {gens}")
    return gens


def _read_bounds(degrees: int | Iterable[int | None] | None, count: int) -> list[int | None]:
    given = list(degrees) if isinstance(degrees, Iterable) else [degrees] * count
    if len(given) != count:
        raise ValueError(f"there are {count} generators but {len(given)} degree bounds")
    bounds = [None if bound is None else operator.index(bound) for bound in given]
    for bound in filter(None, bounds):
        check_exponent(bound)
        if bound < 0:
            raise ValueError(f"a degree bound must not be negative, as {bound} is")
    return bounds


@phase("write")
def _written(
    content: Fraction, factors: Factors, gens: tuple[Any, ...], named: bool, sparse: bool
) -> tuple[Any, list[tuple[Any, int]]]:
    listed: list[tuple[Any, int]] = []
    for sign in (1, -1):
        side = [(poly, sign * k) for poly, k in factors if sign * k > 0]
        listed += [
            (SparsePoly._wrap(poly) if sparse else writer.expression(poly, gens), sign * k)
            for poly, k in _in_order(side, gens, named)
        ]
    return writer.number(content), listed


def _in_order(factors: Factors, gens: tuple[Any, ...], named: bool) -> Factors:
    """As SymPy lists an expanded polynomial's. Unless they are `named`, the generators of its monomial content are each
    alone, and those of the other factors are the ones that occur in any of them."""
    shared = sorted({v for poly, _ in factors if len(poly) > 1 for v in poly.extents.high.nonzero()[0].tolist()})
    by_arguments = cmp_to_key(Basic.compare)

    def key(factor: tuple[Any, int]) -> tuple[Any, ...]:
        poly, k = factor
        own = poly.extents.high.nonzero()[0].tolist()
        present = range(len(gens)) if named else own if len(poly) == 1 else shared
        found = Factor(poly.with_variables(present), tuple(gens[v] for v in present), k)
        return *factor_key(found), by_arguments(gens[own[0]] ** k)

    return sorted(factors, key=key)
