"""The forest: sums, products and integer powers of terms, with the evaluation that SymPy's constructors give them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial, wraps
from operator import mul
from typing import Any, TypeVar

from gmpy2 import mpq
from sympy import Dummy, Expr, I, Mul, S

from ..._shared.errors import Declined
from ..._shared.limits import MAX_EXPONENT
from ..patch.internals import product
from .doubles import Double
from .generators import has_plain_powers
from .lanes import FULL_LANE, LANE
from .reader import Reader
from .store import Store, WidthCheck
from .terms import (
    NO_SUMS,
    ONE,
    UNEVALUATED,
    ZERO,
    Groups,
    Number,
    Powers,
    Sum,
    Term,
    as_sum,
    is_hollow,
    lone,
    merged,
    number,
    sums_in,
)
from .writer import write

Result = TypeVar("Result")
Step = Callable[[Term], Term]

# Stands for the other factors of a product, of which SymPy is shown a part.
OTHERS = Dummy("others")


def remembered(function: Callable[..., Result]) -> Callable[..., Result]:
    """Keep the results of a function of a forest and positional arguments, so that a shared sum is treated once."""

    @wraps(function)
    def lookup(forest: Forest, *arguments: Any) -> Result:
        if (result := forest.results.get(key := (function, *arguments))) is None:
            result = forest.results[key] = function(forest, *arguments)
        return result

    return lookup


class Forest(Store):
    """The terms of some expressions, and SymPy's arithmetic on them."""

    def __init__(self, check_width: WidthCheck) -> None:
        super().__init__(check_width)
        self.results: dict[tuple[Any, ...], Any] = {}
        self.is_sound = True  # False once it may hold an unevaluated sum, or half of a generator

    def read_value(self, expr: Expr) -> Term:
        """Read an expression for its value alone, to which the order of its arguments makes no difference."""
        self.is_sound = False
        return Reader(self).read(expr)

    def read(self, expr: Expr) -> Term:
        """Read an expression whose form matters, and decline it unless it is as SymPy's constructors leave it."""
        was_sound, self.is_sound = self.is_sound, False
        term = (reader := Reader(self)).read(expr)
        reader.check_order(expr)
        for groups in {term[2]: {term[1]: term[0]}}, *[self.sums[id(new)].groups for new in reader.new_sums]:
            for sums, monomials in groups.items():
                for part in {self.part(m, self.related | self.partners) for m in monomials} if self.related else ():
                    if self.evaluated((1, part, sums)) != (1, part, sums):
                        raise Declined(UNEVALUATED, write(self, (1, part, sums)))
        self.is_sound = was_sound
        return term

    def lane(self, gen: Expr) -> int:
        """Return the lane of a generator that a caller has named, which need not occur in any term."""
        if gen not in self.lanes and isinstance(gen, Expr):
            self.read(gen)
        if gen not in self.lanes or self.mask(gen) & self.irregular:
            raise Declined("a named generator is a sum, a product or a power", gen)
        return self.lanes[gen]

    # What SymPy is asked.

    @remembered
    def asked(self, term: Term, function: Callable[..., Any], *arguments: Any) -> Any:
        """Return the term, or the tuple of terms, that one of SymPy's functions makes of a term."""
        result = function(expr := write(self, term), *arguments)
        if type(result) is tuple:
            return tuple([term if each == expr else self.read(each) for each in result])
        return term if result == expr else self.read(result)

    def asked_in_product(self, factors: Iterable[Expr], function: Callable[[Expr], Expr]) -> Term:
        """Return what one of SymPy's functions makes of some factors of a longer product."""
        arguments = Mul.make_args(function(Mul(OTHERS, *factors)))
        if OTHERS not in arguments:
            raise Declined("SymPy's result depends on all the factors of a product")
        return Reader(self).read(product(tuple([each for each in arguments if each != OTHERS]) or (S.One,)))

    def evaluated(self, term: Term) -> Term:
        """Return a term with its related generators multiplied together, so that sqrt(x)**2 becomes x."""
        if not self.related:
            return term
        c, monomial, sums = term
        if any(k == -1 and base.used & self.related and self.is_gaussian(base) for base, k in sums):
            raise Declined("SymPy has a rule of its own for the inverse of a complex number")
        if not self.part(monomial, self.related):
            return term
        part, partners = self.part(monomial, self.related | self.partners), NO_SUMS
        if sums and self.partner_sums:
            partners = frozenset([power for power in sums if power[0] in self.partner_sums])
        factor, result, new_sums = self._evaluation(part, partners)
        return c * factor, monomial - part + result, merged(sums - partners if partners else sums, new_sums)

    @remembered
    def _evaluation(self, monomial: int, sums: Powers) -> Term:
        factors = [write(self, base.power()) ** k for base, k in sums]
        powers = [(gen, exponent) for gen, exponent in zip(self.gens, self.row(monomial)) if exponent]
        for gen, exponent in powers:
            base, factor = gen.as_base_exp()[0], gen**exponent
            # Two factors sqrt(1/x) become 1/x, which SymPy then leaves unmerged beside another power of x.
            is_unmerged = len(powers) + len(sums) > 1 and factor.as_base_exp()[0] == base.as_base_exp()[0] != base
            # So does x**(a + 1) squared, beside x**(2*a + 2).
            if is_unmerged or factor in factors or (factor.is_Mul and not base.is_Number):
                raise Declined("SymPy's product depends on how its factors are grouped", gen)
            factors.append(factor)
        return self.asked_in_product(factors, lambda expr: expr)

    def are_independent(self, *terms: Term) -> bool:
        """Tell whether SymPy evaluates no product of the generators in the terms, so that they can be variables."""
        if not self.related or not (gens := self.generators_in(terms, self.related)):
            return True
        together = 1, sum([1 << LANE * self.lanes[gen] for gen in gens]), NO_SUMS
        return all(map(has_plain_powers, gens)) and self.evaluated(together) == together

    def are_variables(self, gens: Iterable[Expr]) -> bool:
        """Tell the same of some generators."""
        return not self.related or self.are_independent((1, self.mask(*gens) // FULL_LANE, NO_SUMS))

    # The parts of terms and sums.

    def terms(self, base: Sum) -> list[Term]:
        """List the terms of a sum. Where they have floats they are in SymPy's order, which decides the roundings."""
        return self.ordered_terms(base) if base.has_floats else base.terms()

    @remembered
    def ordered_terms(self, base: Sum) -> list[Term]:
        """List the terms of a sum in SymPy's order."""
        return list(map(Reader(self).read, write(self, base.power()).args))

    def sides(self, term: Term) -> tuple[Term, Term]:
        """Split a term by the signs of its exponents, into a numerator and a denominator that are not evaluated."""
        c, up, sums = term
        down, above, below = 0, sums, NO_SUMS
        if up & self.signs:
            down = self.monomial([0 if k > 0 else -k for k in self.row(up)])
        if sums:
            below = frozenset([(base, -k) for base, k in sums if k < 0])
            above = frozenset([power for power in sums if power[1] > 0]) if below else sums
        return (c.numerator, up + down, above), (c.denominator, down, below)

    def factors(self, term: Term) -> list[Term]:
        """List the factors of a term that a pass may look into: the powers of sums and of compound generators."""
        factors = [(1, 0, frozenset([power])) for power in term[2]]
        return factors + self.powers(part) if (part := self.part(term[1], self.compound)) else factors

    @remembered
    def powers(self, monomial: int) -> list[Term]:
        """List the powers of generators in a monomial."""
        return [(1, k << LANE * lane, NO_SUMS) for lane, k in enumerate(self.row(monomial)) if k]

    @remembered
    def _powers_in(self, base: Sum) -> set[Term]:
        if base.table:
            columns = {
                lane: base.table.exponents[:, lane].tolist() for lane in self.lanes_in(base.used & self.compound)
            }
            return {(1, k << LANE * lane, NO_SUMS) for lane, column in columns.items() for k in set(column) if k}
        parts = {self.part(monomial, self.compound) for poly in base.groups.values() for monomial in poly}
        return {factor for part in parts for factor in self.powers(part)}

    def generator_powers(self, term: Term) -> set[Term]:
        """Return the powers of compound generators that occur in a term, at any depth."""
        if not self.compound or not self.used(term) & self.compound:
            return set()
        inner = [self._powers_in(base) for base in sums_in([term]) if base.used & self.compound]
        return set(self.powers(self.part(term[1], self.compound))).union(*inner)

    def is_fixed(self, base: Sum, step: Step) -> bool:
        """Tell whether a sum is flat, and `step` leaves all its powers of compound generators alone."""
        return base.is_flat and not (base.used & self.compound and any(step(f) != f for f in self._powers_in(base)))

    def is_gaussian(self, base: Sum) -> bool:
        """Tell whether a sum is a number a + b*I, whose inverse SymPy evaluates."""
        return base.size == 2 and base.is_flat and self.generators_in([base.power()]) == [I]

    # SymPy's constructors.

    def add(self, terms: Iterable[Term]) -> Term:
        groups: Groups = {}
        pending = list(terms)
        for term in pending:
            c, monomial, sums = term
            if sums and (inner := as_sum(term)):
                pending += inner.terms()  # last, as in SymPy, which matters to floats
            elif (poly := groups.get(sums)) is None:
                groups[sums] = {monomial: c}
            else:
                poly[monomial] = poly.get(monomial, 0) + c
        return self.collected(groups)

    def settled(self, groups: Groups) -> Term:
        """Add up products that have been collected, but not yet evaluated or multiplied into a lone sum."""
        others = []
        for sums, poly in groups.items():
            moved = [m for m in poly if self.part(m, self.related)] if self.related else []
            for monomial in moved + [0] * (0 in poly and lone(sums) is not None):
                if c := poly.pop(monomial):
                    others.append(self.distributed(self.evaluated((c, monomial, sums))))
        if not others:
            return self.collected(groups)
        return self.add([(c, monomial, sums) for sums, poly in groups.items() for monomial, c in poly.items()] + others)

    def mul(self, *factors: Term) -> Term:
        given = [factor for factor in factors if factor != ONE]
        if len(given) < 2:
            return given[0] if given else ONE
        if self.has_floats:
            given.sort(key=lambda factor: factor[1:] != ONE[1:])  # SymPy multiplies plain numbers first
        c, monomial, sums = ONE
        for factor in given:
            c, monomial, sums = c * factor[0], monomial + factor[1], merged(sums, factor[2])
        if not c:
            return ZERO
        # A rational times a hollow product stays hollow.
        is_pair = len(given) == 2 and any(map(is_hollow, given))
        if is_pair and any(f[1:] == ONE[1:] and type(f[0]) is not Double for f in given):
            return c, monomial, sums
        return self.distributed(self.evaluated((c, monomial, sums)))

    def power(self, term: Term, exponent: int) -> Term:
        """Raise a term to a nonzero exponent."""
        if exponent == 1:
            return term
        c, monomial, sums = term
        if exponent < 0 and (not c or (self.related and any(self.is_gaussian(base) for base, _ in sums))):
            raise Declined("SymPy has rules of its own for the inverse of zero or of a complex number")
        if exponent != -1 and abs(exponent) * max(map(abs, (*self.row(monomial), *dict(sums).values()))) > MAX_EXPONENT:
            raise Declined("an exponent exceeds the degree limit")
        if c != 1:
            c = self.asked(number(c), pow, exponent)[0] if type(c) is Double else mpq(c) ** exponent
        powers = frozenset([(base, k * exponent) for base, k in sums])
        return self.distributed(self.evaluated((c, monomial * exponent, powers)))

    def div(self, above: Term, below: Term) -> Term:
        return above if below == ONE else self.mul(above, self.power(below, -1))

    def neg(self, term: Term) -> Term:
        return self.scaled(base, -1) if (base := as_sum(term)) else (-term[0], term[1], term[2])

    def scaled(self, base: Sum, factor: Number) -> Term:
        """Multiply a nonzero number into a sum."""
        if base.is_flat:
            return self.with_coefficients(base, partial(mul, factor)).power()
        terms = [(c * factor, monomial, sums) for c, monomial, sums in self.terms(base)]
        return self.add(map(self.distributed, terms) if type(factor) is Double else terms)

    def distributed(self, term: Term) -> Term:
        """Multiply the coefficient of a hollow product into its sum, and leave any other term alone."""
        return self.scaled(base, term[0]) if not term[1] and term[0] != 1 and (base := lone(term[2])) else term

    def keep_coeff(self, factor: Number, term: Term, clear: bool = True, sign: bool = False) -> Term:
        """Multiply a term by a nonzero number, which stays outside a sum unless it is -1 and `sign` is false."""
        if factor == -1 and not sign:
            return self.neg(term)
        if not clear and factor.denominator > 1 and (base := as_sum(term)) and has_integer(base, factor):
            raise Declined("SymPy leaves these products unevaluated")
        return factor * term[0], term[1], term[2]

    def rebuilt(self, term: Term, factors: Iterable[Term]) -> Term:
        """Return a product with `factors` in place of those that the method `factors` lists."""
        factors = [number(term[0]), (1, term[1] - self.part(term[1], self.compound), NO_SUMS), *factors]
        numbers = [f[0] for f in factors if abs(f[0]) != 1] if self.has_floats else ()
        if len(numbers) > 2 and Double in map(type, numbers):
            raise Declined("the order of the factors would decide how their floats are rounded")
        return self.mul(*factors)

    def each_factor(self, term: Term, step: Step) -> Term:
        """Apply `step` to the `factors` of a product. If it changes none, a hollow product stays hollow."""
        factors = self.factors(term)
        return term if (changed := list(map(step, factors))) == factors else self.rebuilt(term, changed)

    def each_term(self, base: Sum, step: Step) -> Term:
        """Apply `step` to the terms of a sum that have any `factors`."""
        if base.is_flat and not base.used & self.compound:
            return base.power()
        terms = self.terms(base)
        changed = [step(term) if term[2] or self.part(term[1], self.compound) else term for term in terms]
        return base.power() if changed == terms else self.add(changed)


def has_integer(base: Sum, factor: Number) -> bool:
    """Tell whether a coefficient of a sum becomes an integer when it is multiplied by a rational `factor`."""
    return any(type(c) is not Double and (c * factor).denominator == 1 for c in base.coefficients())
