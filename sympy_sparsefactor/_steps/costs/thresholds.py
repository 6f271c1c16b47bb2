"""How large a field to take, and how large an interpolant may grow before an attempt counts as unlucky.

These come from the odds of bad luck, with a wide margin, and not from timings. Each loosens with every attempt, so a
value that is too tight costs a retry and never an answer.
"""

from __future__ import annotations

# Two terms of a cell get one ratio with a probability of about terms^2 / order, and a cell has at most some hundreds.
_ELEMENTS_PER_TERM = 256
# In a smaller field, a point is too often a root of a resultant of the factors, or of a coefficient.
LEAST_FIELD_ORDER = 2**22
# Just under the order of the smaller binary field, which is the quicker one.
_MOST_FIRST_FIELD_ORDER = 10**9
# The extensions of every prime field reach 2^48.
_MOST_FIELD_ORDER = 2**45

# Each attempt multiplies the field's order, and every bound on a size, by this.
_GROWTH_PER_ATTEMPT = 4
# And it lengthens the coordinates of an integer point by this many bits, which makes a reducible image rarer (Hilbert).
POINT_BITS_PER_ATTEMPT = 4
# A black box starts with longer ones than a packed input does, since its retries cost probes.
BLACK_BOX_POINT_BITS = 12

# A divisor seldom has more terms than its multiple, but one of a short input may: x^1024 - 1 has such.
_LEAST_MOST_SUMS = 1024


def least_field_order(terms: int, attempt: int) -> int:
    """The size of a field in which an input of this many terms seldom meets an unlucky point."""
    first = min(max(terms * _ELEMENTS_PER_TERM, LEAST_FIELD_ORDER), _MOST_FIRST_FIELD_ORDER)
    return min(first * bound_scale(attempt), _MOST_FIELD_ORDER)


def bound_scale(attempt: int) -> int:
    """What this attempt multiplies the first one's bounds by."""
    return _GROWTH_PER_ATTEMPT**attempt


def most_sums(input_terms: int) -> int:
    """The power sums after which a recurrence that has not settled is taken for noise."""
    return max(_LEAST_MOST_SUMS, input_terms)


def most_onepass_sums(planned: int) -> int:
    """The same in one-pass lifting, where a long series costs its square, and a false factor's never settles."""
    return 16 * planned + 256


def most_factor_terms(likely_terms: float, input_terms: int) -> float:
    """The size past which a series is more likely that of a false factor than of a large one."""
    return min(64 * likely_terms + 4096, 4 * input_terms + 256)


def most_padic_bits(height_bits: int) -> int:
    """Where p-adic lifting stops. A factor far longer than its multiple is rarer than one not over ZZ at all."""
    return height_bits * 5 // 4 + 16
