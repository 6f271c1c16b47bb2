"""Expressions as Poly reads them, with generators and a domain, but never as its dense lists.

To Poly, x and sqrt(x) are independent, exp(2*x) is the square of exp(x), and I belongs to the coefficients.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq
from sympy import QQ, QQ_I, RR, ZZ, ZZ_I, Expr, I

from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from .. import plan
from ..domains.entries import gaussian_terms
from ..domains.grounds import Monomial, Terms, residues
from ..domains.parameters import ejected
from ..domains.products import Product
from ..domains.served import adapter_for
from ..expr import writer
from ..expr.doubles import Double, rounded
from ..expr.forest import Forest
from ..expr.generators import sorted_generators
from ..expr.terms import NO_SUMS, ZERO, Number, Term, as_sum, has_floats, is_flat, number
from ..expr.values import Variables
from ..passes.expansion import expand, has_stable_generators, is_polynomial

# SymPy shortens the denominator of a float only if that is far above this.
_SHORT_DENOMINATOR = 2**32


class Ring(NamedTuple):
    """The generators and the domain that Poly gives some expressions of a forest."""

    forest: Forest
    gens: tuple[Expr, ...]
    domain: Any

    def expression(self, poly: Packed | Terms, scale: Number = 1) -> Expr:
        """Write a polynomial as `Poly.as_expr` does. A packed one has a rational `scale`; over RR, terms are in QQ."""
        forest, domain = self.forest, self.domain
        if isinstance(poly, Packed):
            poly = field.representatives(poly) if (field := residues(domain)) else poly
            if forest.are_variables(self.gens):
                return writer.expression(poly, self.gens, scale)
            coefficients = {row: number(c * scale) for row, c in poly.to_dict().items()}
        else:
            elements = {c: self._term(c) for c in set(poly.values())}
            coefficients = {row: elements[c] for row, c in poly.items()}
        term = from_coefficients(Variables(forest, self.gens), coefficients)
        if (base := as_sum(term)) and not forest.is_sound:
            base.expr = None  # an equal input may be unevaluated
        return writer.write(forest, term)

    def _term(self, element: Any) -> Term:
        forest, domain = self.forest, self.domain
        if domain.is_RR:
            forest.has_floats = True
            return number(Double(float(RR.convert_from(element, QQ))))
        if domain.is_Composite:
            variables, terms = Variables(forest, domain.symbols), element
        else:
            variables, terms = Variables(forest, [I]), {(0,): element.x, (1,): element.y}
        return from_coefficients(
            variables, {row: number(mpq(int(c.numerator), int(c.denominator))) for row, c in terms.items()}
        )

    def solved(self, method: str, weigh: plan.Weighing, *polys: Terms) -> Any:
        """Return what a method of the domain's adapter gives. Raises Declined if SymPy is likely to be quicker."""
        domain = QQ if self.domain.is_RR else self.domain
        adapter = adapter_for(domain)
        assert adapter is not None
        with weigh(polys, domain, plan.Form.DENSE):
            return getattr(adapter, method)(len(self.gens), *polys)


def from_coefficients(variables: Variables, coefficients: Mapping[Monomial, Term]) -> Term:
    """Return the sum of the monomials in some variables, each times its coefficient."""
    forest = variables.forest
    monomials = variables.monomials(list(coefficients))
    if forest.are_variables(variables.gens) and not any(c[1] or c[2] for c in coefficients.values()):
        return forest.collected({NO_SUMS: {monomial: c[0] for monomial, c in zip(monomials, coefficients.values())}})
    powers = [forest.evaluated((1, monomial, NO_SUMS)) for monomial in monomials]
    return forest.add(map(forest.mul, coefficients.values(), powers))


def flat_terms(forest: Forest, term: Term, variables: Variables) -> dict[Monomial, Number]:
    """Return the coefficient of each row of exponents in a flat sum or a monomial."""
    if not (base := as_sum(term)):
        return {variables.rows([term[1]])[0]: term[0]}
    rows = zip(*variables.columns(base.table).T.tolist()) if base.table else variables.rows(base.groups[NO_SUMS])
    if len(terms := dict(zip(rows, base.coefficients()))) < base.size:
        raise Declined("the expression is unevaluated")
    return terms


def polynomials(forest: Forest, terms: Sequence[Term], opt: Any) -> tuple[Ring, list[Any]]:
    """Read nonzero polynomials in one ring. Of the options, only the generators, their order and GF(p) are heeded.

    Over ZZ, QQ and GF(p) each is a Product, over RR a dictionary of doubles, and elsewhere one of the domain's
    elements.
    """
    is_rational = not opt.gens or set(forest.generators_in(terms)) <= set(opt.gens)
    if not (is_rational and all(is_polynomial(forest, t) and has_stable_generators(forest, t) for t in terms)):
        terms = [expand(forest, term) for term in terms]
        if not all(map(is_flat, terms)):
            raise Declined("a denominator would be a generator")
    if ZERO in terms or any(forest.used(term) & (forest.signs | forest.irregular) for term in terms):
        raise Declined("an operand is zero, or has a power whose inverse would be a generator")
    found = forest.generators_in(terms)
    others = [gen for gen in found if gen is not I and gen not in opt.gens]
    gens, parameters = (opt.gens, sorted_generators(others)) if opt.gens else (sorted_generators(others, opt), ())
    if not gens or I in gens or not _are_parameters(parameters, gens):
        raise Declined("SymPy finds no generator, or takes the domain EX")
    is_inexact, is_gaussian = any(map(has_floats, terms)), I in found
    if is_inexact + is_gaussian + bool(parameters) + (opt.domain is not None) > 1:
        raise Declined("the coefficients have two of floats, I, parameters and a modulus")
    variables = Variables(forest, (*gens, *parameters, *[I] * is_gaussian))
    if is_inexact:
        doubles = [{row: rounded(c) for row, c in flat_terms(forest, term, variables).items()} for term in terms]
        return Ring(forest, gens, RR), doubles
    values = list(map(variables.value, terms))
    is_integral = all(value.coefficient.denominator == 1 for value in values)
    if not all(values) or (opt.domain is not None and not is_integral):
        raise Declined("an operand is zero, or has fractions modulo a prime")
    if not (parameters or is_gaussian):
        return Ring(forest, gens, opt.domain or (ZZ if is_integral else QQ)), values
    return _over_extension(Ring(forest, gens, ZZ if is_integral else QQ), parameters, values)


def _over_extension(ring: Ring, parameters: tuple[Expr, ...], values: list[Product]) -> tuple[Ring, list[Terms]]:
    """Move the last variables of some values into their coefficients. They are the parameters, or else I."""
    ground, polys = ring.domain, []
    domain = ground.poly_ring(*parameters) if parameters else ZZ_I if ground.is_ZZ else QQ_I
    for value in values:
        scale = ground.convert(QQ(int(value.coefficient.numerator), int(value.coefficient.denominator)), QQ)
        terms = {row: scale * c for row, c in value.expanded().shifted(value.monomial).to_dict().items()}
        polys.append(ejected(terms, len(ring.gens), domain.ring) if parameters else gaussian_terms(terms, domain))
    if not all(polys):
        raise Declined("an operand is zero")
    return ring._replace(domain=domain), polys


def _are_parameters(parameters: tuple[Expr, ...], gens: tuple[Expr, ...]) -> bool:
    """Tell whether SymPy takes some generators for those of a ring of coefficients. Otherwise its domain is EX."""
    symbols = [symbol for parameter in parameters for symbol in parameter.free_symbols]
    return len(set(symbols)) == len(symbols) and not any(
        (p.is_number and p.is_algebraic) or p.has_free(*gens) or p.as_numer_denom()[1] != 1 for p in parameters
    )


def exactly(doubles: Terms) -> Terms:
    """Replace each double with the fraction that SymPy takes it for."""
    fractions = {c: QQ.dtype(*c.as_integer_ratio()) for c in set(doubles.values())}
    fractions |= {
        c: QQ.convert_from(RR(c), RR) for c, exact in fractions.items() if exact.denominator >= _SHORT_DENOMINATOR
    }
    if not all(fractions.values()):
        raise Declined("SymPy takes a small float for zero")
    return dict(zip(doubles, map(fractions.__getitem__, doubles.values())))
