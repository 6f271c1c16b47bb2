"""Factoring the expanded sums that factoring.py leaves. expressions/expanded.py says which."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cmp_to_key, reduce
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import divm
from sympy import QQ, RR, ZZ, Add, Float, Integer, Mul, Pow, S, exp

from ..._errors import Declined
from ..._gcd.gcd import gcd as packed_gcd
from ..._kernels.native import Array
from ..._packed.poly import Packed
from .. import plan
from ..domains import parameters
from ..domains.grounds import Terms
from ..domains.ordering import tokens
from ..expr import expanded, flat
from ..expr.expanded import Polynomial, Polynomials, solved, written
from ..expr.generators import poly_power
from ..expr.reader import Unreadable
from ..gaussian_terms import GaussianTerms, gaussian_content
from ..patch.internals import evaluating, keep_coeff, merges_equal_factors, symbolic_factor_list

# Any other option chooses a domain, or changes what counts as a generator.
PLAIN_OPTIONS = {"gens", "wrt", "sort", "frac", "fraction", "auto"}
# A prime above every denominator that SymPy gives a double, and a square root of -1 modulo it.
_PRIME, _I = 2**49 + 69, 213109044080319


def factors(argument: Any, opt: Any, method: str) -> tuple[Any, list[tuple[Polynomial, Any]]] | None:
    """The coefficient and the factors of one argument of a product, or None if it is left to SymPy."""
    base, exponent = argument.args if type(argument) is Pow else (argument, S.One)
    if not (exponent.is_Integer and isinstance(base, Add | exp) and opt.keys() <= PLAIN_OPTIONS and evaluating()):
        return None
    try:
        polys = expanded.polynomials(_expansion(base), opt)
        coefficient, found = (_factor_list if method == "factor" else _sqf_list)(polys)
    except (Unreadable, Declined):
        return None
    return coefficient**exponent, [(factor, k if exponent is S.One else k * exponent) for factor, k in found]


def _expansion(base: Any) -> list[expanded.Expanded]:
    if _is_long_sum(base) and not base.is_number:
        with suppress(Unreadable):
            sums = expanded.read([base])
            if sums[0].exponents.min() >= 0:  # then it is expanded already
                return sums
    base = base.expand()
    if base.is_number or (base.is_Add and not _is_long_sum(base)):
        raise Unreadable
    return expanded.read([base])


def _factor_list(polys: Polynomials) -> tuple[Any, list[tuple[Polynomial, int]]]:
    gens, domain, (terms,), doubles = polys
    if domain.is_Composite:
        return _over_parameters(polys, "factor_list", plan.factorization)
    if len(terms) == 1 and not doubles:  # its dense list could be vast
        ((monomial, c),) = terms.items()
        units = [tuple(int(i == j) for j in range(len(gens))) for i in range(len(gens))]
        return domain.to_sympy(c), [
            (Polynomial({u: domain.one}, gens, domain), k) for u, k in zip(units, monomial) if k
        ]
    content, found = solved("factor_list", plan.factorization, len(gens), domain, terms)
    if not doubles:
        return domain.to_sympy(content), [(written(part, polys), k) for part, k in found]
    scaled = []
    for part, k in found:
        norm = max(map(abs, part.values()))
        content *= norm**k
        scaled.append((written({monomial: c / norm for monomial, c in part.items()}, polys), k))
    return RR.to_sympy(RR.convert_from(content, QQ)), scaled


def _sqf_list(polys: Polynomials) -> tuple[Any, list[tuple[Polynomial, int]]]:
    gens, domain, (terms,), doubles = polys
    if domain.is_Composite:
        return _over_parameters(polys, "sqf_list", plan.square_free)
    # The roundings and the units follow SymPy's own chain of gcds. We know them where that ends at the first.
    if doubles:
        content, part = _square_free_doubles(doubles[0])
        return content, [(written(part, polys), 1)]
    if isinstance(terms, GaussianTerms) and domain.is_GaussianRing:
        content, part = _square_free_gaussian(terms, domain)
        return content, [(written(part, polys), 1)]
    content, found = solved("sqf_list", plan.square_free, len(gens), domain, terms)
    return domain.to_sympy(content), [(written(part, polys), k) for part, k in found]


def _square_free_doubles(terms: Terms) -> tuple[Any, Terms]:
    """The leading coefficient and the monic part, if that is coprime to its derivative in the first variable."""
    lead = terms[max(terms)]
    monic = expanded.exactly({monomial: c / lead for monomial, c in terms.items()})
    residues = {c: int(divm(int(c.numerator), int(c.denominator), _PRIME)) for c in set(monic.values())}
    _check_coprime_to_derivative(np.array(list(monic)), list(map(residues.__getitem__, monic.values())))
    return Float(lead), monic


def _square_free_gaussian(terms: GaussianTerms, domain: Any) -> tuple[Any, Terms]:
    """The content and the primitive part, if that is coprime to its derivative in the first variable."""
    real, imaginary = terms.poly.rows.T
    _check_coprime_to_derivative(terms.poly.support.exponents(), ((real + _I * imaginary) % _PRIME).tolist())
    content = gaussian_content(terms.values())
    part = terms if content == domain.one else {monomial: domain.exquo(c, content) for monomial, c in terms.items()}
    return domain.to_sympy(content), part


def _check_coprime_to_derivative(exponents: Array, residues: list[int]) -> None:
    """In the first variable. An image that keeps every term keeps every common factor."""
    image = Packed.from_terms(exponents, residues, _PRIME)
    if not (all(residues) and image.degrees()[0]) or any(packed_gcd(image, image.derivative(0)).degrees()):
        raise Unreadable


def _over_parameters(polys: Polynomials, method: str, weigh: plan.Weighing) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """What is free of the generators is multiplied out in the coefficient."""
    gens, domain, (terms,), _ = polys
    if not domain.dom.is_ZZ:
        raise Unreadable
    flat = parameters.injected(terms, domain)[1]
    content, found = solved(method, weigh, len(gens) + domain.ngens, domain.dom, flat)
    coefficient, proper = domain.ring(content), []
    for part, k in found:
        nested = parameters.ejected(part, len(gens), domain.ring)
        shared = reduce(domain.gcd, nested.values()) if method == "sqf_list" or len(nested) == 1 else domain.one
        shared *= domain.canonical_unit(shared)
        coefficient *= shared**k
        if any(max(nested)):
            proper.append((Polynomial({m: c.exquo(shared) for m, c in nested.items()}, gens, domain), k))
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


def _by_argument(parts: list[Any], opt: Any, method: str) -> Iterator[tuple[Any, list[tuple[Polynomial, Any]]]]:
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
            found = content, [(Polynomial.of(f), k) for f, k in others]
        yield found


def _listed(parts: list[Any], opt: Any, method: str) -> tuple[Any, list[tuple[Any, Any]]]:
    coefficient, powers = S.One, list[tuple[Polynomial, Any]]()
    for content, found in _by_argument(parts, opt, method):
        coefficient *= content
        powers += found
    if method == "sqf":
        groups = {k: [f for f, j in powers if j == k] for _, k in powers}
        powers = [
            (g[0] if len(g) == 1 else Polynomial.of(reduce(mul, map(Polynomial.as_poly, g))), k)
            for k, g in groups.items()
        ]
    if len(powers) > 1 and merges_equal_factors():
        merged: dict[Any, tuple[Polynomial, Any]] = {}
        for f, k in powers:
            same = frozenset(f.terms.items()), f.gens, f.domain
            merged[same] = f, merged.get(same, (f, 0))[1] + k
        powers = list(merged.values())

    def key(power: tuple[Polynomial, Any]) -> tuple[Any, ...]:
        f, k = power
        return k * (method == "sqf"), max(f.terms)[0], len(f.gens), k, str(f.domain), _by_dense_lists(f)

    return coefficient, [(f.as_expr(), k) for f, k in (sorted(powers, key=key) if len(powers) > 1 else powers)]


@cmp_to_key
def _by_dense_lists(f: Polynomial, g: Polynomial) -> int:
    if f.domain in (ZZ, QQ, RR):
        first, second = (list(tokens(sorted(each.terms.items(), reverse=True))) for each in (f, g))
    else:
        first, second = (each.as_poly().rep.to_list() for each in (f, g))
    return 0 if first == second else -1 if first < second else 1


def _is_long_sum(expr: Any) -> bool:
    return type(expr) is Add and not plan.few_related_terms(len(expr.args))
