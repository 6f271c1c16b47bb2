"""SymPy's `signsimp`, and its choice between a sum and minus that sum."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise, takewhile

import sympy
from sympy import Add, I, default_sort_key

from ..._shared.errors import Declined
from ..expr.forest import Forest, remembered
from ..expr.generators import is_related
from ..expr.terms import Sum, Term, as_power, as_sum, is_hollow, number, sums_in
from ..expr.writer import write


@remembered
def _is_negative(forest: Forest, base: Sum) -> bool:
    """Tell whether most terms of a sum are negative, or half of them and the one that is printed first."""
    if balance := sum([1 if c < 0 else -1 for c in base.coefficients()]):
        return balance > 0
    terms = base.terms()
    if not base.used & forest.irregular and not any(map(is_hollow, terms)):
        rows = [(forest.row(term[1]), term) for term in terms]
        for lane in _printing_order(forest, tuple(forest.lanes_in(base.used)), base.is_flat):
            highest = max([row[lane] for row, _ in rows])
            if len(rows := [pair for pair in rows if pair[0][lane] == highest]) == 1:
                if len(terms) == 2 and not highest:  # it may be a number, which counts only before SymPy 1.15
                    break
                return rows[0][1][0] < 0
    return bool(write(forest, base.power()).could_extract_minus_sign())


@remembered
def _printing_order(forest: Forest, lanes: tuple[int, ...], is_flat: bool) -> list[int]:
    """List the lanes that decide the order of terms before any sum does, as far as SymPy's releases agree on them.

    Until 1.14 a number such as pi is part of the coefficient. From 1.15 on it is a generator, and symbols come first.
    """
    keyed = sorted([(default_sort_key(gen), lane) for lane in lanes if (gen := forest.gens[lane]) is not I])
    if any(first[0] == second[0] for first, second in pairwise(keyed)):
        return []
    earlier = [lane for key, lane in keyed if not forest.gens[lane].is_number and (is_flat or key[0] < Add.class_key())]
    later = sorted([lane for _, lane in keyed], key=lambda lane: not forest.gens[lane].is_Symbol)
    agreed = takewhile(lambda pair: pair[0] == pair[1] and not is_related(forest.gens[pair[0]]), zip(earlier, later))
    return [lane for lane, _ in agreed]


def signsimp(forest: Forest, term: Term) -> Term:
    return _signsimp(forest, term) if term[2] or forest.part(term[1], forest.compound) else term


@remembered
def _is_touched(forest: Forest, power: Term) -> bool:
    """Tell whether a power of a generator holds a negative sum, as sqrt(1 - x) does.

    SymPy then builds everything around that power again, even if the power comes out unchanged.
    """
    return any(inner.could_extract_minus_sign() for inner in write(forest, power).atoms(Add))


def _sympy_turned(expr: sympy.Expr) -> sympy.Expr:
    """Write each outermost negative sum, such as 1 - x, as the unevaluated product -(x - 1)."""
    negative = [inner for inner in expr.atoms(Add) if inner.could_extract_minus_sign()]
    return expr.xreplace({inner: sympy.Mul(-1, -inner, evaluate=False) for inner in negative})


@remembered
def _signsimp(forest: Forest, term: Term) -> Term:
    term = _signs_multiplied_in(forest, term)
    is_touched = any(_is_touched(forest, f) for f in forest.generator_powers(term))
    if not is_touched and (base := as_sum(term)) and base.is_flat:
        return term
    # Each round turns only the outermost negative sums, and the second marks those that the first has made.
    if (negative := {base for base in sums_in([term]) if _is_negative(forest, base)}) or is_touched:
        term = _turned(forest, term, negative.__contains__, lambda base: False)
        term = _turned(forest, term, partial(_is_negative, forest), lambda base: base not in negative)
    if base := as_sum(term):
        return forest.each_term(base, partial(signsimp, forest))
    return _signs_multiplied_in(forest, term)


def _sympy_signs_multiplied_in(expr: sympy.Expr) -> sympy.Expr:
    return expr.replace(
        lambda part: part.is_Mul and part.args[0] == -1 and len(part.args) == 2, lambda part: -part.args[1]
    )


@remembered
def _signs_multiplied_in(forest: Forest, term: Term) -> Term:
    """Replace each -(x + y) with -x - y, from the innermost outwards."""
    if not term[2] and forest.factors(term) == [term]:
        return forest.asked(term, _sympy_signs_multiplied_in)
    if not (power := as_power(term)):
        term = forest.each_factor(term, partial(_signs_multiplied_in, forest))
    elif power[1] != 1:
        term = forest.power(_signs_multiplied_in(forest, power[0].power()), power[1])
    else:
        term = forest.each_term(power[0], partial(_signs_multiplied_in, forest))
    return forest.neg(forest.neg(term)) if term[0] == -1 and is_hollow(term) else term


def _turned(forest: Forest, root: Term, turns: Callable[[Sum], bool], is_marked: Callable[[Sum], bool]) -> Term:
    """Write -(-s) for each outermost sum s that `turns`, and likewise inside the generators outside those.

    A marked sum never leaves a hollow product, and nor does a sum with a negative sum inside a generator.
    """
    changes = {f: forest.asked(f, _sympy_turned) for f in forest.generator_powers(root) if _is_touched(forest, f)}

    @cache
    def replacement(factor: Term) -> tuple[Term, ...]:
        if not (power := as_power(factor)):
            return (changes.get(factor, factor),)
        base, exponent = power
        if not turns(base):
            return (
                factor if base.is_flat and not changes else forest.power(forest.each_term(base, replaced), exponent),
            )
        if not as_sum(negated := forest.scaled(base, -1)):
            raise Declined("a sum collapses when it is negated", base.expr)
        if exponent == 1 and is_marked(base):
            return number(-1), negated
        return (forest.power((-1, 0, negated[2]), exponent),)

    def replaced(term: Term) -> Term:
        factors = forest.factors(term)
        changed = [new for factor in factors for new in replacement(factor)]
        is_kept = changed == factors and not (is_hollow(term) and changes.keys() & forest.generator_powers(term))
        return term if is_kept else forest.rebuilt(term, changed)

    return replaced(root)
