"""SymPy's `signsimp`, and its choice between a sum and minus that sum."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from functools import cache

from sympy import default_sort_key

from ..._errors import Declined
from .exchange import write
from .forest import MINUS_ONE, Forest, Sum, Term, as_sum, bottom_up, is_hollow, remembered, sums_in


def could_extract_minus_sign(forest: Forest, term: Term) -> bool:
    return _is_negative(forest, base) if (base := as_sum(term)) else term[0] < 0


@remembered
def _is_negative(forest: Forest, base: Sum) -> bool:
    """Whether most terms are negative, or half of them and the one that is printed first."""
    if balance := sum([1 if c < 0 else -1 for c in base.coefficients()]):
        return balance > 0
    terms = base.terms()
    if not any(map(is_hollow, terms)):
        rows = [(forest.row(term[1]), term) for term in terms]
        for lane in _printing_order(forest, base.is_flat):
            highest = max([row[lane] for row, _ in rows])
            if len(rows := [pair for pair in rows if pair[0][lane] == highest]) == 1:
                return rows[0][1][0] < 0
    return bool(write(forest, base.power()).could_extract_minus_sign())


@remembered
def _printing_order(forest: Forest, is_flat: bool) -> list[int]:
    """The lanes that decide the order of terms before any sum does. Numbers, such as pi, count as coefficients."""
    gens = [(lane, gen) for lane, gen in enumerate(forest.gens) if not gen.is_number and (is_flat or gen.is_Symbol)]
    keyed = sorted([(default_sort_key(gen), lane) for lane, gen in gens])
    has_ties = any(first[0] == second[0] for first, second in itertools.pairwise(keyed))
    return [] if has_ties else [lane for _, lane in keyed]


def signsimp(forest: Forest, term: Term) -> Term:
    return _signsimp(forest, term) if term[2] else term


@remembered
def _signsimp(forest: Forest, term: Term) -> Term:
    term = bottom_up(forest, term, _sign_multiplied_in)
    # Each round turns only the outermost negative sums, and the second marks those that the first has made.
    if negative := {base for base in sums_in(term) if _is_negative(forest, base)}:
        term = _turned(forest, term, negative.__contains__, lambda base: False)
        term = _turned(forest, term, lambda base: _is_negative(forest, base), lambda base: base not in negative)
    if base := as_sum(term):
        return forest.mapped(base, lambda inner: signsimp(forest, inner))
    return bottom_up(forest, term, _sign_multiplied_in)


def _sign_multiplied_in(forest: Forest, term: Term) -> Term:
    return forest.neg(forest.neg(term)) if term[0] == -1 and is_hollow(term) else term


def _turned(forest: Forest, root: Term, turns: Callable[[Sum], bool], is_marked: Callable[[Sum], bool]) -> Term:
    """With -(-s) for each outermost sum s that `turns`. A marked one never leaves a hollow product."""

    @cache
    def factors(base: Sum, exponent: int) -> tuple[Term, ...]:
        if not turns(base):
            return (forest.power(forest.mapped(base, replaced), exponent),)
        if not as_sum(negated := forest.scaled(base, -1)):
            raise Declined("a sum collapses when it is negated")
        if exponent == 1 and is_marked(base):
            return MINUS_ONE, negated
        return (forest.power((-1, 0, negated[2]), exponent),)

    def replaced(term: Term) -> Term:
        changed = [factor for power in term[2] for factor in factors(*power)]
        return term if changed == [base.power(k) for base, k in term[2]] else forest.rebuilt(term, changed)

    return replaced(root)
