"""The first steps of a factorization, whether into irreducibles or into square-free parts."""

from __future__ import annotations

from collections.abc import Callable

from .._packed import small
from .._packed.poly import Factors, Packed
from .monomials import monomial_factors, strip_monomial


def content_and_factors(
    f: Packed,
    by_small_path: Callable[[Packed], tuple[int, Factors] | None],
    by_general_path: Callable[[Factors, Packed], Factors],
) -> tuple[int, Factors]:
    """If the small path declines `f`, the general path gets its monomial factors and the primitive rest."""
    if found := by_small_path(f):
        return found
    was_long = small.has_long_coefficients(f)
    content, f = f.primitive()
    if not content:
        return 0, []
    # The content may have been all that kept the small path away.
    if was_long and abs(content) > 1 and (found := by_small_path(f)):
        return content, found[1]
    f, powers = strip_monomial(f)
    return content, by_general_path(monomial_factors(f, powers), f)
