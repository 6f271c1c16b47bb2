"""Factoring determinants, resultants and black boxes without expanding them first."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from sympy.polys.polyerrors import GeneratorsError, PolynomialError

from .._algorithms.front import factor_list
from .._algorithms.unexpanded.black_box import check_options
from .._algorithms.unexpanded.determinant import Placed, factor_determinant
from .._algorithms.unexpanded.dixon import factor_dixon
from .._algorithms.unexpanded.rational_box import factor_entries
from .._algorithms.unexpanded.resultant import factor_resultant as factor_pair
from .._polynomials.packed.exchange import read_modulus
from .._shared.errors import Degenerate, NotPolynomial
from .._shared.limits import check_exponent
from .._sparse_poly import SparsePoly
from .._steps.probing.boxes import FunctionBox
from .exchange.factor_lists import FactorList
from .exchange.generators import read_arguments, read_generators
from .exchange.matrices import read_matrix, read_system
from .expr.generators import is_variable
from .patch.scope import every_size


def factor_det(
    matrix: Any, *gens: Any, modulus: int | None = None, sparse: bool = False
) -> tuple[Any, list[tuple[Any, int]]]:
    """`sympy.factor_list(matrix.det().expand(), *gens)`, without expanding the determinant.

    The matrix is a Matrix, a DomainMatrix or a list of rows. The factors of a denominator come last, with negative
    multiplicities. With a prime `modulus`, the factors are those modulo it. With `sparse`, they are SparsePolys in
    `gens`, which by default are the matrix's generators in the order that Poly would give them.

    >>> from sympy.abc import x, y, z
    >>> factor_det([[x, y, z], [y, x, y], [z, y, x]])
    (1, [(x - z, 1), (x**2 + x*z - 2*y**2, 1)])
    """
    check_options()
    named = read_arguments(gens)
    with every_size():
        read = read_matrix(matrix, named, read_modulus(modulus))
    try:
        content, factors = factor_determinant(read.rows)
    except NotPolynomial as reason:
        raise ValueError(f"the determinant is beyond the limits: {reason}") from None
    return _written(FactorList(content, factors, read.gens, named, read.modulus, read.precision), sparse)


def factor_resultant(
    polys: Any, *unknowns: Any, modulus: int | None = None, sparse: bool = False
) -> tuple[Any, list[tuple[Any, int]]]:
    """Eliminate n unknowns from n + 1 polynomials, and return the factors of the result as `factor_det` does.

    For one unknown they are those of the resultant. For more they come from a maximal minor of Dixon's matrix, and
    include every irreducible condition under which there is a common zero. If that method fails, a ValueError says why.

    >>> from sympy.abc import a, b, x, y
    >>> factor_resultant([x**2 + y**2 - a**2, x - b, y - b], x, y)[1]
    [(a**2 - 2*b**2, 1)]
    """
    check_options()
    named = read_arguments(unknowns)
    if isinstance(polys, str) or not isinstance(polys, Iterable):
        raise TypeError(f"the polynomials must come in a sequence, and not as one {type(polys).__name__}")
    if len(polys := list(polys)) != len(named) + 1 or not named:
        raise ValueError(f"n + 1 polynomials and n > 0 unknowns are needed, not {len(polys)} and {len(named)}")
    with every_size():
        pairs, read = read_system(polys, named, read_modulus(modulus))
    numerators, is_free = [above for above, _ in pairs], all(map(is_variable, read.gens))
    if len(named) == 1:
        content, factors = factor_pair(*numerators)
        # A denominator divides each of the rows of Sylvester's matrix that its polynomial has.
        powers = Counter(dict(factors))
        for (_, below), other in zip(pairs, numerators[::-1]) if content else ():
            (unit, parts), degree = factor_list(below.with_variables(range(1, below.nvars))), other.degrees()[0]
            content /= unit**degree
            powers.subtract({part: k * degree for part, k in parts})
        factors = [(f, k) for f, k in powers.items() if k]
    else:
        content, factors = factor_dixon(numerators, len(named), read.modulus, is_free)
    placed = [(Placed(f, tuple(range(f.nvars))).narrowed(), k) for f, k in factors]
    result = _written(FactorList(content, placed, read.gens, (), read.modulus, read.precision), sparse)
    if len(named) > 1 and result[0] == 0:
        raise Degenerate("the minor of Dixon's matrix vanishes through a relation, such as I**2 = -1")
    return result


def factor_blackbox(
    probe: Callable[[Any, int], Any],
    gens: Any,
    *,
    degrees: int | Iterable[int | None] | None = None,
    batched: bool = False,
    sparse: bool = False,
) -> Any:
    """Return the factor list of the rational function over QQ whose value modulo a prime p is `probe(point, p)`.

    The factors of a denominator come last, with negative multiplicities. The probe may raise ZeroDivisionError at a
    pole. If it returns lists of values, the result is a list too.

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
    variables = read_generators(gens)
    if not variables:
        raise GeneratorsError("a black box needs at least one generator")
    box = FunctionBox(probe, _read_bounds(degrees, len(variables)), batched)
    try:
        entries = factor_entries(box)
    except NotPolynomial as reason:
        hint = "; note that a product of two coordinates overflows uint64" if batched else ""
        raise PolynomialError(f"the probe is no polynomial or rational function: {reason}{hint}") from None
    every = tuple(range(len(variables)))
    results = [
        _written(
            FactorList(content, [(Placed(f, every).narrowed(), k) for f, k in factors], variables, variables), sparse
        )
        for content, factors in entries
    ]
    return results if box.shape else results[0]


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


def _written(factors: FactorList, sparse: bool) -> tuple[Any, list[tuple[Any, int]]]:
    if not sparse:
        return factors.as_expressions()
    content, polys, gens = factors.as_polynomials()
    return content, [(SparsePoly._wrap(poly, gens), k) for poly, k in polys]
