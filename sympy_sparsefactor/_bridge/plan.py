"""The choice between SymPy and the backend, which under plain enable() goes to whichever is likely to be quicker.

A `check_*` function raises Declined to leave a problem to SymPy, and an `is_*` function tells a hook at a glance to do
so. The operations, such as `gcd`, return the Allowance under which the engine is to run. Where the caller has asked for
the backend, it takes every size.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from math import comb, inf, log2, prod
from typing import Any

from sympy import Add, Mul, Pow

from .._polynomials.packed.poly import Packed
from .._shared.allowance import Allowance
from .._shared.errors import Declined
from .._shared.limits import MAX_GENERATORS, check_generators
from . import stock_costs
from .patch.scope import takes_every_size
from .stock_costs import MICROSECOND, Form, Size

__all__ = ["Form"]

# A Packed, or a dictionary of terms.
Polynomial = Any
Weighing = Callable[[Sequence[Polynomial], Any, Form], AbstractContextManager[None]]

# The commonest answers are made once, and returned. The second hands the call to another hook, so no report lists it.
SMALL, PASSED_ON = Declined("the input is small"), Declined("")
_UNLIMITED = nullcontext()

# The nanoseconds of the small path's glance, for a call and for each term. They are about the least that SymPy takes.
GCD_GLANCE, FACTORING_GLANCE = (200_000, 10_000), (1_000_000, 30_000)
# The least that the general path takes: in one variable, in more, and over a number field. A gcd must repay an
# interpolation. A factorization need only repay one image, since lifting costs SymPy far more than us.
# `python -m benchmarks.choice` measures these, and the crossovers below.
LEAST_MICROSECONDS = {"gcd": (700, 3500, 5000), "square_free": (700, 1800, 4000), "factorization": (500, 700, 1000)}
# Packing a word of a coefficient, with its copies. The price is high because SymPy needs none of that memory.
WORD_COST = 60
# Converting a packed problem for SymPy and its result back, for a call and for each term.
CONVERSION_COST, CONVERSION_COST_PER_TERM = 400 * MICROSECOND, 10 * MICROSECOND
# Packing and unpacking the operands of a division, likewise.
PACKING_COST, PACKING_COST_PER_TERM = 400 * MICROSECOND, 3 * MICROSECOND

# The mean terms of expressions that become dictionaries, and those of a dictionary that becomes an expression.
READ_TERMS, WRITTEN_TERMS = 12, 2
# Pairs of terms in a product of ring elements, and terms of a dividend. These two apply in strict mode too.
PRODUCT_PAIRS = 500
DIVIDEND_TERMS = 150
# In one variable over ZZ, converting a term of a dense list costs as much as this many of its products.
DENSE_SPARE = 25
# The small path takes a shorter dividend too, if it has this many more terms than the divisor.
EXCESS_TERMS = 30
# Coefficients of dense lists in one variable, below which even the estimate would be a burden.
DENSE_COEFFICIENTS = 4
# Those below which SymPy's gcd of such lists, or python-flint's factorization, takes less than our conversions.
SHORT_COEFFICIENTS = 8
# Terms of a polynomial over ZZ_I whose gcd with a monomial is wanted.
GAUSSIAN_TERMS = 24
# Pairs of terms in an operation on two fractions, and rows of a matrix of fractions.
FRACTION_PAIRS = 36
MATRIX_ROWS = 4
# With a bound of this many terms for the determinant, a matrix of fractions is inverted by elimination on fractions.
# On such as Cauchy's and Vandermonde's, the adjugate and the determinant then dwarf their quotient.
INVERSE_TERMS = 20_000

# Packing gives each term the bits of the longest coefficient. They may be this many, and this multiple of the mean.
SPARE_BITS, MOST_BITS_OVER_MEAN = 1024, 4
# Above this, multiplying two coefficients by the school method costs more than SymPy spends on a term of an expression.
MOST_EXPRESSION_BITS = 16_384
# Above this, a product whose terms do not combine takes several times SymPy's memory.
MOST_SPARSE_PRODUCT_BITS = 512
# The bytes of a packed expansion with coefficients longer than MOST_EXPRESSION_BITS. We hold several copies of it.
MOST_LONG_EXPANSION_BYTES = 4_000_000
# Unpacking one coordinate of an algebraic number, whether or not it is zero.
COORDINATE_COST = 3 * MICROSECOND
# Computing in a number field at all, for the cube of its degree.
FIELD_COST = 10 * MICROSECOND
# A common denominator may have this many terms, and this multiple of those of the fractions.
SPARE_TERMS, MOST_TERMS_OVER_OWN = 64, 2
# Reading gives each term an exponent for every generator. There may be this many, and this many more for each that the
# expression really has.
SPARE_EXPONENTS, EXPONENTS_PER_FACTOR = 400_000, 6
# With more generators than this, a packed term of an expansion outweighs SymPy's own.
MOST_EXPANDED_GENERATORS = 512


def _sizes(polys: Sequence[Polynomial], domain: Any) -> list[Size]:
    if isinstance(polys[0], Packed):
        return stock_costs.sizes_of_packed(polys)
    return [stock_costs.size_of(terms, domain) for terms in polys]


def _least_cost(operation: str, sizes: Sequence[Size], domain: Any) -> float:
    kind = len(sizes[0].degrees) > 1 if stock_costs.is_rational(domain) or domain.is_FiniteField else 2
    words = sum([f.terms * f.bits for f in sizes]) / 64
    return MICROSECOND * LEAST_MICROSECONDS[operation][kind] + WORD_COST * words + _field_cost(sizes, domain)


def _field_cost(sizes: Sequence[Size], domain: Any) -> float:
    """What a number field adds to the cost of a quadratic one, for its primes and for the coordinates of the terms."""
    if (degree := stock_costs.field_degree(domain)) <= 2:
        return 0
    return FIELD_COST * degree**3 + 2 * COORDINATE_COST * (degree - 2) * sum([f.terms for f in sizes])


def _weighing(stock_cost: Callable[..., float], glance: tuple[int, int]) -> Weighing:
    """Return the choice for an operation on polynomials over a domain, which SymPy would hold in the given form."""

    def weigh(polys: Sequence[Polynomial], domain: Any, form: Form) -> float:
        if not (all(polys) and (sizes := _sizes(polys, domain))):  # zero, or constants
            return inf
        # SymPy's gcd deflates, unless it is of dense lists in one variable.
        if stock_cost is stock_costs.gcd and (form is Form.RING or len(sizes[0].degrees) > 1):
            sizes = stock_costs.deflated(sizes, polys)
        theirs = stock_cost(*sizes, domain, form) * stock_costs.field_slowness(polys, domain)
        if isinstance(polys[0], Packed):
            theirs += CONVERSION_COST + CONVERSION_COST_PER_TERM * sum([f.terms for f in sizes])
        if theirs < _least_cost(stock_cost.__name__, sizes, domain):
            raise Declined(SMALL.reason)
        return theirs

    return partial(_allowance, weigh, glance)


def _allowance(weigh: Callable[..., float], glance: tuple[int, int], *problem: Any) -> AbstractContextManager[None]:
    return _UNLIMITED if takes_every_size() else Allowance(partial(weigh, *problem), glance)


gcd = _weighing(stock_costs.gcd, GCD_GLANCE)
square_free = _weighing(stock_costs.square_free, GCD_GLANCE)
factorization = _weighing(stock_costs.factorization, FACTORING_GLANCE)


def has_gcd_shortcut(f: Any, g: Any) -> bool:
    """Tell whether a ring element is zero or a monomial, for which SymPy's gcd is quick and has its own normalisation.

    Only over ZZ_I is the monomial's slow, for a gcd with each coefficient.
    """
    is_slow = f.ring.domain.is_GaussianRing and len(f) * len(g) >= GAUSSIAN_TERMS
    return min(len(f), len(g)) < 2 and not (is_slow or f.ring.domain.is_FiniteExtension)


def check_coefficients(bits: int, mean_bits: float) -> None:
    """Decline coefficients that packing would inflate, by giving each of them the `bits` of the longest."""
    if bits > SPARE_BITS + MOST_BITS_OVER_MEAN * mean_bits and not takes_every_size():
        raise Declined("a long coefficient, or the common denominator, would inflate every term")


def _weigh_product(first: Polynomial, second: Polynomial, domain: Any) -> float:
    f, g = _sizes([first, second], domain)
    box = prod([a + b + 1 for a, b in zip(f.degrees, g.degrees)])
    if f.bits + g.bits > MOST_SPARSE_PRODUCT_BITS and 4 * box > f.terms * g.terms:
        raise Declined("the coefficients are long, and few terms may combine")
    for size in f, g:
        check_coefficients(size.bits, size.mean_bits)
    theirs = stock_costs.product(f, g, domain)
    if domain.is_AlgebraicField:
        # SymPy pays only for the coordinates up to the last nonzero one.
        lengths = [sum([len(c.to_list()) for c in poly.values()]) / len(poly) for poly in (first, second)]
        coordinates = f.times(g).terms * stock_costs.field_degree(domain)
        if COORDINATE_COST * coordinates > theirs * max(prod(lengths) / 4, 1):
            raise Declined("the field has a high degree, and few terms may combine")
    return theirs


def _weigh_quotient(dividend: Polynomial, divisor: Polynomial, domain: Any) -> float:
    if len(dividend) < DIVIDEND_TERMS:
        raise Declined(SMALL.reason)
    f, g = _sizes([dividend, divisor], domain)
    check_coefficients(f.bits, f.mean_bits)
    theirs = stock_costs.quotient(f, g, domain)
    slowness = 1 if stock_costs.is_rational(domain) or domain.is_FiniteField else 10
    packing = PACKING_COST + f.terms * PACKING_COST_PER_TERM + WORD_COST * (f.terms * f.bits + g.terms * g.bits) / 64
    if theirs < slowness * packing + _field_cost([f, g], domain):
        raise Declined("the quotient is small")
    return theirs


# These take the terms of two polynomials, and their domain.
product = partial(_allowance, _weigh_product, (0, 0))
quotient = partial(_allowance, _weigh_quotient, (0, 0))


def is_short_product(first: int, second: int, spare: int = 3) -> bool:
    """Tell whether factors of so many terms are left to SymPy. Converting a term costs as much as `spare` products."""
    return (first - spare) * (second - spare) < PRODUCT_PAIRS or (first < spare and PRODUCT_PAIRS > 0)


def is_short_division(dividend: int, divisor: int) -> bool:
    return dividend < min(DIVIDEND_TERMS, divisor + EXCESS_TERMS)


def has_fraction_shortcut(f: Any, g: Any, operator: str) -> bool:
    """Whether SymPy's +, -, * or / of two fractions multiplies nothing out, or ends in a gcd with a monomial."""
    c, d = (g.denom, g.numer) if operator == "/" else (g.numer, g.denom)
    is_quick = len(f.denom) * len(d) == 1 or (f.denom == d if operator in "+-" else len(f.numer) * len(c) == 1)
    return bool(is_quick) and not takes_every_size()


def _fraction_cost(f: Any, g: Any, operator: str) -> float:
    """What SymPy's gcd of the unreduced result takes, or 0 where it is left to the hooks on the ring."""
    if has_fraction_shortcut(f, g, operator):
        return 0
    a, b, (c, d) = f.numer, f.denom, (g.denom, g.numer) if operator == "/" else (g.numer, g.denom)
    domain = f.field.domain
    if not stock_costs.is_rational(domain):
        return 0
    a, b, c, d = sizes = stock_costs.deflated(_sizes([a, b, c, d], domain), [a, b, c, d])
    if any(size.bits > SPARE_BITS + MOST_BITS_OVER_MEAN * size.mean_bits for size in sizes):
        return 0
    numerator = max(a.times(d), c.times(b), key=lambda size: size.terms) if operator in "+-" else a.times(c)
    return stock_costs.gcd(numerator, b.times(d), domain, Form.RING)


def takes_fractions(f: Any, g: Any, operator: str) -> bool:
    """Whether the general path takes +, -, * or / of two elements of a field of rational functions."""
    if not (f.numer and g.numer and f.field.ngens):
        return False
    if takes_every_size():
        return True
    pairs = (len(f.numer) + len(f.denom)) * (len(g.numer) + len(g.denom))
    return pairs >= FRACTION_PAIRS and _fraction_cost(f, g, operator) > MICROSECOND * LEAST_MICROSECONDS["gcd"][1]


def _weigh_fractions(f: Any, g: Any, operator: str) -> float:
    if not takes_fractions(f, g, operator):
        raise Declined(SMALL.reason)
    return inf


fractions = partial(_allowance, _weigh_fractions, GCD_GLANCE)


def check_denominator(terms: int, own_terms: int) -> None:
    """Decline to clear fractions of `own_terms` in all, if their common denominator has this many terms."""
    if terms > SPARE_TERMS + MOST_TERMS_OVER_OWN * own_terms and not takes_every_size():
        raise Declined("the common denominator would inflate every coefficient")


def embeds_radicals(unknown: int, wholes: int) -> bool:
    """Whether to seek `unknown` more radicals in a number field, where SymPy has sought this many whole numbers.

    Each search costs about the same, so we invest no more than has been spent.
    """
    return unknown <= wholes + 1 or takes_every_size()


def is_tiny(length: int) -> bool:
    """Whether dense lists in one variable of this length in all go to SymPy without being weighed."""
    return length < DENSE_COEFFICIENTS and not takes_every_size()


def is_short_gcd(length: int, domain: Any) -> bool:
    """As `is_tiny`, for the mean length of the operands of a gcd."""
    is_plain = stock_costs.is_rational(domain) or domain.is_FiniteField
    least = SHORT_COEFFICIENTS if is_plain else 0 if domain.is_Composite else DENSE_COEFFICIENTS
    return length < least and not takes_every_size()


def is_short_factorization(length: int, domain: Any) -> bool:
    """As `is_tiny`, for a polynomial that is to be factored."""
    by_flint = stock_costs.USES_FLINT and stock_costs.is_rational(domain)
    is_short = length + 1 < (SHORT_COEFFICIENTS if by_flint else DENSE_COEFFICIENTS)
    return is_short and not (takes_every_size() or domain.is_FiniteExtension)


def few_rows(count: int) -> bool:
    return count < MATRIX_ROWS and not takes_every_size()


def few_terms_for_dictionaries(terms: float, generators: int, least: int) -> bool:
    """Each conversion between an expression and a dictionary also costs us a step for each generator."""
    return terms < least + generators // 4 and not takes_every_size()


def check_rewriting(bits: int, generators: int) -> None:
    """Decline to multiply out, or to put over a common denominator, where SymPy's own terms are cheaper than ours."""
    if (bits > MOST_EXPRESSION_BITS or generators > MOST_EXPANDED_GENERATORS) and not takes_every_size():
        raise Declined("the expression has very long coefficients, or very many generators")


def check_powers(powers: Mapping[Packed, int]) -> None:
    """Decline to multiply out powers whose coefficients are so long that packing takes several times SymPy's memory."""
    bits = sum([k * (f.height_bits - 1 + log2(len(f))) for f, k in powers.items()])
    if bits > MOST_EXPRESSION_BITS and not takes_every_size():
        box = prod(
            [degree + 1 for degree in map(sum, zip(*[(k * f.extents.high).tolist() for f, k in powers.items()]))]
        )
        terms = min(box, prod([comb(len(f) - 1 + k, min(len(f) - 1, k, 64)) for f, k in powers.items()]))
        if terms > 8 * MOST_LONG_EXPANSION_BYTES / bits:
            raise Declined("the expansion has many very long coefficients")


# The rows of a matrix times its terms, below which SymPy's elimination takes less than our conversions, and the same
# for a characteristic polynomial. `python -m benchmarks.regressions 'elimination*'` has calls on both sides.
MATRIX_WORK, CHARPOLY_WORK = 100, 250
# Likewise the pairs of terms of two polynomials, times the variables of their coefficients.
RESULTANT_WORK = 70
# The terms that an entry counts for if it is a fraction, since SymPy takes a gcd after each operation.
FRACTION_WEIGHT = 4


def check_work(work: int, least: int) -> None:
    """Decline an elimination that takes SymPy less time than our conversions would."""
    if work < least and not takes_every_size():
        raise Declined("the input is small")


def check_elimination(bits: int) -> None:
    """Decline an entry with such long coefficients that their products are the cost. Packing only pads those."""
    if bits > SPARE_BITS and not takes_every_size():
        raise Declined("an entry has long coefficients")


# The weights of an expression from which we take a pass that costs SymPy much for each node, and one that costs little.
DEAR_PASS_WEIGHT, CHEAP_PASS_WEIGHT = 1, 6
_INNER_SUM_WEIGHT = 6
# Numerators below this need no weighing.
_SHORT = 1 << SPARE_BITS // 2


def has_sum(expr: Any) -> bool:
    """Tell whether an expression is a sum, or has a sum or a power of one as a factor."""
    kind = type(expr)
    if kind is Mul:
        return any(type(arg) is Add or (type(arg) is Pow and type(arg.base) is Add) for arg in expr.args)
    return kind is Add or (kind is Pow and type(expr.base) is Add)


def is_light(expr: Any, least: int) -> bool:
    """Tell at a glance that an expression has too few products and sums to repay reading it for a pass."""
    if type(expr) is not Add:
        return not has_sum(expr)
    weight = 0
    for term in expr.args:
        weight += (
            _INNER_SUM_WEIGHT
            if has_sum(term)
            else len(term.args)
            if type(term) is Mul
            else int(term.is_Atom or term.is_Pow)
        )
        if weight >= least:
            return False
    return not takes_every_size()


def check_sparsity(generators: int, terms: int, factors: int) -> None:
    """Decline to read an expression for a pass if most exponents of most of its terms would be zero."""
    if generators > MOST_EXPANDED_GENERATORS or generators * terms > SPARE_EXPONENTS + EXPONENTS_PER_FACTOR * factors:
        check_generators_read(generators, terms, factors)
        if not takes_every_size():
            raise Declined("the expression has many generators, and each term has few of them")


def check_generators_read(generators: int, terms: int, factors: int) -> None:
    """Refuse more generators than the limit. Where SymPy would build polynomials, its own are as wide as ours."""
    if generators > MAX_GENERATORS:
        check_generators(generators)


def check_packing(coefficients: list[Any], is_integral: bool, generators: int, is_rewriting: bool) -> None:
    """Decline rational coefficients that packing would inflate. Unless it rewrites, SymPy clears them too."""
    if (is_integral and -_SHORT < min(coefficients) <= max(coefficients) < _SHORT) or takes_every_size():
        return
    denominators = [c.denominator for c in coefficients] if is_rewriting else []
    bits, mean_bits = stock_costs.rational_bits([c.numerator for c in coefficients], denominators)
    check_coefficients(bits, mean_bits)
    if is_rewriting:
        check_rewriting(bits, generators)
