"""Sums, products and integer powers, with the evaluation that SymPy's constructors give them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from typing import Any, TypeVar

from gmpy2 import mpq

from ..._errors import Declined
from ..._limits import MAX_EXPONENT
from ..expr.lanes import lanes_for
from .square_roots import SquareRoots

# An int or an mpq.
Number = Any
# Sums with their nonzero exponents.
Powers = frozenset[tuple["Sum", int]]
# Any expression is a coefficient times a monomial times powers of sums. A coefficient other than 1 before a lone sum is
# SymPy's unevaluated 2*(x + y), which is called hollow.
Term = tuple[Number, int, Powers]
# The coefficient of each monomial.
Polynomial = dict[int, Number]
# The terms of a sum, by the powers of sums that they have.
Groups = dict[Powers, Polynomial]
Result = TypeVar("Result")

NO_SUMS: Powers = frozenset()
ZERO: Term = 0, 0, NO_SUMS
ONE: Term = 1, 0, NO_SUMS
MINUS_ONE: Term = -1, 0, NO_SUMS


class Sum:
    """Two terms or more. Equal sums of one forest are the same object."""

    __slots__ = ("expr", "groups", "is_flat", "size")

    def __init__(self, groups: Groups, size: int) -> None:
        self.groups, self.size, self.is_flat = groups, size, len(groups) == 1 and NO_SUMS in groups
        self.expr: Any = None  # SymPy's own, once it has been read or written

    def terms(self) -> list[Term]:
        return [(c, monomial, sums) for sums, poly in self.groups.items() for monomial, c in poly.items()]

    def coefficients(self) -> list[Number]:
        return [c for poly in self.groups.values() for c in poly.values()]

    def power(self, exponent: int = 1) -> Term:
        return 1, 0, frozenset([(self, exponent)])


def number(value: Number) -> Term:
    return value, 0, NO_SUMS


def lone(sums: Powers) -> Sum | None:
    """The sum that these powers are, if they are one first power."""
    if len(sums) == 1:
        ((base, exponent),) = sums
        if exponent == 1:
            return base
    return None


def as_sum(term: Term) -> Sum | None:
    """The sum that the term is, if SymPy's expression is an Add."""
    return lone(term[2]) if term[2] and not term[1] and term[0] == 1 else None


def is_one_power(term: Term) -> bool:
    """Whether it is a sum, or a power of one."""
    return len(term[2]) == 1 and not term[1] and term[0] == 1


def is_hollow(term: Term) -> bool:
    return not term[1] and term[0] != 1 and lone(term[2]) is not None


def merged(first: Powers, second: Powers) -> Powers:
    """Their product."""
    if not (first and second):
        return first or second
    exponents = dict(first)
    for base, exponent in second:
        if exponent := exponent + exponents.pop(base, 0):
            exponents[base] = exponent
    return frozenset(exponents.items())


class Forest:
    """Expressions in one list of generators, of which the first is I."""

    def __init__(self) -> None:
        self.gens: Sequence[Any] = ()
        self.has_i = self.has_surds = False
        self.roots: SquareRoots | None = None
        self.results: dict[tuple[Any, ...], Any] = {}
        self._sums: dict[Any, Sum] = {}

    def set_generators(self, gens: Sequence[Any], radicands: dict[int, int]) -> None:
        """Monomials can be taken apart from here on. `radicands` has those of I and the surds in use, by lane."""
        lanes = lanes_for(len(gens))
        self.gens, self.signs, self.row, self.monomial = gens, lanes.signs, lanes.row, lanes.monomial
        if radicands:
            self.has_i, self.has_surds = 0 in radicands, max(radicands.values()) > 0
            self.roots = SquareRoots(radicands, lanes)

    def has_surd(self, monomial: int) -> bool:
        """To SymPy that factor is a power, though its lane has 1."""
        return self.roots is not None and self.roots.radicand(monomial) > 1

    def sides(self, monomial: int) -> tuple[int, int]:
        """The numerator and the denominator."""
        if not monomial & self.signs:
            return monomial, 0
        above = self.monomial([e if e > 0 else 0 for e in self.row(monomial)])
        return above, above - monomial

    def interned(self, groups: Groups, size: int) -> Sum:
        """From that many terms, none of them zero."""
        key = frozenset([(sums, frozenset(poly.items())) for sums, poly in groups.items()])
        if (found := self._sums.get(key)) is None:
            if any(poly.get(0) == 1 and lone(sums) for sums, poly in groups.items()):
                raise Declined("a sum is a term of another")
            found = self._sums[key] = Sum(groups, size)
        return found

    def collected(self, groups: Groups) -> Term:
        """The sum of terms whose coefficients may be zero."""
        for sums, poly in list(groups.items()):
            if not all(poly.values()):
                groups[sums] = poly = {monomial: c for monomial, c in poly.items() if c}
            if not poly:
                del groups[sums]
        if (size := sum(map(len, groups.values()))) > 1:
            return self.interned(groups, size).power()
        return next(((c, monomial, sums) for sums, poly in groups.items() for monomial, c in poly.items()), ZERO)

    def add(self, terms: Iterable[Term]) -> Term:
        groups: Groups = {}
        for term in terms:
            inner = as_sum(term) if term[2] else None
            for c, monomial, sums in inner.terms() if inner else (term,):
                if (poly := groups.get(sums)) is None:
                    groups[sums] = {monomial: c}
                else:
                    poly[monomial] = poly.get(monomial, 0) + c
        return self.collected(groups)

    def scaled(self, base: Sum, factor: Number) -> Term:
        """A nonzero number multiplied into a sum."""
        if base.is_flat:
            poly = {monomial: c * factor for monomial, c in base.groups[NO_SUMS].items()}
            return self.interned({NO_SUMS: poly}, base.size).power()
        return self.add([(c * factor, monomial, sums) for c, monomial, sums in base.terms()])

    def mul(self, *factors: Term) -> Term:
        given = [factor for factor in factors if factor != ONE]
        if len(given) < 2:
            return given[0] if given else ONE
        c, monomial, sums = ONE
        for factor in given:
            c, monomial, sums = c * factor[0], monomial + factor[1], merged(sums, factor[2])
        if self.roots:
            rational, monomial = self.roots.evaluation(monomial)
            c *= rational
        if not c:
            return ZERO
        # A number times a hollow product stays hollow.
        if len(given) == 2 and any(map(is_hollow, given)) and any(f[1:] == ONE[1:] for f in given):
            return c, monomial, sums
        return self.distributed((c, monomial, sums))

    def distributed(self, term: Term) -> Term:
        """With the coefficient of a hollow product multiplied into its sum."""
        return self.scaled(base, term[0]) if not term[1] and term[0] != 1 and (base := lone(term[2])) else term

    def power(self, term: Term, exponent: int) -> Term:
        """To a nonzero exponent."""
        if exponent == 1:
            return term
        c, monomial, sums = term
        if exponent < 0 and (not c or (self.has_i and any(is_gaussian(base) for base, _ in sums))):
            raise Declined("SymPy has rules of its own for the inverse of this number")
        if exponent != -1 and abs(exponent) * max(map(abs, (*self.row(monomial), *dict(sums).values()))) > MAX_EXPONENT:
            raise Declined("an exponent exceeds the degree limit")
        rational, monomial = self.roots.evaluation(monomial * exponent) if self.roots else (1, monomial * exponent)
        c = (c if c == 1 else mpq(c) ** exponent) * rational
        return self.distributed((c, monomial, frozenset([(base, k * exponent) for base, k in sums])))

    def div(self, above: Term, below: Term) -> Term:
        return above if below == ONE else self.mul(above, self.power(below, -1))

    def neg(self, term: Term) -> Term:
        return self.scaled(base, -1) if (base := as_sum(term)) else (-term[0], term[1], term[2])

    def keep_coeff(self, factor: Number, term: Term, clear: bool = True, sign: bool = False) -> Term:
        """A nonzero number times a term, which is not multiplied into a sum unless it is -1 and `sign` is false."""
        if factor == -1 and not sign:
            return self.neg(term)
        if not clear and factor.denominator > 1 and (base := as_sum(term)) and has_integer(base, factor):
            raise Declined("SymPy leaves these products unevaluated")
        return factor * term[0], term[1], term[2]

    def rebuilt(self, term: Term, factors: Iterable[Term]) -> Term:
        """The product with `factors` in place of its powers of sums."""
        return self.mul(number(term[0]), (1, term[1], NO_SUMS), *factors)

    def mapped(self, base: Sum, change: Callable[[Term], Term]) -> Term:
        """The sum with `change` applied to those terms that have sums."""
        if not base.is_flat:
            terms = base.terms()
            if (changed := [change(term) if term[2] else term for term in terms]) != terms:
                return self.add(changed)
        return base.power()


def is_gaussian(base: Sum) -> bool:
    """Whether it is a + b*I, whose inverse SymPy evaluates."""
    return base.is_flat and base.groups[NO_SUMS].keys() == {0, 1}


def has_integer(base: Sum, factor: Number) -> bool:
    """Whether a coefficient of the sum becomes an integer when it is multiplied by `factor`."""
    return any((c * factor).denominator == 1 for c in base.coefficients())


def remembered(function: Callable[..., Result]) -> Callable[..., Result]:
    """For a function of a forest and positional arguments. A shared sum is then treated once."""

    @wraps(function)
    def lookup(forest: Forest, *arguments: Any) -> Result:
        if (result := forest.results.get(key := (function, *arguments))) is None:
            result = forest.results[key] = function(forest, *arguments)
        return result

    return lookup


def sums_in(term: Term) -> Iterator[Sum]:
    """At any depth, each once."""
    pending = [base for base, _ in term[2]]
    seen = set(pending)
    for base in pending:
        yield base
        pending += (inner := {other for sums in base.groups for other, _ in sums} - seen)
        seen |= inner


@remembered
def bottom_up(forest: Forest, term: Term, step: Callable[[Forest, Term], Term]) -> Term:
    """`step` on each node, after it has been rebuilt from its changed arguments. It must leave monomials alone."""
    if not term[2]:
        return term
    if base := as_sum(term):
        return step(forest, forest.mapped(base, lambda inner: bottom_up(forest, inner, step)))
    if is_one_power(term):
        ((base, exponent),) = term[2]
        return step(forest, forest.power(bottom_up(forest, base.power(), step), exponent))
    factors = [base.power(exponent) for base, exponent in term[2]]
    changed = [bottom_up(forest, factor, step) for factor in factors]
    return step(forest, term if changed == factors else forest.rebuilt(term, changed))
