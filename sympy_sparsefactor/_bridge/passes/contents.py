"""The passes that take out what the terms of a sum share: `as_content_primitive`, `together` and `factor_terms`."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from inspect import unwrap
from math import gcd, lcm
from operator import mul

import sympy
from gmpy2 import mpq
from sympy import Expr, Mul, Rational

from ..._shared.deferred import np
from ..._shared.errors import Declined
from ..expr.doubles import Double
from ..expr.forest import Forest, has_integer, remembered
from ..expr.lanes import monomials_of
from ..expr.terms import (
    NO_SUMS,
    ONE,
    UNEVALUATED,
    Number,
    Powers,
    Sum,
    Table,
    Term,
    as_power,
    as_sum,
    lone,
    merged,
    number,
)
from ..expr.writer import write

# The common factor of some terms, their sum without it over their common denominator, and that denominator.
_Split = tuple[Term, Term, Term]


def _content(numbers: Collection[Number]) -> Number:
    """Return the positive rational that divides all the numbers. A float counts as 1."""
    exact = {1 if type(c) is Double else c for c in numbers}
    above, below = gcd(*[c.numerator for c in exact]), lcm(*[c.denominator for c in exact])
    return above if below == 1 else mpq(above, below)


@remembered
def primitive(forest: Forest, base: Sum) -> tuple[Number, Sum]:
    if (content := _content(base.coefficients())) == 1:
        return 1, base
    if not base.is_flat and any(poly.get(0) == -content and lone(sums) for sums, poly in base.groups.items()):
        raise Declined("a sum is a term of another")
    if type(content) is int and not base.has_floats:
        return content, forest.with_coefficients(base, lambda c: int(c) // content)
    return content, forest.with_coefficients(base, partial(mul, 1 / mpq(content)))


def as_content_primitive(forest: Forest, term: Term, radical: bool = False, clear: bool = True) -> tuple[Number, Term]:
    c, monomial, sums = term
    content, c = (1, c) if not c or type(c) is Double else (abs(c), 1 if c > 0 else -1)
    if not (factors := forest.factors(term)):
        return content, (c, monomial, sums)
    parts = []
    for factor in factors:
        scale, part = _content_of_factor(forest, factor, radical, clear)
        content *= scale
        parts.append(part)
    return content, forest.distributed((c, monomial, sums)) if parts == factors else forest.rebuilt(
        (c, monomial, sums), parts
    )


def _sympy_content(expr: Expr, radical: bool, clear: bool) -> tuple[Expr, Expr]:
    return expr.as_content_primitive(radical=radical, clear=clear)


@remembered
def _content_of_factor(forest: Forest, factor: Term, radical: bool, clear: bool) -> tuple[Number, Term]:
    if not (power := as_power(factor)):
        scale, rest = forest.asked(factor, _sympy_content, radical, clear)
        if scale != number(scale[0]):
            raise Declined("SymPy takes more than a number out of a power", write(forest, factor))
        return scale[0], rest
    base, exponent = power
    if exponent != 1:
        content, rest = 1, forest.keep_coeff(*_content_of_factor(forest, base.power(), radical, clear))
        if not as_sum(rest):
            content, rest = as_content_primitive(forest, rest, radical, clear)
        return 1 if content == 1 else mpq(content) ** exponent, forest.power(rest, exponent)

    def with_content_outside(term: Term) -> Term:
        return forest.keep_coeff(*as_content_primitive(forest, term, radical, clear))

    total = (
        base if forest.is_fixed(base, with_content_outside) else as_sum(forest.each_term(base, with_content_outside))
    )
    if total is None:
        raise Declined("a sum collapses when its terms lose their contents", base.expr)
    content, total = primitive(forest, total)
    if not clear and content.denominator > 1 and has_integer(total, inverse := mpq(1, content.denominator)):
        content, rest = content.numerator, forest.scaled(total, inverse)
    else:
        rest = total.power()
    return content, _with_radical_outside(forest, rest) if radical else rest


def _with_radical_outside(forest: Forest, term: Term) -> Term:
    """Write a sum as the product of the roots of integers that its terms share, and of what that leaves."""
    if not (base := as_sum(term)) or not base.used & forest.related:
        return term
    parts = {forest.part(monomial, forest.related) for poly in base.groups.values() for monomial in poly}
    radicands = [_radicands(forest, part) for part in parts]
    shared = Mul(*[gcd(*[each.get(q, 1) for each in radicands]) ** Rational(1, q) for q in radicands[0]])
    if shared == 1:
        return term
    radical = forest.read(shared)
    return forest.mul(radical, forest.add([forest.div(inner, radical) for inner in forest.terms(base)]))


@remembered
def _radicands(forest: Forest, monomial: int) -> dict[int, int]:
    """Return the integer whose q-th root a monomial has, for each q."""
    found: dict[int, int] = {}
    for factor in Mul.make_args(write(forest, (1, monomial, NO_SUMS))):
        if factor.is_Pow and factor.base.is_Integer and factor.exp.is_Rational:
            found[factor.exp.q] = found.get(factor.exp.q, 1) * abs(factor.base.p) ** factor.exp.p
    return found


@remembered
def _primitive_powers(forest: Forest, sums: Powers) -> tuple[Number, Powers]:
    scale, exponents = 1, dict[Sum, int]()
    for base, exponent in sums:
        content, base = primitive(forest, base)
        if exponents.get(base, 0) * exponent < 0:
            raise Declined("SymPy keeps this sum both above and below", base.expr)
        scale *= 1 if content == 1 else mpq(content) ** exponent
        exponents[base] = exponents.get(base, 0) + exponent
    return scale, frozenset(exponents.items())


def _shared(exponents: Collection[int]) -> tuple[int, int]:
    """Return the exponent of one base in the common factor, and in the common denominator of what that leaves."""
    low, high = min(exponents), max(exponents)
    common = low if low > 0 else high if high < 0 else 0
    return common, max(common - low, 0)


def _product(forest: Forest, rational: Number, size: Number, monomial: int, sums: Powers) -> Term:
    """Multiply out a term whose coefficient is held as a rational and a `size`, which is 1 or a positive float."""
    if size == 1:
        term = forest.evaluated((rational, monomial, sums))
        return forest.distributed(term) if term[2] else term
    above, below = forest.sides((size, monomial, sums))
    above, below = (forest.distributed(forest.evaluated(side)) for side in (above, below))
    return forest.mul(number(rational), forest.div(above, below))


def _split_terms(forest: Forest, terms: list[Term], fraction: bool) -> _Split:
    rationals, sizes, monomials, all_sums = [], list[Number](), [], []
    for c, monomial, sums in terms:
        if not c or (forest.irregular and forest.part(monomial, forest.irregular)):
            raise Declined("a term has become zero, or has a power that SymPy writes in two ways")
        scale, sums = _primitive_powers(forest, sums) if sums else (1, sums)
        # To SymPy a float is one more generator here.
        c, size = (1 if c > 0 else -1, abs(c)) if type(c) is Double else (c, 1)
        rationals.append(c * scale)
        sizes.append(size)
        monomials.append(monomial)
        all_sums.append(sums)
    scale, powers = _content(rationals), list(map(dict, set(all_sums)))
    of_gens = list(map(_shared, zip(*map(forest.row, monomials))))
    of_sums = {base: _shared([each.get(base, 0) for each in powers]) for base in set().union(*powers)}
    (_, common, common_sums), below = (
        (1, forest.monomial([k[i] for k in of_gens]), frozenset([(base, k[i]) for base, k in of_sums.items() if k[i]]))
        for i in (0, 1)
    )
    below = below if fraction else ONE
    size, sizes = (sizes[0], [1] * len(sizes)) if len(set(sizes)) == 1 else (1, sizes)
    shift, other_sums = below[1] - common, merged(below[2], frozenset([(base, -k) for base, k in common_sums]))
    inverse = 1 if scale == 1 else 1 / mpq(scale)
    above = forest.add(
        [
            _product(forest, c * inverse, own_size, monomial + shift, merged(sums, other_sums))
            for c, own_size, monomial, sums in zip(rationals, sizes, monomials, all_sums)
        ]
    )
    return _product(forest, scale, size, common, common_sums), above, forest.evaluated(below)


def _split_sum(forest: Forest, base: Sum, fraction: bool) -> _Split:
    """Split a flat sum. Where it is long, and no term needs evaluating afterwards, that takes no step for each term."""
    if (
        base.table
        and not base.used & forest.irregular
        and len(set(map(abs, base.table.coefficients))) > base.has_floats
    ):
        low, high = base.table.exponents.min(axis=0), base.table.exponents.max(axis=0)
        shared = np.where(high < 0, high, np.maximum(low, 0))
        common, lowest = monomials_of(np.array([shared, low]))
        if not forest.part(lowest, forest.related | forest.partners) and (fraction or common == lowest):
            if lowest:
                base = forest.tabled(Table(base.table.exponents - low, base.table.coefficients))
            content, base = primitive(forest, base)
            return (content, common, NO_SUMS), base.power(), (1, common - lowest, NO_SUMS)
    return _split_terms(forest, forest.terms(base), fraction)


def _joined(forest: Forest, split: _Split, is_primitive: bool, clear: bool) -> Term:
    """Return what SymPy's `gcd_terms` makes of the parts of a sum."""
    outside, above, below = split
    if (total := as_sum(above)) and not is_primitive:
        content, total = primitive(forest, total)
        outside, above = forest.mul(outside, number(content)), total.power()
    scale = outside[0]
    if total and not clear and scale.denominator > 1 and has_integer(total, inverse := mpq(1, scale.denominator)):
        scale, above = scale.numerator, forest.scaled(total, inverse)
    return forest.keep_coeff(scale, forest.div(forest.mul((1, *outside[1:]), above), below), clear)


def together(forest: Forest, term: Term, deep: bool = False, fraction: bool = True) -> Term:
    return forest.distributed(term) if not term[2] and not forest.compound else _together(forest, term, deep, fraction)


def _sympy_together(expr: Expr, deep: bool, fraction: bool) -> Expr:
    if not expr.is_Pow:
        return unwrap(sympy.together)(expr, deep, fraction)
    # Through the hook, since the base may be large.
    base, exponent = expr.args
    return expr.func(
        sympy.together(base, deep, fraction), sympy.together(exponent, deep, fraction) if deep else exponent
    )


def _together(forest: Forest, term: Term, deep: bool, fraction: bool) -> Term:
    factors = forest.factors(term)
    changed = [_together_factor(forest, factor, deep, fraction) for factor in factors]
    return forest.distributed(term) if changed == factors else forest.rebuilt(term, changed)


@remembered
def _together_factor(forest: Forest, factor: Term, deep: bool, fraction: bool) -> Term:
    if not (power := as_power(factor)):
        return forest.asked(factor, _sympy_together, deep, fraction)
    base, exponent = power
    if exponent != 1:
        return forest.power(_together_factor(forest, base.power(), deep, fraction), exponent)
    step = partial(together, forest, deep=deep, fraction=fraction)
    if forest.is_fixed(base, step):
        return _joined(forest, _split_sum(forest, base, fraction), False, True)
    return _joined(forest, _split_terms(forest, list(map(step, forest.terms(base))), fraction), False, True)


def factor_terms(
    forest: Forest, term: Term, radical: bool = False, clear: bool = False, fraction: bool = False, sign: bool = True
) -> Term:
    if not term[2] and not forest.part(term[1], forest.compound):
        return term
    return _factor_terms(forest, term, radical, clear, fraction, sign)


def _sympy_factor_terms(expr: Expr, *flags: bool) -> Expr:
    return (_of_arguments if expr.is_Pow or expr.is_Function else unwrap(sympy.factor_terms))(expr, *flags)


def _of_arguments(expr: Expr, *flags: bool) -> Expr:
    """Rebuild a generator from its treated arguments. They go through the hook, since they may be large."""
    if not (arguments := tuple([sympy.factor_terms(argument, *flags) for argument in expr.args])):
        return expr
    if (result := expr.func(*arguments)) != expr and arguments == expr.args:
        raise Declined(UNEVALUATED, expr)  # SymPy evaluates it in some terms, and not in others
    return result


@remembered
def _factor_terms(forest: Forest, term: Term, radical: bool, clear: bool, fraction: bool, sign: bool) -> Term:
    def inner(part: Term) -> Term:
        return factor_terms(forest, part, radical, clear, fraction, sign)

    if forest.factors(term) == [term] and not as_sum(term):
        if power := as_power(term):
            return forest.power(inner(power[0].power()), power[1])
        return forest.asked(term, _sympy_factor_terms, radical, clear, fraction, sign)
    content, rest = as_content_primitive(forest, term, radical, clear)
    if not rest[2] and forest.factors(rest) == [rest]:
        rest = forest.asked(rest, _of_arguments, radical, clear, fraction, sign)
        return forest.keep_coeff(content, rest, clear, sign)
    if not (total := as_sum(rest)):
        return forest.keep_coeff(content, forest.distributed(forest.each_factor(rest, inner)), clear, sign)
    if forest.is_fixed(total, inner):
        if all(c < 0 for c in total.coefficients()):
            content, total = -content, forest.with_coefficients(total, partial(mul, -1))
        split = _split_sum(forest, total, fraction)
    else:
        terms = list(map(inner, forest.terms(total)))
        if all(c < 0 for c, _, _ in terms):
            content, terms = -content, list(map(forest.neg, terms))
        split = _split_terms(forest, terms, fraction)
    return forest.keep_coeff(content, _joined(forest, split, True, clear), clear, sign)
