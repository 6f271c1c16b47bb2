"""SymPy's `powsimp`. With integer exponents it only merges opposite sums, and moves coefficients into sums.

The other powers of a product go to SymPy, with the factors that their bases have.
"""

from __future__ import annotations

from functools import partial
from inspect import unwrap
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Mul, S

from ..._shared.errors import Declined
from ..expr.forest import Forest, remembered
from ..expr.terms import NO_SUMS, Powers, Term, as_power, as_sum, number
from ..expr.writer import write


class Flags(NamedTuple):
    deep: bool = False
    combine: str = "all"
    force: bool = False
    measure: Any = sympy.count_ops


def powsimp(forest: Forest, term: Term, flags: Flags) -> Term:
    return _powsimp(forest, term, flags) if term[2] or forest.part(term[1], forest.compound) else term


def _sympy_powsimp(expr: Expr, flags: Flags) -> Expr:
    return unwrap(sympy.powsimp)(expr, *flags)


@remembered
def _powsimp(forest: Forest, term: Term, flags: Flags) -> Term:
    inner = partial(powsimp, forest, flags=flags)
    if base := as_sum(term):
        return (
            term if not base.used & forest.related and forest.is_fixed(base, inner) else forest.each_term(base, inner)
        )
    if power := as_power(term):
        term = forest.power(inner(power[0].power()), power[1]) if flags.deep else term
        if as_power(term):
            return term
    elif forest.factors(term) == [term]:
        return forest.asked(term, _sympy_powsimp, flags)
    else:
        related, rest = _split(forest, term)
        if rest == number(1):  # alone, they may merge into one exponential, whose exponent then stays
            return forest.asked(term, _sympy_powsimp, flags)
        if related == number(1):
            term = forest.distributed(forest.each_factor(term, inner))
        else:
            factors = list(map(inner, forest.factors(rest)))
            if any(_partners(forest, factor[2]) for factor in factors):
                raise Declined("a sum has become the base of another power")
            term = forest.rebuilt(rest, [_of_related(forest, related, flags), *factors])
    if not term[2] or as_power(term):
        return term
    if flags.combine != "base":
        if flags.deep and any(inner(base.power()) != base.power() for base, _ in term[2]):
            raise Declined("a second pass changes a base")
        term = _without_opposites(forest, term)
        if flags.combine == "exp":
            return term
        return powsimp(forest, term, flags._replace(combine="base"))
    return _by_exponents(forest, term)


def _partners(forest: Forest, sums: Powers) -> Powers:
    """Select the powers of those sums that are, but for their signs, in the base of a related generator."""
    sizes = {base.size for base in forest.partner_sums}
    candidates = [(base, k) for base, k in sums if base.size in sizes]
    return frozenset(
        [(base, k) for base, k in candidates if {base, as_sum(forest.scaled(base, -1))} & forest.partner_sums]
    )


def _split(forest: Forest, term: Term) -> tuple[Term, Term]:
    """Split a product into the related generators with whatever may combine with them, and the rest."""
    c, monomial, sums = term
    if not (related := forest.part(monomial, forest.related)):
        return number(1), term
    part, partners = forest.part(monomial, forest.related | forest.partners), _partners(forest, sums)
    taken = c if _takes_coefficient(forest, related) else 1
    return (taken, part, partners), (1 if taken == c else c, monomial - part, sums - partners)


@remembered
def _takes_coefficient(forest: Forest, monomial: int) -> bool:
    """Tell whether a power such as 2**x or sqrt(2*x) may combine with a number."""
    pairs = [gen.as_base_exp() for gen in forest.generators_in([(1, monomial, NO_SUMS)])]
    return any(Mul.make_args(base)[0].is_Number and not (base.is_Number and k.is_Rational) for base, k in pairs)


@remembered
def _of_related(forest: Forest, term: Term, flags: Flags) -> Term:
    return forest.asked_in_product(Mul.make_args(write(forest, term)), partial(_sympy_powsimp, flags=flags))


def _without_opposites(forest: Forest, term: Term) -> Term:
    """Merge each sum with its negative, so that the later argument takes the exponent of the earlier."""
    exponents, sign = dict(term[2]), 1
    for base, _ in term[2] if len({base.size for base in exponents}) < len(exponents) else ():
        if base in exponents and (other := as_sum(forest.scaled(base, -1))) in exponents:
            pair = sorted([base, other], key=lambda each: forest.order.key(write(forest, each.power(exponents[each]))))
            exponents[pair[1]] += (moved := exponents.pop(pair[0]))
            sign *= -1 if moved % 2 else 1
    powers = frozenset([power for power in exponents.items() if power[1]])
    return forest.distributed(forest.evaluated((sign * term[0], term[1], powers)))


def _by_exponents(forest: Forest, term: Term) -> Term:
    """Multiply the coefficient into a sum that is the only other first power, as SymPy does by grouping exponents."""
    c, monomial, sums = term
    firsts = [base for base, exponent in sums if exponent == 1]
    if c != 1 and len(firsts) == 1:
        related = forest.part(monomial, forest.related)
        others = [write(forest, factor).as_base_exp()[1] for factor in forest.factors((1, related, NO_SUMS))]
        if 1 not in forest.row(monomial - related) and S.One not in others:
            return forest.mul(forest.scaled(firsts[0], c), (1, monomial, sums - firsts[0].power()[2]))
    return forest.distributed(term)
