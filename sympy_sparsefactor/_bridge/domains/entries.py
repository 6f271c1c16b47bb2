"""Elements of rings and fields with generators, to packed numerators and denominators and back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import mul
from typing import Any

from sympy import Domain

from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from .. import plan
from ..stock_costs import rational_bits
from . import grounds, quicker
from .fractions import Quotient, from_quotient, to_quotient
from .grounds import Monomial, Terms
from .products import Product


class Entries:
    """Polynomials over ZZ or QQ, which `build` makes from their terms. Each is read as a quotient of two over ZZ."""

    def __init__(self, ground: Any, nvars: int, build: Callable[[Terms], Any]) -> None:
        self._ground = (grounds.Integers if ground.is_ZZ else grounds.Rationals)(ground)
        self.nvars, self._build = nvars, build
        self.zero, self.one = Packed.constant(nvars, 0), Packed.constant(nvars, 1)

    def check_zero_test(self) -> None:
        """Decline if a nonzero packed polynomial may stand for zero, so that it cannot serve as a pivot."""

    def quotient(self, element: Any) -> Quotient:
        scale, numerator = self._pack(self.nvars, element)
        return numerator, self.one if scale == 1 else self.one.scaled(int(scale.denominator))

    def element(self, numerator: Packed, denominator: Product) -> Any:
        """Build the element numerator/denominator. For a ring, the denominator must be a number."""
        return self._build(self._terms(numerator, int(denominator.coefficient)))

    def cleared(self, elements: Iterable[Any]) -> tuple[list[Packed], Packed]:
        """Return the elements' numerators over their least common denominator, and that denominator."""
        return cleared([self.quotient(element) if element else (self.zero, self.one) for element in elements])

    def _terms(self, numerator: Packed, denominator: int) -> Terms:
        return self._ground.unpack(numerator, 1 if denominator == 1 else self._ground.domain(1, denominator))

    def _pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        values = terms.values()
        if self._ground.domain.is_ZZ:
            plan.check_elimination(max(map(abs, values)).bit_length())
        else:
            plan.check_elimination(rational_bits([c.numerator for c in values], [c.denominator for c in values])[0])
        return self._ground.pack(nvars, terms)


class GaussianEntries(Entries):
    """Polynomials over ZZ_I or QQ_I, with I as a last variable. That serves identities, but no test for zero."""

    def __init__(self, ground: Any, nvars: int, build: Callable[[Terms], Any]) -> None:
        super().__init__(ground.dom, nvars + 1, build)
        self._domain = ground

    def check_zero_test(self) -> None:
        raise Declined("the coefficients have I, and the algorithm has to choose pivots")

    def quotient(self, element: Any) -> Quotient:
        parts = {(*monomial, k): part for monomial, c in element.items() for k, part in enumerate((c.x, c.y)) if part}
        return super().quotient(parts)

    def _terms(self, numerator: Packed, denominator: int) -> Terms:
        return gaussian_terms(super()._terms(numerator, denominator), self._domain)


def gaussian_terms(terms: Terms, domain: Any) -> Terms:
    """Move the last variable of some terms, which is I, into coefficients in ZZ_I or QQ_I."""
    parts: dict[Monomial, list[Any]] = {}
    for row, c in terms.items():
        parts.setdefault(row[:-1], [domain.dom.zero] * 2)[row[-1] % 2] += -c if row[-1] & 2 else c
    return {monomial: domain.dtype.new(*pair) for monomial, pair in parts.items() if any(pair)}


class Fractions(Entries):
    """The elements of a field of rational functions over ZZ or QQ."""

    def __init__(self, field: Any) -> None:
        super().__init__(field.domain, field.ngens, field.ring.dtype)
        self._field = field

    def quotient(self, element: Any) -> Quotient:
        return to_quotient(self._pack, element)

    def element(self, numerator: Packed, denominator: Product) -> Any:
        return from_quotient(self._ground, self._field, *(Product.of(numerator) * denominator**-1).lowest_terms())


def polynomials(ground: Any, nvars: int, build: Callable[[Terms], Any]) -> Entries:
    """Return the conversions for polynomials over a domain of numbers, or decline that domain."""
    if not (grounds.served(ground) or ground.is_GaussianRing or ground.is_GaussianField):
        raise Declined("the numbers are neither rational nor Gaussian", ground)
    return (Entries if grounds.served(ground) else GaussianEntries)(ground, nvars, build)


def check_parameters(domain: Any) -> None:
    """Decline a domain that is no ring or field of parameters."""
    if not (isinstance(domain, Domain) and grounds.is_composite(domain) and domain.ngens):
        raise Declined("the domain is no ring or field of parameters, such as ZZ[a] or QQ(a)", domain)


def entries_of(domain: Any) -> Entries:
    """Return the conversions for the elements of a ring or field of parameters, or decline that domain."""
    check_parameters(domain)
    if domain.is_PolynomialRing:
        return polynomials(domain.domain, domain.ngens, domain.ring.dtype)
    if not grounds.served(domain.domain):
        raise Declined("the numbers in the fractions are not rational", domain)
    return Fractions(domain.field)


def count_terms(elements: Iterable[Any], domain: Any) -> int:
    """Count the terms of elements of a domain with generators, weighted by what they cost SymPy."""
    if domain.is_PolynomialRing:
        return sum(map(len, elements))
    return plan.FRACTION_WEIGHT * sum([len(element.numer) + len(element.denom) - 1 for element in elements])


def product_of(polys: Iterable[Packed]) -> Product:
    """Return the product of one or more polynomials, without multiplying it out."""
    return reduce(mul, [Product.of(f) ** k for f, k in Counter(polys).items()])


def cleared(quotients: Sequence[Quotient]) -> tuple[list[Packed], Packed]:
    """Return the numerators of one or more quotients over their least common denominator, and that denominator."""
    multiple, *others = denominators = dict.fromkeys([denominator for _, denominator in quotients])
    if not others:
        return [numerator for numerator, _ in quotients], multiple
    own_terms = sum([len(numerator) + len(denominator) for numerator, denominator in quotients])
    for denominator in others:
        multiple *= quicker.cofactors(multiple, denominator)[2]
        plan.check_denominator(len(multiple), own_terms)
    factors = {denominator: exact_quotient(multiple, denominator) for denominator in denominators}
    return [above * factors[below] if above else above for above, below in quotients], multiple
