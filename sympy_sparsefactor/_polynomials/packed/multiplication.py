"""Products and powers: the choice of method, and the refusal of those too large to hold."""

from __future__ import annotations

from math import comb, log2

from gmpy2 import mpz

from ..._kernels import integers, term_products, terms
from ..._kernels.memory import reserve_for_blas, reserve_for_gmp
from ..._kernels.small import PRODUCT
from ..._kernels.terms import TermsView
from ..._shared.allowance import expect
from ..._shared.deferred import np
from ..._shared.limits import MAX_COEFFICIENT_BITS, MAX_EXPONENT, MAX_TERMS, check_expansion, check_exponent
from . import kronecker, small
from .terms import PackedTerms, Poly

# From about this many products of terms on, the merge repays its fixed cost even where none of them combine.
_MOST_SMALL_PAIRS = 800
_SMALL_NANOSECONDS = 20_000
_LARGE_WORDS = 1 << 26
# With more, a closer bound on the sums is nearly free, and may save a word of each.
_LEAST_TERMS_FOR_NORMS = 64
_SAMPLED_PRODUCTS = 1 << 18
_SAMPLED_TERMS = 64
# From this exponent on, a step in Python for each term of a power takes less than all the products that lead to it.
_LEAST_MULTINOMIAL_EXPONENT = 48


def view_with_bits(f: PackedTerms, bits: int) -> TermsView:
    return f.view if bits == f.bits else TermsView(f.nvars, bits, terms.repack(f.view, bits), f.limbs)


def product_nanoseconds(limbs: int, other_limbs: int) -> int:
    """Roughly what the merge spends on each product of two terms of dense operands."""
    return 2 if limbs == other_limbs == 1 else 20 + limbs * other_limbs


def _merge_nanoseconds(f: PackedTerms, g: PackedTerms) -> int:
    return len(f) * len(g) * product_nanoseconds(f.limbs.shape[1], g.limbs.shape[1])


def _sum_bits(f: PackedTerms, g: PackedTerms) -> int:
    return f.height_bits + g.height_bits + min(len(f), len(g)).bit_length() - 1


def _norm(f: PackedTerms) -> float:
    """Return the 2-norm of coefficients of one word, up to rounding."""
    return float(np.square(f.limbs.view(np.int64), dtype=float).sum()) ** 0.5


def _substitution(f: PackedTerms, g: PackedTerms) -> kronecker.Substitution:
    return kronecker.Substitution(f.extents.high - f.extents.low + g.extents.high - g.extents.low, _sum_bits(f, g))


def _fewest_monomials(a: TermsView, b: TermsView) -> int:
    """A cautious estimate of how many monomials a * b touches, from the repeats among random products of terms."""
    rng = np.random.default_rng(0)
    multipliers = rng.integers(0, 2**64, a.exponent_words.shape[1], np.uint64) | np.uint64(1)
    sample = np.sort(sum(rng.choice(side.exponent_words @ multipliers, _SAMPLED_PRODUCTS) for side in (a, b)))
    equal_pairs = int((np.arange(len(sample)) - np.searchsorted(sample, sample)).sum())
    return len(sample) ** 2 // (3 * equal_pairs + 30)


def multiply(f: Poly, g: Poly) -> Poly:
    """f * g, by a merge of the products of their terms, or by Kronecker substitution where that is quicker."""
    if f.length * g.length <= _MOST_SMALL_PAIRS and (found := small.arithmetic(PRODUCT, f, g)) is not None:
        return found
    if len(f) > len(g):
        f, g = g, f
    if not len(f):
        return f
    bits, sum_bits, cost = max(f.bits, g.bits) + 1, _sum_bits(f, g), _merge_nanoseconds(f, g)
    if cost > _SMALL_NANOSECONDS or bits > MAX_EXPONENT.bit_length():
        degree = int((f.extents.high + g.extents.high).max(initial=1))
        check_exponent(degree)
        bits, substitution = degree.bit_length(), _substitution(f, g)
        width, least_bits = terms.words_for(f.nvars, bits), f.height_bits + g.height_bits - 4
        check_expansion(len(g), width, least_bits)
        if min(len(f) * len(g), substitution.slots) * (width + sum_bits // 64) > _LARGE_WORDS:
            check_expansion(_fewest_monomials(view_with_bits(f, bits), view_with_bits(g, bits)), width, least_bits)
        expect(min(cost, substitution.nanoseconds()))
        if substitution.nanoseconds() < cost:
            return kronecker.multiply(f, g, substitution)
        if sum_bits > 64 and max(f.height_bits, g.height_bits) <= 64 and len(f) > _LEAST_TERMS_FOR_NORMS:
            sum_bits = min(sum_bits, int(log2(_norm(f) * _norm(g)) + 2.01))  # Cauchy and Schwarz, and a sign
    exponent_words, limbs = term_products.multiply(view_with_bits(f, bits), view_with_bits(g, bits), sum_bits)
    if f.modulus:
        return f.from_words(f.nvars, bits, exponent_words, limbs, f.modulus)
    return f.from_sorted(f.nvars, bits, exponent_words, limbs)


def power(f: Poly, k: int) -> Poly:
    """f^k, for k >= 0."""
    if k < 0:
        raise ValueError("a polynomial has no negative powers")
    if k == 0:
        return f.constant(f.nvars, 1, f.modulus)
    if k == 1 or not len(f):
        return f
    degree = int(f.extents.high.max(initial=0)) * k
    check_exponent(degree)
    if len(f) == 1:
        return _power_of_term(f, k, degree)
    if 0 < f.modulus <= k:
        # Raising to the p-th power only multiplies the exponents.
        _check_modular_power(f, k)
        rest = power(f, k // f.modulus)
        return multiply(f.from_terms(rest.exponents() * f.modulus, rest.limbs, f.modulus), power(f, k % f.modulus))
    _check_power(f, k, degree)
    return _multinomial_power(f, k) if _suits_multinomials(f, k) else _power_by_halves(f, k)


def _power_of_term(f: Poly, k: int, degree: int) -> Poly:
    base = mpz(f.coefficient(0))
    if f.modulus:
        coefficient = pow(base, k, f.modulus)
    elif abs(base) == 1:
        coefficient = base ** (k % 2)
    else:
        coefficient_bits = int(min(k, 2 * MAX_COEFFICIENT_BITS) * log2(abs(int(base))))
        check_expansion(1, 1, coefficient_bits)
        reserve_for_gmp(coefficient_bits)
        coefficient = base**k
    bits = degree.bit_length() or 1
    monomial = terms.repack(f.view, bits) * np.uint64(k if degree else 0)
    return type(f)(f.nvars, bits, monomial, integers.from_integers([coefficient]), f.modulus)


def _rank(f: PackedTerms) -> int:
    """The dimension of the Newton polytope, in floating point."""
    exponents = f.exponents()
    reserve_for_blas()
    return int(np.linalg.matrix_rank(exponents - exponents[0]))


def _check_power(f: PackedTerms, k: int, degree: int) -> None:
    """Any r + 1 affinely independent terms give C(k + r, r) monomials, and the 2-norm grows at least as its power."""
    width = terms.words_for(f.nvars, degree.bit_length())
    most_terms = (k + 1) ** min(len(f) - 1, f.nvars, MAX_TERMS.bit_length())
    if most_terms * (width + k * (f.height_bits + len(f).bit_length()) // 64) <= _LARGE_WORDS >> 6:
        return
    sample = f.take(slice(None, None, len(f) // _SAMPLED_TERMS + 1))
    rank = _rank(sample)
    bits = f.modulus.bit_length() or int(k * log2(sum(int(mpz(c) ** 2) for c in sample.coefficients())) / 2) - 32
    check_expansion(comb(k + rank, rank), width, max(bits, 0))


def _check_modular_power(f: PackedTerms, k: int) -> None:
    """By Lucas's theorem, r + 1 affinely independent terms give C(d + r, r) times as many for each digit d of k."""
    rank, count = len(f) - 1, 1
    if rank > min(f.nvars, _SAMPLED_TERMS):
        return
    while k:
        k, digit = divmod(k, f.modulus)
        count *= comb(digit + rank, rank)
    if count > MAX_TERMS and _rank(f) == rank:
        check_expansion(count, 1, 0)


def _suits_multinomials(f: PackedTerms, k: int) -> bool:
    """Whether the power is a high one over ZZ of affinely independent terms, so that none of its terms combine."""
    if f.modulus or len(f) == 2:
        return not f.modulus
    if k < _LEAST_MULTINOMIAL_EXPONENT or len(f) > f.nvars + 1:
        return False
    return _rank(f) == len(f) - 1


def _multinomial_power(f: Poly, k: int) -> Poly:
    """The multinomial theorem. Each term comes from an earlier one, by exchanging one factor of the first term of f."""
    first, *others = map(mpz, f.coefficients())
    reserve_for_gmp(comb(k + len(others), k) * k * (f.height_bits + len(others).bit_length()) // 8)
    rows = f.exponents()
    coefficients, exponents, left = [first**k], k * rows[:1], np.array([k])
    for other, step in zip(others, rows[1:] - rows[0]):
        earlier, coefficients = coefficients, []
        for c, count in zip(earlier, left.tolist()):
            coefficients.append(c)
            coefficients += [c := c * (other * (count - i)) // (first * (i + 1)) for i in range(count)]
        counts = left + 1
        exchanged = np.arange(len(coefficients)) - (counts.cumsum() - counts).repeat(counts)
        exponents, left = exponents.repeat(counts, axis=0) + np.outer(exchanged, step), left.repeat(counts) - exchanged
    return f.from_terms(exponents, coefficients)


def _power_by_halves(f: Poly, k: int) -> Poly:
    """Squaring suits dense powers, and repeated multiplication sparse ones (Fateman 1974)."""
    if k == 1:
        return f
    result, steps = _power_by_halves(f, k // 2), k // 2
    # The operand grows over the steps, and they overlap less than a square's products do.
    stepping = steps * (_SMALL_NANOSECONDS + 16 * _merge_nanoseconds(result, f))
    squaring = _merge_nanoseconds(result, result)
    if squaring <= stepping or _substitution(result, result).nanoseconds() <= stepping:
        result, steps = multiply(result, result), 0
    for _ in range(steps + k % 2):
        result = multiply(result, f)
    return result
