"""Hooks on factoring, gcd and cancel for expanded sums that the packed routes leave.

These have floats or I, generators such as exp(x) and sqrt(x), or parameters beside the generators that the call names.
They go through dictionaries over SymPy's own domain, and never through its dense lists.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key, reduce
from operator import mul
from typing import Any, NamedTuple

from sympy import QQ, RR, Add, Float, Integer, Mul, Poly, Pow, S, exp, ring

from ..._errors import Declined
from ..._gcd.gcd import gcd as packed_gcd
from ..._packed.poly import Packed
from .. import choice
from ..adapters import parameters
from ..adapters.domains import Terms
from ..adapters.served import adapter_for, has_normal_gcd, result
from ..choice import Form
from ..expressions import expanded, flat, related, writer
from ..expressions.expanded import Polynomials
from ..expressions.generators import has_settled_arguments, poly_power
from ..expressions.reader import Unreadable
from ..internals import (
    build_options,
    evaluating,
    expr_from_dict,
    keep_coeff,
    merges_equal_factors,
    symbolic_factor_list,
)

# Any other option chooses a domain, or changes what counts as a generator.
PLAIN_OPTIONS = {"gens", "wrt", "sort", "frac", "fraction", "auto"}
# Above every denominator that SymPy gives a double.
_PRIME = 2**61 - 1


class _Factor(NamedTuple):
    terms: Terms
    gens: tuple[Any, ...]
    domain: Any

    @classmethod
    def of(cls, poly: Any) -> _Factor:
        return cls(poly.rep.to_dict(), poly.gens, poly.domain)

    def as_expr(self) -> Any:
        convert = (
            writer.gaussian if self.domain.is_GaussianRing or self.domain.is_GaussianField else self.domain.to_sympy
        )
        return expr_from_dict({monomial: convert(c) for monomial, c in self.terms.items()}, *self.gens)

    def as_poly(self) -> Any:
        return Poly.from_dict(dict(self.terms), *self.gens, domain=self.domain)


def _written(terms: Terms, polys: Polynomials) -> _Factor:
    if not polys.doubles:
        return _Factor(terms, polys.gens, polys.domain)
    rounded = {c: RR.convert_from(c, QQ) for c in set(terms.values())}
    return _Factor(dict(zip(terms, map(rounded.__getitem__, terms.values()))), polys.gens, RR)


def _solved(method: str, weigh: choice.Weighing, nvars: int, domain: Any, *terms: Terms) -> Any:
    adapter = adapter_for(domain)
    assert adapter is not None
    return result(adapter, method, nvars, terms, weigh, domain, Form.DENSE)


def factors(argument: Any, opt: Any, method: str) -> tuple[Any, list[tuple[_Factor, Any]]] | None:
    """The coefficient and the factors of one argument of a product, or None if it is left to SymPy."""
    base, exponent = argument.args if type(argument) is Pow else (argument, S.One)
    if not (exponent.is_Integer and isinstance(base, Add | exp) and opt.keys() <= PLAIN_OPTIONS and evaluating()):
        return None
    base = base.expand()
    if base.is_number or (base.is_Add and choice.few_related_terms(len(base.args))):
        return None
    try:
        polys = expanded.polynomials(expanded.read([base]), opt)
        coefficient, found = (_factor_list if method == "factor" else _sqf_list)(polys)
    except (Unreadable, Declined):
        return None
    return coefficient**exponent, [(factor, k if exponent is S.One else k * exponent) for factor, k in found]


def _factor_list(polys: Polynomials) -> tuple[Any, list[tuple[_Factor, int]]]:
    gens, domain, (terms,), doubles = polys
    if domain.is_Composite:
        return _over_parameters(polys, "factor_list", choice.factorization)
    if len(terms) == 1 and not doubles:  # its dense list could be vast
        ((monomial, c),) = terms.items()
        units = [tuple(int(i == j) for j in range(len(gens))) for i in range(len(gens))]
        return domain.to_sympy(c), [(_Factor({u: domain.one}, gens, domain), k) for u, k in zip(units, monomial) if k]
    content, found = _solved("factor_list", choice.factorization, len(gens), domain, terms)
    if not doubles:
        return domain.to_sympy(content), [(_written(part, polys), k) for part, k in found]
    scaled = []
    for part, k in found:
        norm = max(map(abs, part.values()))
        content *= norm**k
        scaled.append((_written({monomial: c / norm for monomial, c in part.items()}, polys), k))
    return RR.to_sympy(RR.convert_from(content, QQ)), scaled


def _sqf_list(polys: Polynomials) -> tuple[Any, list[tuple[_Factor, int]]]:
    gens, domain, (terms,), doubles = polys
    if domain.is_Composite:
        return _over_parameters(polys, "sqf_list", choice.square_free)
    if doubles or domain.is_GaussianRing:
        # The roundings and the units follow SymPy's own chain of gcds. We know them where that ends at the first.
        content, part = _square_free_doubles(doubles[0]) if doubles else _square_free_gaussian(terms, domain)
        return content, [(_written(part, polys), 1)]
    content, found = _solved("sqf_list", choice.square_free, len(gens), domain, terms)
    return domain.to_sympy(content), [(_written(part, polys), k) for part, k in found]


def _square_free_doubles(terms: Terms) -> tuple[Any, Terms]:
    """The leading coefficient and the monic part, if that is coprime to its derivative in the first variable."""
    lead = terms[max(terms)]
    monic = expanded.exactly({monomial: c / lead for monomial, c in terms.items()})
    # Its common denominator is vast, but a constant gcd shows in an image.
    residues = {c: int(c.numerator) * pow(int(c.denominator), -1, _PRIME) for c in set(monic.values())}
    image = Packed.from_dict(len(max(terms)), dict(zip(monic, map(residues.__getitem__, monic.values()))), _PRIME)
    if not max(terms)[0] or any(packed_gcd(image, image.derivative(0)).degrees()):
        raise Unreadable
    return Float(lead), monic


def _square_free_gaussian(terms: Terms, domain: Any) -> tuple[Any, Terms]:
    """The content and the primitive part, if that is coprime to its derivative in the first variable."""
    content = domain.zero
    for c in terms.values():
        if (content := domain.gcd(content, c)) == domain.one:
            break
    part = terms if content == domain.one else {monomial: domain.exquo(c, content) for monomial, c in terms.items()}
    derivative = {(m[0] - 1, *m[1:]): domain.dtype.new(c.x * m[0], c.y * m[0]) for m, c in part.items() if m[0]}
    if not derivative or any(max(_solved("cofactors", choice.gcd, len(max(terms)), domain, part, derivative)[0])):
        raise Unreadable
    return domain.to_sympy(content), part


def _over_parameters(polys: Polynomials, method: str, weigh: choice.Weighing) -> tuple[Any, list[tuple[_Factor, int]]]:
    """What is free of the generators is multiplied out in the coefficient."""
    gens, domain, (terms,), _ = polys
    if not domain.dom.is_ZZ:
        raise Unreadable
    flat = parameters.injected(terms, domain)[1]
    content, found = _solved(method, weigh, len(gens) + domain.ngens, domain.dom, flat)
    coefficient, proper = domain.ring(content), []
    for part, k in found:
        nested = parameters.ejected(part, len(gens), domain.ring)
        shared = reduce(domain.gcd, nested.values()) if method == "sqf_list" or len(nested) == 1 else domain.one
        shared *= domain.canonical_unit(shared)
        coefficient *= shared**k
        if any(max(nested)):
            proper.append((_Factor({m: c.exquo(shared) for m, c in nested.items()}, gens, domain), k))
    return domain.to_sympy(coefficient), proper


def factored_product(expr: Any, opt: Any, method: str) -> Any:
    """`factor` of an exponential, whose expansion may have exponents too high for a dense list."""
    found = factors(expr, opt, method) if isinstance(expr, exp) and method == "factor" else None
    return NotImplemented if found is None else keep_coeff(found[0], Mul(*[f.as_expr() ** k for f, k in found[1]]))


def factor_lists(arguments: list[Any], opt: Any, method: str) -> Any:
    """`factor_list` or `sqf_list`, from the arguments of the result of `together`."""
    if not any(_is_long_sum(argument.as_base_exp()[0]) for argument in arguments):
        return NotImplemented
    sides = zip(*[(each, S.One) if _is_numerator(each) else each.as_numer_denom() for each in arguments])
    above, below = (_listed([part for part in side if part is not S.One], opt, method) for side in sides)
    if below[1] and not opt.frac:
        return NotImplemented
    return (above[0] / below[0], above[1], below[1])[: 3 if opt.frac else 2]


def _is_numerator(expr: Any) -> bool:
    """Whether it is an expanded sum without denominators. SymPy rebuilds each term twice to see that."""
    if not _is_long_sum(expr):
        return False
    powers = flat.distinct_powers([flat.factors_of(term, Integer | Float) for term in expr.args]).values()
    return all(k > 0 and poly_power(base) and base.as_numer_denom() == (base, S.One) for base, k in powers)


def _by_argument(parts: list[Any], opt: Any, method: str) -> Iterator[tuple[Any, list[tuple[_Factor, Any]]]]:
    """The coefficient and the factors of each argument of their product."""
    # SymPy multiplies an integer into a sum that stands alone, which over a ring it then takes out again.
    found = factors(parts[1], opt, method) if len(parts) == 2 and parts[0].is_Integer and parts[1].is_Add else None
    if found and found[1] and not found[1][0][0].domain.is_Field:
        yield from ((parts[0], []), found)
        return
    for argument in Mul.make_args(Mul(*parts)):
        if (found := factors(argument, opt, method)) is None:
            content, others = symbolic_factor_list(argument, opt, method)
            if not all(f.is_Poly and isinstance(k, int | Integer) for f, k in others):
                raise Declined("an argument is no polynomial")
            found = content, [(_Factor.of(f), k) for f, k in others]
        yield found


def _listed(parts: list[Any], opt: Any, method: str) -> tuple[Any, list[tuple[Any, Any]]]:
    coefficient, powers = S.One, list[tuple[_Factor, Any]]()
    for content, found in _by_argument(parts, opt, method):
        coefficient *= content
        powers += found
    if method == "sqf":
        groups = {k: [f for f, j in powers if j == k] for _, k in powers}
        powers = [
            (g[0] if len(g) == 1 else _Factor.of(reduce(mul, map(_Factor.as_poly, g))), k) for k, g in groups.items()
        ]
    if len(powers) > 1 and merges_equal_factors():
        merged: dict[Any, tuple[_Factor, Any]] = {}
        for f, k in powers:
            same = frozenset(f.terms.items()), f.gens, f.domain
            merged[same] = f, merged.get(same, (f, 0))[1] + k
        powers = list(merged.values())

    def key(power: tuple[_Factor, Any]) -> tuple[Any, ...]:
        f, k = power
        return k * (method == "sqf"), max(f.terms)[0], len(f.gens), k, str(f.domain), _by_dense_lists(f)

    return coefficient, [(f.as_expr(), k) for f, k in (sorted(powers, key=key) if len(powers) > 1 else powers)]


@cmp_to_key
def _by_dense_lists(f: _Factor, g: _Factor) -> int:
    first, second = (each.as_poly().rep.to_list() for each in (f, g))
    return 0 if first == second else -1 if first < second else 1


def _is_long_sum(expr: Any) -> bool:
    return type(expr) is Add and not choice.few_related_terms(len(expr.args))


def _are_long_sums(*exprs: Any) -> bool:
    are_sums = all(type(expr) is Add and not expr.is_number for expr in exprs)
    return are_sums and not choice.few_related_terms(sum(len(expr.args) for expr in exprs)) and evaluating()


def _cofactors(polys: Polynomials) -> list[Terms]:
    gens, domain, terms, _ = polys
    if not domain.is_Composite:
        return _solved("cofactors", choice.gcd, len(gens), domain, *terms)
    if not has_normal_gcd(domain):
        raise Unreadable
    return parameters.cofactors(domain, len(gens), *[parameters.injected(each, domain) for each in terms])


def gcd(f: Any, g: Any, gens: tuple[Any, ...], args: dict[str, Any]) -> Any:
    """None leaves it to SymPy."""
    if args or not _are_long_sums(f, g):
        return None
    try:
        sums = expanded.read([f, g])
        if all(gen.is_number or gen.is_algebraic for gen in sums[0].gens):  # SymPy has rules for irrational numbers
            return None
        polys = expanded.polynomials(sums, build_options(gens, {}))
        return _written(_cofactors(polys)[0], polys).as_expr()
    except (Unreadable, Declined):
        return None


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    """For a quotient of two expanded sums."""
    if (
        type(f) is not Mul
        or args
        or len(f.args) != 2
        or type(f.args[0]) is not Pow
        or f.args[0].exp is not S.NegativeOne
    ):
        return NotImplemented
    if not _are_long_sums(f.args[1], f.args[0].base):
        return NotImplemented
    try:
        sums = expanded.read([f.args[1], f.args[0].base])
        _check_quotient(sums)
        polys = expanded.polynomials(sums, build_options(gens, {}))
        if min(map(len, polys.terms)) < 2:
            return NotImplemented
        above, below = (_written(terms, polys) for terms in _cofactors(polys)[1:])
    except Unreadable:
        return NotImplemented
    p, q = map(ring(polys.gens, above.domain)[0].dtype, (above.terms, below.terms))
    unit = q.canonical_unit()
    return above._replace(terms=p.mul_ground(unit)).as_expr() / below._replace(terms=q.mul_ground(unit)).as_expr()


def _check_quotient(sums: list[expanded.Expanded]) -> None:
    """SymPy first takes out what the terms of each sum share. That must not change the generators or the numbers."""
    gens = sums[0].gens
    if not all(has_settled_arguments(gen) and gen.as_numer_denom()[1] is S.One for gen in gens):
        raise Unreadable
    for each in sums:
        each.check_floats()
        if any(c.q > 1 for c in each.coefficients if c.is_Rational):
            raise Unreadable
    for family in related.families(gens):
        if all(each.exponents[:, family].any(axis=1).all() for each in sums):
            raise Unreadable
