"""The first steps of a factorization, whether into irreducibles or into square-free parts."""

from __future__ import annotations

from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Factors, Packed
from .monomials import monomial_factors, strip_monomial

# The content, the finished factors, and the pieces that may split further.
Pieces = tuple[int, Factors, Factors]


def first_pieces(operation: int, f: Packed, may_retry: bool = True) -> Pieces:
    """Take the content and the monomial factors out of a polynomial that the small path has declined."""
    was_long = small.has_long_coefficients(f)
    content, f = f.primitive()
    content = int(content)
    if not content:
        return 0, [], []
    # The content may have been all that kept the small path away.
    if may_retry and was_long and abs(content) > 1 and (found := small.pieces(operation, f)):
        return content, found[1], found[2]
    f, powers = strip_monomial(f)
    return content, monomial_factors(f, powers), [(f, 1)] * (len(f) > 1)
