"""SymPy's `simplify` and `dotprodsimp`, as the passes that they run on a rational function."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from itertools import compress
from operator import or_
from typing import Any

from sympy import Dummy

from ..._errors import Declined
from ..expr.generators import sorted_generators
from . import values
from .contents import as_content_primitive, factor_terms, together
from .counts import algebraic_ops, count_ops
from .exchange import write
from .expansion import expand
from .forest import NO_SUMS, ONE, ZERO, Forest, Term, as_sum, bottom_up, is_hollow, number, sums_in
from .fractions import as_numer_denom, fraction, normal
from .powers import powsimp
from .signs import could_extract_minus_sign, signsimp

# dotprodsimp cancels from this many operations on, and has a rule of its own for one fewer.
_CANCELLED_OPS = 6


def simplify(forest: Forest, term: Term, ratio: float = 1.7, doit: bool = True) -> Term:
    """For generators that no pass for special functions touches."""

    def shorter(*choices: Term) -> Term:
        distinct = list(dict.fromkeys(choices))
        return min(distinct, key=partial(count_ops, forest)) if len(distinct) > 1 else distinct[0]

    original = signsimp(forest, term)
    content, term = as_content_primitive(forest, powsimp(forest, bottom_up(forest, original, normal)))
    term, cancelled = forest.mul(number(content), term), cancel(forest, original)
    term = shorter(shorter(together(forest, term), together(forest, cancelled)), cancelled, term)
    term = factor_terms(forest, term, sign=False)
    term = shorter(shorter(powsimp(forest, term, True, "exp"), powsimp(forest, term), term), cancelled)
    term = _filled(forest, shorter(term, factor_terms(forest, term), expand(forest, term, multinomial=False)))
    _check_denominator(forest, as_numer_denom(forest, term)[1])
    if could_extract_minus_sign(forest, term):
        term = signsimp(forest, forest.div(*map(forest.neg, fraction(forest, term))))
    if term != original and count_ops(forest, term) > ratio * count_ops(forest, original):
        term = original
    return bottom_up(forest, term, Forest.distributed) if doit else term


def cancel(forest: Forest, term: Term, lanes: Callable[[], list[int]] | None = None) -> Term:
    """`lanes` is as in `values.in_lowest_terms`.

    SymPy multiplies surds out, and then takes them for unknowns. So with those the result depends on the form.
    """
    if not forest.has_surds:
        return values.in_lowest_terms(forest, values.value(forest, term), lanes) if term[2] else term
    sides = as_numer_denom(forest, factor_terms(forest, signsimp(forest, term), radical=True))
    above, below = (expand(forest, side) for side in sides)
    if below == ZERO or (above == number(above[0]) and below == number(below[0])):
        raise Declined("SymPy finds no generator, or a zero denominator")
    return values.in_lowest_terms(forest, values.value(forest, above) * values.value(forest, below) ** -1, lanes)


def _filled(forest: Forest, term: Term) -> Term:
    """With the outermost hollow products multiplied out."""
    if is_hollow(term):
        return forest.distributed(term)
    factors = [forest.power(forest.mapped(base, partial(_filled, forest)), k) for base, k in term[2]]
    return forest.rebuilt(term, factors)


def _check_denominator(forest: Forest, below: Term) -> None:
    """Decline one that `radsimp` might rewrite."""
    if as_sum(below):
        again, rest = as_numer_denom(forest, below)
        if not as_sum(again) or rest != ONE or _is_number(forest, again):
            raise Declined("the denominator is a number, or collapses")


def _is_number(forest: Forest, term: Term) -> bool:
    if not any(gen.is_number for gen in forest.gens[1:]):
        return False
    monomials = [monomial for base in sums_in(term) for _, monomial, _ in base.terms()]
    return all(gen.is_number for monomial in monomials for gen in compress(forest.gens, forest.row(monomial)))


def is_cancelled_by_dotprodsimp(forest: Forest, expansion: Term) -> bool:
    """Whether it goes on to `cancel`. Otherwise the expansion is its result."""
    if not expansion[2] or _is_expanded_polynomial(forest, expansion):
        return False
    total, has_denominator = 0, False
    for count, is_seen in algebraic_ops(forest, expansion):
        total, has_denominator = total + count, has_denominator or is_seen
        if has_denominator and total >= _CANCELLED_OPS:
            return True
    if total == _CANCELLED_OPS - 1:
        raise Declined("SymPy has a rule for sums of two small fractions")
    return False


def _is_expanded_polynomial(forest: Forest, term: Term) -> bool:
    base = as_sum(term)
    return bool(base and base.is_flat and not reduce(or_, base.groups[NO_SUMS]) & forest.signs)


def is_polynomial(forest: Forest, term: Term) -> bool:
    """Whether it is written without a negative exponent."""
    terms = [term, *[inner for base in sums_in(term) for inner in base.terms()]]
    return not any(monomial & forest.signs or any(k < 0 for _, k in sums) for _, monomial, sums in terms)


def dummy_order(forest: Forest, expansion: Term) -> list[int]:
    """The lanes in Poly's order, once `dotprodsimp` has put a new Dummy for each function that it meets."""
    functions = {gen for gen in forest.gens if gen.args and not gen.is_Pow}
    stand_ins: dict[Any, Any] = {gen: gen for gen in forest.gens[1:] if gen not in functions}
    pending = [write(forest, expansion)] if functions else []
    while pending and functions:
        if (node := pending.pop()) in functions:
            functions.remove(node)
            stand_ins[Dummy()] = node
        elif node.is_Add or node.is_Mul or node.is_Pow:
            pending += node.args[::-1]
    if (ordered := sorted_generators(list(stand_ins))) is None:
        raise Declined("two generators print alike")
    return [forest.gens.index(stand_ins[gen]) for gen in ordered]
