"""The first steps of Wang's correction: a main variable, the content in it, and the leading coefficient's factors."""

from __future__ import annotations

from collections.abc import Callable

from ..._kernels.native import Array
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from ..._steps.costs import estimates
from ..._steps.images.main_variable import MainVariableSource
from ..._steps.recovery.coefficients import quotient
from ..._steps.reductions.monomials import strip_monomial
from ..gcd.gcd import gcd
from .piece import Piece

_Factorizer = Callable[[Packed], tuple[int, Factors]]


def main_variable_weights(f: Packed) -> Array:
    """1 for a variable of low degree with a short leading coefficient, or -1 if its last coefficient is the shorter.

    Modulo p, f must be no p-th power, and the variable is one in which it has a derivative.
    """
    extents = f.extents
    costs = estimates.main_variable(extents.high, np.array([extents.terms_at_high, extents.terms_at_low]))
    weights = np.zeros(f.nvars, np.int64)
    for place in costs.ravel().argsort(kind="stable").tolist():
        side, variable = divmod(place, f.nvars)
        if _has_derivative(f, variable):
            weights[variable] = 1 - 2 * side
            break
    return weights


def _has_derivative(f: Packed, variable: int) -> bool:
    degree = int(f.extents.high[variable])
    return bool((f.exponents_of(variable) % f.modulus).any() if 0 < f.modulus <= degree else degree)


def _ends(f: Packed, weights: Array) -> tuple[Packed, Packed]:
    """The leading and the last coefficient in the main variable. One of them keeps its power of that."""
    variable = int(weights.nonzero()[0][0])
    powers, degree = f.exponents_of(variable), f.extents.high[variable]
    lead, last = (f.take(powers == end) for end in (degree, 0)[:: int(weights[variable])])
    return lead, last


def _without_content(f: Packed, last: Packed, candidates: Factors) -> list[Piece]:
    """The irreducible candidates that divide f, and then the rest of f; or nothing if none does."""
    pieces = []
    for q, _ in candidates:
        count = 0
        while (shorter := quotient(last, [(q, 1)])) and (rest := quotient(f, [(q, 1)])):
            f, last, count = rest, shorter, count + 1
        if count:
            pieces.append(Piece(q, count, True))
    return [*pieces, Piece(f, 1, False)] if pieces else []


def split_by_content(f: Packed, weights: Array, factor_list: _Factorizer) -> list[Piece]:
    """Return the pieces of f if it has a content in the variable that has a weight, and else nothing."""
    lead, last = _ends(f, weights)
    if len(common := strip_monomial(gcd(lead, last))[0]) > 1:
        # The two ends may share much more than all the coefficients do.
        powers = f.exponents_of(int(weights.nonzero()[0][0]))
        common = gcd(common, f.take(powers == np.partition(powers, len(f) // 2)[len(f) // 2]))
    return _without_content(f, last, [(q, k) for q, k in factor_list(common)[1] if len(q) > 1])


def main_variable_source(
    f: Packed, weights: Array, factor_list: _Factorizer, may_have_content: bool = True
) -> MainVariableSource | list[Piece]:
    """The source for a primitive f without monomial content, or its pieces if it has a content in that variable."""
    pieces = split_by_content(f, weights, factor_list) if may_have_content else []
    return pieces or MainVariableSource(f, weights, _ends(f, weights)[0], factor_list)
