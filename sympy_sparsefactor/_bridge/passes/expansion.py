"""SymPy's `expand`, with its seven standard hints."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from inspect import unwrap
from typing import NamedTuple

from sympy import Expr, multinomial_coefficients

from ..._shared.errors import Declined
from ..expr.forest import Forest, remembered
from ..expr.generators import combines_freely
from ..expr.terms import (
    NO_SUMS,
    ONE,
    Groups,
    Number,
    Sum,
    Term,
    as_power,
    as_sum,
    groups_of,
    has_denominators,
    has_floats,
    is_flat,
    is_hollow,
    merged,
    number,
    powers_of_sums,
)
from ..expr.values import Variables
from ..expr.writer import write
from ..patch.internals import expand_by_hint
from .fractions import fraction

# From this many products of terms on, packing repays its cost.
_PACKED_PAIRS = 1500


class Hints(NamedTuple):
    """The hints of `expand`, in the order in which SymPy first applies them."""

    basic: bool = True
    log: bool = True
    multinomial: bool = True
    mul: bool = True
    power_base: bool = True
    power_exp: bool = True


ALL_HINTS = Hints()


def expand(forest: Forest, term: Term, hints: Hints = ALL_HINTS, deep: bool = True) -> Term:
    """Expand a term. Without `deep` it must be a sum, a product or a power of a sum."""
    is_stable = not deep or has_stable_generators(forest, term, hints)
    if is_stable and is_flat(term) and not forest.used(term) & forest.related:
        return term
    if hints.multinomial and any(gen.is_number for gen in forest.generators_in([term], forest.compound)):
        _check_powers_of_numbers(forest, term)
    if deep and is_stable and hints.mul and hints.multinomial and is_polynomial(forest, term):
        variables = Variables(forest, forest.generators_in([term]), is_rewriting=True)
        return variables.expanded(variables.value(term))
    first = [hint for hint in Hints._fields if getattr(hints, hint) and (hint in _STEPS or not is_stable)]
    again = [hint for hint in ("multinomial", "mul", "log") if hint in first]
    for hint in first:
        term = _applied(forest, term, hint, hints, deep)
    while True:
        before = term
        for hint in again:
            term = _applied(forest, term, hint, hints, deep)
        if term == before:
            return term


def _check_powers_of_numbers(forest: Forest, term: Term) -> None:
    """Decline a term with a power of a sum such as exp(I*pi/3) + exp(-I*pi/3), whose two parts are rational.

    SymPy replaces such a sum by its real and imaginary parts before it takes the power. An inverse counts as a power,
    since multiplying out may square it.
    """
    for base in {base for base, k in powers_of_sums(term) if k != 1 and not forest.is_gaussian(base)}:
        is_number = all(gen.is_number for gen in forest.generators_in([base.power()]))
        if is_number and all(part.is_Rational for part in write(forest, base.power()).as_real_imag()):
            raise Declined("a sum of irrational numbers is rational", base.expr)


def is_polynomial(forest: Forest, term: Term) -> bool:
    """Tell whether the expansion of a term depends on its value alone, if its generators are stable."""
    return not (has_denominators(term) or has_floats(term)) and forest.are_independent(term)


def has_stable_generators(forest: Forest, term: Term, hints: Hints = ALL_HINTS) -> bool:
    """Tell whether the hints leave all the powers of compound generators in a term alone."""
    return all(forest.asked(factor, _sympy_expand, hints) == factor for factor in forest.generator_powers(term))


def _sympy_expand(expr: Expr, hints: Hints) -> Expr:
    return unwrap(Expr.expand)(expr, **hints._asdict())


def _sympy_hint(expr: Expr, hint: str, hints: Hints) -> Expr:
    return expand_by_hint(expr, hint, hints._asdict())


def _applied(forest: Forest, term: Term, hint: str, hints: Hints, deep: bool) -> Term:
    if deep:
        return _from_below(forest, term, hint, hints)
    if not term[2] and forest.part(term[1], forest.related):
        raise Declined("the product has become a power of a generator")
    return _STEPS[hint](forest, term)


def _from_below(forest: Forest, term: Term, hint: str, hints: Hints) -> Term:
    """Apply one hint to each node of a term, from the innermost outwards."""
    if not term[2] and not forest.part(term[1], forest.compound):
        return term
    if forest.factors(term) == [term]:
        return _factor_from_below(forest, term, hint, hints)
    term = forest.each_factor(term, lambda factor: _factor_from_below(forest, factor, hint, hints))
    return _STEPS[hint](forest, term) if hint in _STEPS else term


@remembered
def _factor_from_below(forest: Forest, factor: Term, hint: str, hints: Hints) -> Term:
    step = partial(_from_below, forest, hint=hint, hints=hints)
    if not (power := as_power(factor)):
        is_stable = forest.asked(factor, _sympy_expand, hints) == factor
        return factor if is_stable else forest.asked(factor, _sympy_hint, hint, hints)
    base, exponent = power
    if exponent == 1:
        return factor if _is_finished(forest, base, step) else forest.each_term(base, step)
    factor = forest.power(step(base.power()), exponent)
    return _STEPS[hint](forest, factor) if hint in _STEPS else factor


def _is_finished(forest: Forest, base: Sum, step: partial[Term]) -> bool:
    """Tell, without a step for each term, that a sum has only integral terms over one finished denominator each."""
    if base.used & forest.related or any(step(factor) != factor for factor in forest.generator_powers(base.power())):
        return False
    return base.is_flat or all(
        not sums or ([k for _, k in sums] == [-1] and step((1, 0, sums)) == (1, 0, sums) and _is_integral(forest, poly))
        for sums, poly in base.groups.items()
    )


def _is_integral(forest: Forest, poly: dict[int, Number]) -> bool:
    return all(c.denominator == 1 and not monomial & forest.signs for monomial, c in poly.items())


def _power_multiplied_out(forest: Forest, term: Term) -> Term:
    """Multiply out a power of a sum, and leave any other term alone."""
    if not (power := as_power(term)) or abs(power[1]) == 1:
        return term
    base, exponent = power[0], abs(power[1])
    is_free = all(map(combines_freely, forest.generators_in([term], forest.related)))
    if not (base.is_flat and is_free) or base.has_floats:
        terms, rows = forest.terms(base), multinomial_coefficients(base.size, exponent).items()
        powers = [[ONE, *[forest.power(each, k) for k in range(1, exponent + 1)]] for each in terms]
        result = forest.add([forest.mul(number(int(c)), *map(list.__getitem__, powers, row)) for row, c in rows])
    elif forest.are_independent(term):
        variables = Variables(forest, forest.generators_in([term]), is_rewriting=True)
        result = variables.expanded(variables.value(base.power(exponent)))
    else:  # by squaring, so that related generators are evaluated as they grow
        result = base.power()
        for bit in bin(exponent)[3:]:
            result = _product(forest, result, result)
            result = _product(forest, result, base.power()) if bit == "1" else result
    return forest.power(result, 1 if power[1] > 0 else -1)


def _multiplied_out(forest: Forest, term: Term) -> Term:
    """Multiply out the denominator of one product, and then distribute the product over its sums."""
    if not _is_product(forest, term) or not (term[2] or forest.part(term[1], forest.related)):
        return term
    above, below = fraction(forest, term)
    if _is_product(forest, below):
        above, below = _multiplied_out(forest, above), _multiplied_out_below(forest, below)
    c, monomial, powers = term = forest.div(above, below)
    sums = [base.power() for base, exponent in powers if exponent == 1]
    if not sums or as_power(term):
        return term
    # The grouping matters to roundings, to what cancels, and to what related generators become.
    if len(sums) > 1 and (has_floats(term) or (len(sums) > 2 and not all(_is_plain(forest, each) for each in sums))):
        sums.sort(key=lambda each: forest.order.key(write(forest, each)))
    plain = c, monomial, frozenset([power for power in powers if power[1] != 1])
    return _product(forest, forest.distributed(plain), _product_by_halves(forest, sums))


_STEPS = {"multinomial": _power_multiplied_out, "mul": _multiplied_out}
_multiplied_out_below = remembered(_multiplied_out)


def _is_plain(forest: Forest, term: Term) -> bool:
    return all(base.is_flat and not base.used & forest.related for base, _ in term[2])


def _is_product(forest: Forest, term: Term) -> bool:
    c, monomial, sums = term
    return (c != 1) + len(sums) + (forest.layout.count - forest.row(monomial).count(0) if monomial else 0) > 1


def _product_by_halves(forest: Forest, sums: list[Term]) -> Term:
    if len(sums) == 1:
        return sums[0]
    return _product(
        forest, *[_product_by_halves(forest, half) for half in (sums[: len(sums) // 2], sums[len(sums) // 2 :])]
    )


def _product(forest: Forest, first: Term, second: Term) -> Term:
    """Multiply each term of one sum by each of another, and add them up. Either may be a single term."""
    if first == ONE:
        return second
    if (forest.used(first) | forest.used(second)) & forest.related:
        powers = forest.generators_in([first, second], forest.related)
        bases = [gen.base for gen in powers if gen.is_Pow and gen.exp.is_Add]
        if len(set(bases)) < len(bases):  # x**(a + 1) squared is x**(2*a + 2), which may merge again
            raise Declined("SymPy merges these symbolic powers in an order of its own")
    is_rounded = has_floats(first) or has_floats(second)
    listed = forest.ordered_terms if is_rounded else forest.terms
    left, right = (listed(base) if (base := as_sum(each)) else [each] for each in (first, second))
    if is_rounded or any(map(is_hollow, left + right)) or len(left) * len(right) < 8:
        return forest.add([forest.mul(a, b) for a in left for b in right])
    groups: Groups = {}
    of_second = groups_of(second).items()
    for sums, f in groups_of(first).items():
        for other_sums, g in of_second:
            poly = groups.setdefault(merged(sums, other_sums), {})
            short, long = sorted((f, g), key=len)
            if len(short) > 3 and len(f) * len(g) >= _PACKED_PAIRS:
                with suppress(Declined):  # packing would inflate them
                    variables = Variables(forest, forest.generators_in([first, second]), is_rewriting=True)
                    short, long = (
                        {0: 1},
                        groups_of(variables.expanded(variables.packed(f) * variables.packed(g)))[NO_SUMS],
                    )
            for shift, factor in short.items():
                for monomial, c in long.items():
                    poly[monomial + shift] = poly.get(monomial + shift, 0) + c * factor
    return forest.settled(groups)
