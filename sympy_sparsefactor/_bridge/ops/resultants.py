"""Hooks on resultants, discriminants and subresultants.

They make these quick where the coefficients have variables of their own, and they correct two faults of SymPy's at
every size. It puts the operand of higher degree first and forgets the sign of that swap, and its remainders of floats
lose their digits or fail to divide.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple

from sympy.polys.polyerrors import ExactQuotientFailed, PolynomialDivisionFailed

from ..._algorithms.elimination import resultants
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from .. import plan
from ..domains import grounds
from ..domains.dense_lists import Dense, from_terms, to_terms
from ..domains.entries import Entries, count_terms, entries_of, polynomials
from ..domains.grounds import Terms
from ..domains.parameters import ejected, injected
from ..domains.products import Product
from ..domains.rounding import exactly, has_floats
from ..patch import internals
from ..patch.seams import Function

# False inside those functions of SymPy's whose results are right as they are, and would change with the corrections.
_correcting = ContextVar("sympy_sparsefactor.correcting", default=True)


class _Operand(NamedTuple):
    coefficients: list[Packed]
    denominator: Product


def _read(polys: Sequence[Dense], u: int, K: Any) -> tuple[Entries, list[_Operand]]:
    """Return the conversions for the coefficients in the first variable, and the packed operands."""
    if min(map(len, polys)) < 2:
        raise Declined("an operand is constant")
    entries, polys = _flattened(polys, u, K)
    return entries, [_Operand(f, Product.of(denominator)) for f, denominator in map(entries.cleared, polys)]


def _flattened(polys: Sequence[Dense], u: int, K: Any) -> tuple[Entries, Sequence[Dense]]:
    """Return the conversions, and the operands with any further variables moved into their coefficients."""
    is_composite = grounds.is_composite(K)
    if not (is_composite or u):
        raise Declined("the coefficients have no variables", K)
    if is_composite and u and K.is_Field:
        raise Declined("there are several generators over a field of parameters; name only the one to eliminate", K)
    if not u:
        sizes = [count_terms(f, K) for f in polys]
    else:
        polys = [[to_terms(c, u - 1) for c in f] for f in polys]
        if is_composite:
            polys = [[injected(c, K)[1] for c in f] for f in polys]
        sizes = [sum(map(len, f)) for f in polys]
    ground, nvars = (K.domain, u + K.ngens) if is_composite else (K, u)
    plan.check_work(sizes[0] * sizes[-1] * nvars, plan.RESULTANT_WORK)

    def dense(terms: Terms) -> Dense:
        return from_terms(ejected(terms, u, K.ring) if is_composite else terms, u - 1, K)

    return polynomials(ground, nvars, dense) if u else entries_of(K), polys


def _denominator(f: _Operand, g: _Operand, index: int) -> Product:
    """Return the denominator of a subresultant, which has deg g - index rows of f, and deg f - index rows of g."""
    rows_of_f, rows_of_g = len(g.coefficients) - 1 - index, len(f.coefficients) - 1 - index
    return f.denominator**rows_of_f * g.denominator**rows_of_g if rows_of_f else g.denominator**rows_of_g


def _loses_sign(f: Dense, g: Dense) -> bool:
    """Whether SymPy swaps these operands although both degrees are odd, which negates the resultant."""
    return 0 < len(f) < len(g) and not (len(f) % 2 or len(g) % 2)


def dmp_resultant(f: Dense, g: Dense, u: int, K: Any, includePRS: bool = False) -> Any:
    """Compute Sylvester's determinant without the remainder sequence, which is far larger."""
    if includePRS or (_loses_sign(f, g) and not _correcting.get()):
        return plan.PASSED_ON
    if f and g and has_floats(K) and _correcting.get():
        return exactly(internals.dmp_resultant, [f, g], u, K, [len(g) - 1, len(f) - 1])
    entries, (first, second) = _read((g, f) if len(f) < len(g) else (f, g), u, K)
    value = resultants.resultant(first.coefficients, second.coefficients)
    return entries.element(-value if _loses_sign(f, g) else value, _denominator(first, second, 0))


def _with_sequence(stock: Function, f: Dense, g: Dense, u: int, K: Any) -> Any:
    """Correct the resultant that comes with the remainder sequence. Collins's modular algorithm ends here too."""
    if _loses_sign(f, g) and _correcting.get():
        # In this order SymPy has nothing to swap, so the sign is right whether or not a release mends its own.
        value, sequence = _with_sequence(stock, g, f, u, K)
        return internals.dmp_neg(value, u - 1, K) if u else -value, sequence
    try:
        return stock(f, g, u, K)  # integration depends on the last digits of this sequence
    except (PolynomialDivisionFailed, ExactQuotientFailed):
        if not has_floats(K):
            raise
    return exactly(stock, [f, g], u, K)


def dmp_prs_resultant(stock: Function, /, f: Dense, g: Dense, u: int, K: Any) -> Any:
    return _with_sequence(stock, f, g, u, K) if u else plan.PASSED_ON


def dup_prs_resultant(stock: Function, /, f: Dense, g: Dense, K: Any) -> Any:
    return _with_sequence(lambda f, g, _, K: stock(f, g, K), f, g, 0, K)


def dmp_discriminant(f: Dense, u: int, K: Any) -> Any:
    """Compute a discriminant in several variables. SymPy passes one in a single variable on to the next hook."""
    return _discriminant(f, u, K) if u else plan.PASSED_ON


def dup_discriminant(f: Dense, K: Any) -> Any:
    return _discriminant(f, 0, K)


def _discriminant(f: Dense, u: int, K: Any) -> Any:
    if len(f) > 1 and has_floats(K) and _correcting.get():
        return exactly(internals.dmp_discriminant, [f], u, K, [2 * len(f) - 4])
    if len(f) < 3:
        raise Declined("the degree is below 2")
    entries, ((coefficients, denominator),) = _read((f,), u, K)
    return entries.element(resultants.discriminant(coefficients), denominator ** (2 * len(f) - 4))


def dmp_inner_subresultants(f: Dense, g: Dense, u: int, K: Any) -> Any:
    """Compute the remainder sequence and the principal subresultants, with the operand of higher degree first."""
    f, g = (g, f) if len(f) < len(g) else (f, g)
    entries, (first, second) = _read((f, g), u, K)
    entries.check_zero_test()
    remainders, principal = resultants.subresultants(first.coefficients, second.coefficients)
    degrees, sequence = [len(h) - 1 for h in (g, *remainders)], [f, g]
    for h, degree in zip(remainders, degrees):
        denominator = _denominator(first, second, degree - 1)
        sequence.append([entries.element(c, denominator) for c in h])
    scalars = [entries.element(c, _denominator(first, second, degree)) for c, degree in zip(principal, degrees)]
    return sequence, [entries.element(entries.one, Product.of(entries.one)), *scalars]


def dup_inner_subresultants(f: Dense, g: Dense, K: Any) -> Any:
    return dmp_inner_subresultants(f, g, 0, K)


def _uncorrected(stock: Function, /, *args: Any, **kwargs: Any) -> Any:
    token = _correcting.set(False)
    try:
        return stock(*args, **kwargs)
    finally:
        _correcting.reset(token)


def dmp_lift(stock: Function, /, f: Dense, u: int, K: Any) -> Any:
    """Keep the sign of the product of the conjugates, which SymPy gets right by swapping the operands twice."""
    return _uncorrected(stock, f, u, K)


def nth_power_roots_poly(stock: Function, f: Any, /, n: Any) -> Any:
    """Keep SymPy's sign of a polynomial that is defined only by its roots."""
    return _uncorrected(stock, f, n)
