"""Expanded sums as Poly reads them: with floats or I, with generators such as exp(x), or with parameters beside the
generators that a call names. They are held as dictionaries over SymPy's own domain, and never as its dense lists.

To Poly, x and sqrt(x) are independent, exp(2*x) is the square of exp(x), and I belongs to the coefficients.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from sympy import QQ, QQ_I, RR, ZZ, ZZ_I, Float, I, Poly

from ..._kernels.native import Array
from ..._packed.poly import Packed
from .. import plan
from ..domains.grounds import Terms
from ..domains.served import adapter_for, result
from ..gaussian_terms import GaussianTerms
from ..patch.internals import double, expr_from_dict
from . import related, writer
from .evaluation import over_common_denominator
from .generators import is_variable, sorted_generators
from .reader import Reader, Unreadable

# SymPy shortens the denominator of a float only if that is far above this.
_SHORT_DENOMINATOR = 2**32


class Expanded(NamedTuple):
    """A sum with a row of exponents and one of SymPy's numbers for each term. I may be among its generators."""

    gens: tuple[Any, ...]
    exponents: Array
    coefficients: list[Any]

    @property
    def has_floats(self) -> bool:
        return Float in map(type, self.coefficients)

    def check_floats(self) -> None:
        """SymPy rounds as it clears the denominators beside a float, and takes out a float that all terms share."""
        if self.has_floats:
            if any(type(c) is not Float and c.q > 1 for c in self.coefficients):
                raise Unreadable
            first = abs(self.coefficients[0])
            if all(abs(c) == first for c in self.coefficients):
                raise Unreadable


class Polynomials(NamedTuple):
    """What `Poly` or `sring` would make of some sums. Over RR they are held in QQ, beside their `doubles`."""

    gens: tuple[Any, ...]
    domain: Any
    terms: list[Terms]
    doubles: Sequence[Terms] = ()


class Polynomial(NamedTuple):
    """A Poly without its dense lists."""

    terms: Terms
    gens: tuple[Any, ...]
    domain: Any

    @classmethod
    def of(cls, poly: Any) -> Polynomial:
        return cls(poly.rep.to_dict(), poly.gens, poly.domain)

    def as_expr(self) -> Any:
        if self.domain == RR and len(self.terms) >= writer.BULK_TERMS:
            return related.expression(np.array(list(self.terms)), list(map(float, self.terms.values())), self.gens)
        if self.domain in (ZZ_I, QQ_I) and all(map(is_variable, self.gens)):
            terms = self.terms
            parts = list(terms.parts() if isinstance(terms, GaussianTerms) else [(c.x, c.y) for c in terms.values()])
            numbers = {pair: writer.gaussian(*pair) for pair in set(parts)}
            return writer.collected(dict(zip(self.terms, map(numbers.__getitem__, parts))), self.gens)
        return expr_from_dict({monomial: self.domain.to_sympy(c) for monomial, c in self.terms.items()}, *self.gens)

    def as_poly(self) -> Any:
        return Poly.from_dict(dict(self.terms), *self.gens, domain=self.domain)


def written(terms: Terms, polys: Polynomials) -> Polynomial:
    """A result in the generators of `polys`, and back in RR if they came from there."""
    if not polys.doubles:
        return Polynomial(terms, polys.gens, polys.domain)
    rounded = {c: RR.convert_from(c, QQ) for c in set(terms.values())}
    return Polynomial(dict(zip(terms, map(rounded.__getitem__, terms.values()))), polys.gens, RR)


def solved(method: str, weigh: plan.Weighing, nvars: int, domain: Any, *terms: Terms) -> Any:
    """What the adapter for a served domain gives. Raises Declined if SymPy is likely to be quicker."""
    adapter = adapter_for(domain)
    assert adapter is not None
    return result(adapter, method, nvars, terms, weigh, domain, plan.Form.DENSE)


def read(exprs: Sequence[Any]) -> list[Expanded]:
    """Nonzero sums, in the same generators."""
    reader = Reader(as_poly=True)
    sums = [reader.read(expr) for expr in exprs]
    gens = tuple(reader.gens)
    found = [Expanded(gens, reader.exponents(each.monomials, gens), each.coefficients) for each in sums]
    # Equal rows, as in an unevaluated sum, have equal hashes. Others do with negligible probability.
    multipliers = np.array([hash((index,)) for index in range(len(gens))], np.int64) ** 2 | 1
    if any(len(np.unique(each.exponents @ multipliers)) < len(each.exponents) for each in found):
        raise Unreadable
    return found


def polynomials(sums: list[Expanded], opt: Any) -> Polynomials:
    """With no option but the choice and the order of the generators."""
    found = sums[0].gens
    others = [gen for gen in found if gen is not I and gen not in opt.gens]
    gens, parameters = (opt.gens, sorted_generators(others)) if opt.gens else (sorted_generators(others, opt), ())
    if not gens or parameters is None or I in gens or not _are_independent(parameters, gens):
        raise Unreadable
    # To Poly, a named x**2 is a power of the parameter x, and it refuses the terms that have it.
    if not all(gen in found or is_variable(gen) for gen in gens):
        raise Unreadable
    if any((each.exponents < 0).any() for each in sums):  # 1/x would be a generator of its own
        raise Unreadable
    has_floats = any(each.has_floats for each in sums)
    if has_floats + (I in found) + bool(parameters) > 1:
        raise Unreadable
    if has_floats:
        doubles = [_terms(each, gens, double) for each in sums]
        return Polynomials(gens, QQ, list(map(exactly, doubles)), doubles)
    ground = ZZ if all(c.q == 1 for each in sums for c in each.coefficients) else QQ
    if I in found:
        domain = ZZ_I if ground is ZZ else QQ_I
        return Polynomials(gens, domain, [_gaussian_terms(each, gens, domain) for each in sums])
    convert = (lambda c: ground.dtype(c.p)) if ground is ZZ else (lambda c: ground.dtype(c.p, c.q))
    terms = [_terms(each, gens + parameters, convert) for each in sums]
    if not parameters:
        return Polynomials(gens, ground, terms)
    domain = ground.poly_ring(*parameters)
    return Polynomials(gens, domain, [{m: domain.ring.dtype(c) for m, c in _nested(f, len(gens))} for f in terms])


def _are_independent(parameters: tuple[Any, ...], gens: tuple[Any, ...]) -> bool:
    """Whether SymPy takes them for the generators of a ring of coefficients. Otherwise its domain is EX."""
    symbols = [symbol for parameter in parameters for symbol in parameter.free_symbols]
    return len(set(symbols)) == len(symbols) and not any(
        (p.is_number and p.is_algebraic) or p.has_free(*gens) or p.as_numer_denom()[1] != 1 for p in parameters
    )


def _terms(expanded: Expanded, gens: tuple[Any, ...], convert: Any) -> Terms:
    columns, absent = dict(zip(expanded.gens, expanded.exponents.T.tolist())), [0] * len(expanded.coefficients)
    return dict(zip(zip(*[columns.get(gen, absent) for gen in gens]), map(convert, expanded.coefficients)))


def _gaussian_terms(expanded: Expanded, gens: tuple[Any, ...], domain: Any) -> Terms:
    columns, absent = dict(zip(expanded.gens, expanded.exponents.T)), np.zeros(len(expanded.coefficients), np.int64)
    integers, common = over_common_denominator(
        [c.p for c in expanded.coefficients], [c.q for c in expanded.coefficients]
    )
    numerator = Packed.from_terms(np.array([columns.get(gen, absent) for gen in (*gens, I)]).T, integers)
    if (terms := GaussianTerms.of(numerator, common, domain)) is None:
        raise Unreadable
    return terms


def _nested(terms: Terms, count: int) -> Any:
    """Each monomial in the first `count` variables, with the terms of its coefficient in the others."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    for monomial, c in terms.items():
        groups[monomial[:count]][monomial[count:]] = c
    return groups.items()


def exactly(doubles: Terms) -> Terms:
    """With the fraction that SymPy takes each double for."""
    fractions = {c: QQ.dtype(*c.as_integer_ratio()) for c in set(doubles.values())}
    fractions |= {
        c: QQ.convert_from(RR(c), RR) for c, exact in fractions.items() if exact.denominator >= _SHORT_DENOMINATOR
    }
    return dict(zip(doubles, map(fractions.__getitem__, doubles.values())))
