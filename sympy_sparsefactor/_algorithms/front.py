"""The engine's entry points. Each runs the small path, and loads the general path only for what that leaves."""

from __future__ import annotations

from .._kernels.small import FACTORS, SQUAREFREE
from .._polynomials.packed import small
from .._polynomials.packed.poly import Factors, Packed
from .._shared.options import current_options

Cofactors = tuple[Packed, Packed, Packed]


def factor_list(f: Packed) -> tuple[int, Factors]:
    """Factor `f` over ZZ or GF(p), as `factoring.factor.factor_list` describes."""
    found = None if current_options().names_method else small.pieces(FACTORS, f)
    if found and not found[2]:
        return found[0], found[1]
    from .factoring.factor import finish_factoring

    return finish_factoring(f, found)


def sqf_list(f: Packed) -> tuple[int, Factors]:
    """Return the content of `f`, and its square-free part for each multiplicity, in ascending order."""
    if (found := small.pieces(SQUAREFREE, f)) and not found[2]:
        return found[0], small.by_multiplicity(found[1])
    from .gcd.squarefree import finish_sqf_list

    return finish_sqf_list(f, found)


def gcd(f: Packed, g: Packed) -> Packed:
    """Return the gcd, which has a positive leading coefficient or is monic modulo p."""
    if (found := small.gcd(f, g)) is not None:
        return found
    from .gcd.gcd import general_gcd

    return general_gcd(f, g, False)[0]


def cofactors(f: Packed, g: Packed) -> Cofactors:
    """Return the gcd, and each operand divided by it."""
    if found := small.cofactors(f, g):
        return found
    from .gcd.gcd import general_gcd

    common, first, second = general_gcd(f, g, True)
    return common, first, second
