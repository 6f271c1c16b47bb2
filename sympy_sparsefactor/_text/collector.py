"""Adding up runs of a text and single terms, all in one pair of arrays."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

from gmpy2 import lcm, mpz

from .._kernels import integers
from .._kernels.memory import batches
from .._kernels.native import Array
from .._kernels.terms import TermsView, collect, words_for
from .._kernels.text import Run, Scanner
from .._polynomials.packed.poly import Packed
from .._shared.deferred import np
from .._shared.limits import check_expansion, check_exponent

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Sorting takes four times the memory of the terms. Beyond this many, the halves are sorted in turn, and then merged.
_MOST_SORTED_AT_ONCE = 1 << 12

# The exponent of each variable that occurs.
Monomial = dict[int, int]


class Piece(NamedTuple):
    """A term, times a run if there is one."""

    coefficient: Any  # an int or an mpq
    monomial: Monomial
    run: Run | None


def collected(scanner: Scanner, pieces: list[Piece], nvars: int, columns: ArrayLike) -> tuple[Packed, int]:
    """The sum of one or more pieces as a numerator and a denominator. The text's variable v goes in columns[v]."""
    counts = [piece.run.terms if piece.run else 1 for piece in pieces]
    rows = list(accumulate(counts, initial=0))
    runs = [(piece.run, row) for piece, row in zip(pieces, rows) if piece.run]
    degree = max([max(monomial.values(), default=0) + (run.degree if run else 0) for _, monomial, run in pieces])
    bits = degree.bit_length() or 1
    width = words_for(nvars, bits)
    limbs = _limbs(max([run.digits for run, _ in runs], default=0))
    divisor_digits = max([run.divisor_digits for run, _ in runs], default=0)
    check_expansion(rows[-1], width, 64 * (limbs + _limbs(divisor_digits) - 2))

    words, slots = np.divmod(np.asarray(columns, np.int64), 64 // bits)
    places = (64 * words + (64 // bits - 1 - slots) * bits).view(np.uint64)
    exponents = _packed_monomials([piece.monomial for piece in pieces], places, width).repeat(counts, axis=0)
    numbers = _ones(rows[-1], limbs)
    divisors = _ones(rows[-1], _limbs(divisor_digits)) if divisor_digits else None
    scanner.read(runs, places, exponents, numbers, divisors)

    denominator = 1
    if divisors is not None:
        numbers, denominator = _over_one_denominator(numbers, divisors, width)
        del divisors
    if any(piece.coefficient != 1 for piece in pieces):
        common = _common_multiple({piece.coefficient.denominator for piece in pieces}, rows[-1], width)
        multipliers = [int(piece.coefficient * common) for piece in pieces]
        check_expansion(rows[-1], width, max(map(int.bit_length, multipliers)))
        numbers = integers.scaled(numbers, integers.from_integers(multipliers).repeat(counts, axis=0))
        denominator *= common
    if _seems_to_ascend(exponents):
        exponents, numbers = exponents[::-1].copy(), numbers[::-1].copy()
    elif len(numbers) > _MOST_SORTED_AT_ONCE:
        for half in slice(len(numbers) // 2), slice(len(numbers) // 2, None):
            _sort_in_place(TermsView(nvars, bits, exponents[half], numbers[half]))
    total = Packed.from_words(nvars, bits, exponents, numbers)
    check_exponent(1 << total.bits - 1)  # a term's exponents and those of its run have been added
    return total, denominator


def _limbs(digits: int) -> int:
    return integers.limbs_for(digits * 3322 // 1000 + 2)


def _ones(count: int, limbs: int) -> Array:
    ones = np.zeros((count, limbs), np.uint64)
    ones[:, 0] = 1
    return ones


def _packed_monomials(monomials: list[Monomial], places: Array, width: int) -> Array:
    out = np.zeros((len(monomials), width), np.uint64)
    if cells := [(row, v, e) for row, monomial in enumerate(monomials) for v, e in monomial.items()]:
        rows, variables, exponents = np.array(cells, np.uint64).T
        words, shifts = np.divmod(places[variables], np.uint64(64))
        np.add.at(out, (rows, words), exponents << shifts)
    return out


def _common_multiple(denominators: set[Any], terms: int, width: int) -> int:
    """The least one, unless that many terms cannot hold it. By halves, since it may grow with each denominator."""
    level = list(map(mpz, denominators))
    while len(level) > 1:
        level = [lcm(*level[i : i + 2]) for i in range(0, len(level), 2)]
        check_expansion(terms, width, max(level).bit_length())
    return int(level[0])


def _over_one_denominator(numbers: Array, divisors: Array, width: int) -> tuple[Array, int]:
    places: dict[int, int] = {}
    which = np.empty(len(divisors), np.uint32)
    for rows in batches(*divisors.shape):
        which[rows] = [places.setdefault(divisor, len(places)) for divisor in integers.to_integers(divisors[rows])]
    common = _common_multiple(set(places), len(numbers), width)
    multipliers = integers.from_integers([mpz(common) // divisor for divisor in places])
    return integers.scaled(numbers, multipliers[which]), common


def _sort_in_place(terms: TermsView) -> None:
    """Unless some of the terms combine."""
    exponents, numbers = collect(terms)
    if len(numbers) == len(terms.limbs) and numbers is not terms.limbs:
        terms.exponent_words[:], terms.limbs[:] = exponents, numbers[:, : terms.limbs.shape[1]]


def _seems_to_ascend(exponents: Array) -> bool:
    """Many systems write the lowest term first, and reversing takes less time and memory than sorting."""
    sample = exponents[:: len(exponents) // 8 + 1].tolist()
    return len(exponents) > 100 and sample == sorted(sample)
