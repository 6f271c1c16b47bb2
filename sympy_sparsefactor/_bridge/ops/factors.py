"""The factors or square-free parts of one polynomial, with SymPy's normalisation in each domain."""

from __future__ import annotations

from functools import cmp_to_key, reduce
from typing import Any, NamedTuple

from sympy import QQ, RR, Expr, Poly, Rational

from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.errors import Declined
from .. import plan
from ..domains import parameters, quicker
from ..domains.grounds import Terms, residues
from ..domains.ordering import DenseOrder
from ..domains.products import Product
from ..expr import writer
from .polynomials import Ring, exactly


class Factor(NamedTuple):
    """A polynomial as `Ring.expression` takes it, with its multiplicity, which is an int or an Integer as in SymPy."""

    ring: Ring
    poly: Any
    multiplicity: Any

    def as_expr(self) -> Expr:
        return self.ring.expression(self.poly)

    def key(self, method: str) -> tuple[Any, ...]:
        """Return the key by which SymPy sorts its lists, which compares dense lists last."""
        ring, poly, k = self
        is_packed = isinstance(poly, Packed)
        sizes = poly.degrees()[0] if is_packed else max(poly)[0], len(ring.gens), int(k)
        dense = DenseOrder(poly) if is_packed else _by_dense_lists(self)
        return int(k) * (method == "sqf"), *sizes, str(ring.domain), dense


@cmp_to_key
def _by_dense_lists(f: Factor, g: Factor) -> int:
    first, second = (Poly(each.as_expr(), *each.ring.gens, domain=each.ring.domain).rep.to_list() for each in (f, g))
    return 0 if first == second else -1 if first < second else 1


def factored(ring: Ring, poly: Any, method: str) -> tuple[Expr, list[tuple[Any, int]]]:
    """Return the coefficient and the factors, or for "sqf" the square-free parts, of one of `polynomials`."""
    domain = ring.domain
    if field := residues(domain):
        unit, found = (quicker.factor_list if method == "factor" else quicker.sqf_list)(
            poly.modulo(field.modulus).polynomial(), field
        )
        return Rational(field.representative(unit)), found
    if isinstance(poly, Product):
        if method == "sqf" and domain.is_QQ:
            raise Declined("SymPy makes the square-free parts of a sum with fractions monic")
        return writer.number(poly.coefficient), factors_of_value(poly, method)
    if domain.is_Composite:
        return _over_parameters(ring, poly, method)
    if method == "sqf" and (domain.is_RR or domain.is_GaussianRing):
        raise Declined("the roundings or units in the square-free parts follow SymPy's own chain of gcds")
    weigh = plan.factorization if method == "factor" else plan.square_free
    content, found = ring.solved(f"{method}_list", weigh, exactly(poly) if domain.is_RR else poly)
    if not domain.is_RR:
        return domain.to_sympy(content), found
    scaled = []
    for part, k in found:
        norm = max(map(abs, part.values()))
        content *= norm**k
        scaled.append(({monomial: c / norm for monomial, c in part.items()}, k))
    return RR.to_sympy(RR.convert_from(content, QQ)), scaled


def factors_of_value(value: Product, method: str) -> Factors:
    """Factor the powers in a value one by one, so that what its terms visibly share is never multiplied out."""
    found = {Packed.variable(len(value.monomial), index): e for index, e in enumerate(value.monomial) if e}
    if method == "factor":
        for base, power in value.powers.items():
            for poly, multiplicity in quicker.factor_list(base)[1]:
                found[poly] = found.get(poly, 0) + multiplicity * power
    elif value.powers or len(found) > 1:
        return quicker.sqf_list(value.expanded().shifted(value.monomial))[1]
    return [power for power in found.items() if power[1]]


def _over_parameters(ring: Ring, terms: Terms, method: str) -> tuple[Expr, list[tuple[Terms, int]]]:
    """Factor with the parameters as the last variables, and put what lacks the generators into the coefficient."""
    domain = ring.domain
    if method == "sqf" and not domain.dom.is_ZZ:
        raise Declined(f"only SymPy's own remainder sequence gives its square-free parts over {domain}")
    flat = ring._replace(gens=ring.gens + domain.symbols, domain=domain.dom)
    weigh = plan.factorization if method == "factor" else plan.square_free
    content, found = flat.solved(f"{method}_list", weigh, parameters.injected(terms, domain)[1])
    coefficient, proper = domain.ring(content), []
    for part, k in found:
        nested = parameters.ejected(part, len(ring.gens), domain.ring)
        if not any(max(nested)):
            coefficient *= nested[max(nested)] ** k
            continue
        shared = reduce(domain.gcd, nested.values()) if method == "sqf" else domain.one
        shared *= domain.canonical_unit(shared)
        coefficient *= shared**k
        proper.append(({m: c.exquo(shared) for m, c in nested.items()} if shared != 1 else nested, k))
    return domain.to_sympy(coefficient), proper
